package inhabit;

import java.util.EnumMap;
import java.util.Map;

/** How many switches came to each end. */
final class Tally {
    enum Outcome { CHECKED, SKIPPED, OLD_STYLE }

    private final Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);

    void add(Outcome outcome) {
        counts.merge(outcome, 1, Integer::sum);
    }

    @Override
    public String toString() {
        return "switches: " + count(Outcome.CHECKED) + " checked, " + count(Outcome.SKIPPED) + " skipped, "
                + count(Outcome.OLD_STYLE) + " old-style with nothing to check";
    }

    private int count(Outcome outcome) {
        return counts.getOrDefault(outcome, 0);
    }
}
