import java.util.function.Function;

class Places {
    sealed interface Größe {}
    record Groß() implements Größe {}
    record Klein() implements Größe {}

    static Größe size = new Klein();

    int field = switch (size) { // lacks: case Places.Groß _
        case Klein _ -> 0;
    };

    Function<Größe, Object> lambda = it -> new Object() {
        int inAnAnonymousClass = switch (it) {
            case Klein _ -> switch (size) { // lacks: case Places.Klein _
                case Groß _ -> 0;
            };
            case Groß _ -> 1;
        };
    };

    @SuppressWarnings({"unused", "inhabit"})
    int silenced() {
        return switch (size) {
            case Klein _, Groß _ -> 0;
            case Größe _ -> 1;
        };
    }

    @SuppressWarnings("inhabit")
    int anErrorIsNotSilenced() {
        return switch (size) { // lacks: case Places.Groß _
            case Klein _ -> 0;
        };
    }
}

class SecondInItsFile extends Places {
    int field = switch (size) {
        case Klein _, Groß _ -> 0;
        case Größe _ -> 1; // dead
    };
}
