class Nulls {
    sealed interface Bit {}
    record Zero() implements Bit {}
    record One() implements Bit {}
    record Cell(Bit bit) {}
    record Outer(Cell cell) {}
    record Box<T>(T item) {}

    int noneNeedsCovering(Outer outer) {
        return switch (outer) {
            case Outer(Cell(Zero _)) -> 0;
            case Outer(Cell(One _)) -> 1;
        };
    }

    int onlyNullsReachTheLastLabels(Outer outer) {
        return switch (outer) {
            case Outer(Cell(Zero _)) -> 0;
            case Outer(Cell(One _)) -> 1;
            case Outer(Cell(Bit _)) -> 2;
            case Outer(Cell _) -> 3;
            case null -> 4;
        };
    }

    int anUnconditionalPatternTookTheNull(Cell cell) {
        return switch (cell) {
            case Cell(Bit _) -> 0;
            case Cell _ -> 1; // dead
        };
    }

    int unconditionalAtTheTypeArgument(Box<? extends Bit> box) {
        return switch (box) {
            case Box(Bit _) -> 0;
            case Box<?> _ -> 1; // dead
        };
    }

    int aNullSelectorReachesNoPattern(Bit bit) {
        return switch (bit) {
            case null -> 0;
            case Zero _, One _ -> 1;
            case Bit _ -> 2; // dead
        };
    }

    int nullCoversNothingElse(Bit bit) {
        return switch (bit) { // lacks: case Nulls.One _
            case null -> 0;
            case Zero _ -> 1;
        };
    }

    int defaultIsNeverDead(Bit bit) {
        return switch (bit) {
            case Zero _, One _ -> 0;
            case null, default -> 1;
        };
    }
}
