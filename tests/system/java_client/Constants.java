class Constants {
    sealed interface Paint {}
    enum Colour implements Paint { RED, GREEN { }, BLUE }
    record Mix(Colour first, Colour second) implements Paint {}
    enum Nothing {}

    static final boolean ALWAYS = true;
    final boolean never = false;

    int enumeration(Colour colour) {
        return switch (colour) { // lacks: case Constants.Colour.BLUE; case Constants.Colour.GREEN
            case RED -> 0;
        };
    }

    int constantsCoverTheirEnum(Paint paint) {
        return switch (paint) {
            case Colour.RED, Colour.GREEN, Colour.BLUE -> 0;
            case Colour _ -> 1; // dead
            case Mix _ -> 2;
        };
    }

    int anEmptyEnum(Nothing nothing) {
        return switch (nothing) {
            case Nothing _ -> 0; // dead
        };
    }

    void oldStyleStatements(Colour colour, Character letter, String word, int number) {
        switch (colour) { case RED -> {} }
        switch (letter) { case 'a': }
        switch (word) { case "a": }
        switch (number) { default: case 1: }
    }

    void nullMakesAStatementNewStyle(Colour colour) {
        switch (colour) { // lacks: case Constants.Colour.BLUE
            case null -> {}
            case RED, GREEN -> {}
        }
    }

    void soDoesItsSelector(Paint paint) {
        switch (paint) { // lacks: case Constants.Mix _
            case Colour.RED, Colour.GREEN, Colour.BLUE -> {}
        }
    }

    int numbers(int number) {
        return switch (number) { // lacks: default
            case 1, 1 + 1, Integer.MAX_VALUE -> 0;
        };
    }

    int strings(String word) {
        return switch (word) {
            case "\ud800", "a" + "b" -> 0;
            case String _ -> 1;
        };
    }

    int defaultBeforeAConstant(Colour colour) {
        return switch (colour) {
            default -> 0;
            case RED -> 1;
        };
    }

    int aGuardCoversNothing(Paint paint, boolean flag) {
        return switch (paint) { // lacks: case Constants.Mix _
            case Mix _ when flag -> 0;
            case Mix _ when this.never -> 1;
            case Mix _ when (Boolean) true -> 2;
            case Colour _ -> 3;
        };
    }

    int aGuardedLabelCanBeDead(Colour colour, boolean flag) {
        return switch (colour) {
            case RED, GREEN, BLUE -> 0;
            case Colour _ when flag -> 1; // dead
        };
    }

    int aConstantGuardIsNone(Paint paint) {
        return switch (paint) {
            case Mix _ when true -> 0;
            case Colour _ when (ALWAYS ? !never : false) && Constants.ALWAYS && (int) 1L < 2 -> 1;
        };
    }
}
