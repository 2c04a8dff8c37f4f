package inhabit;

import java.util.List;
import java.util.Map;

/** The types and patterns of a request, as maps for {@code Json.write}. */
final class Wire {
    static final Object UNKNOWN = Map.of("kind", "unknown");
    static final Object ANY = Map.of("kind", "any");

    private Wire() {}

    static Object named(String name, List<Object> args) {
        return Map.of("kind", "named", "name", name, "args", args);
    }

    static Object variable(String name) {
        return Map.of("kind", "var", "name", name);
    }

    static Object union(List<Object> items) {
        return Map.of("kind", "union", "items", items);
    }

    static Object intersection(List<Object> items) {
        return Map.of("kind", "intersection", "items", items);
    }

    /** Of types or of patterns. */
    static Object tuple(List<Object> items) {
        return Map.of("kind", "tuple", "items", items);
    }

    /** A test of which inhabit knows only that it gives one value the same result each time. */
    static Object opaqueTest(String name) {
        Object isTrue = Map.of("kind", "constructor", "name", "true");
        return Map.of("kind", "view", "name", name, "type", named("bool", List.of()), "pattern", isTrue);
    }

    static Object is(String type, List<Object> args) {
        return Map.of("kind", "is", "type", type, "args", args);
    }
}
