class Hierarchies {
    sealed interface Shape {}
    sealed interface Round extends Shape {}
    record Circle() implements Round {}
    record Oval() implements Round {}
    record Square() implements Shape {}

    int aParentStandsForItsLeaves(Shape shape) {
        return switch (shape) { // lacks: case Hierarchies.Round _
            case Square _ -> 0;
        };
    }

    int leavesCoverTheirParent(Shape shape) {
        return switch (shape) {
            case Circle _, Oval _ -> 0;
            case Round _ -> 1; // dead
            case Square _ -> 2;
            case Object _ -> 3; // dead
        };
    }

    sealed interface Node {}
    sealed interface Marked extends Node {}
    static sealed class Plain implements Node {}
    static final class Fancy extends Plain implements Marked {}

    int aSealedClassHasInstancesOfItsOwn(Node node) {
        return switch (node) { // lacks: case Hierarchies.Plain _
            case Marked _ -> 0;
        };
    }

    sealed interface Device {}
    non-sealed interface Reader extends Device {}
    non-sealed interface Writer extends Device {}
    record Port(Device device, boolean isOpen) {}

    int anOpenInterfaceHasValues(Device device) {
        return switch (device) { // lacks: case Hierarchies.Writer _
            case Reader _ -> 0;
        };
    }

    int openInterfacesOverlap(Reader reader) {
        return switch (reader) {
            case Writer _ -> 0;
            case Reader _ -> 1;
        };
    }

    sealed interface Animal {}
    static non-sealed class Cat implements Animal {}
    static non-sealed class Dog implements Animal {}
    sealed interface Tame {}
    static final class Tabby extends Cat implements Tame {}
    static non-sealed class Horse implements Tame {}

    <T extends Animal & Tame> int openClassesDoNotOverlap(T both) {
        return switch (both) {
            case Tabby _ -> 0;
        };
    }

    record Pair(Shape left, Shape right) {}

    int nested(Pair pair) {
        return switch (pair) { // lacks: case Hierarchies.Pair(Hierarchies.Square _, Hierarchies.Square _)
            case Pair(Round _, _) -> 0;
            case Pair(var left, Round right) -> 1;
        };
    }

    record Chain(Chain next, Shape shape) {}

    int aRecordThatHoldsItselfHasValues(Chain chain) {
        return switch (chain) { // lacks: case Hierarchies.Chain(_, Hierarchies.Square _)
            case Chain(_, Round _) -> 0;
        };
    }

    int anOpenTypeNeedsDefault(Object value) {
        return switch (value) { // lacks: case Object _
            case String _ -> 0;
            case Shape _ -> 1;
        };
    }

    int arrays(Object value) {
        return switch (value) {
            case String[] _ -> 0;
            case int[] _ -> 1;
            case Object[] _ -> 2;
            case java.io.Serializable _ -> 3;
            case Object _ -> 4;
        };
    }

    int anArrayOfASubclass(Shape[] shapes) {
        return switch (shapes) {
            case Circle[] _ -> 0;
            case Shape[] _ -> 1;
        };
    }

    record Tagged(Object payload, Shape shape) {}

    int anArrayTestCoversOnlyArrays(Tagged tagged) {
        return switch (tagged) { // lacks: case Hierarchies.Tagged(_, Hierarchies.Square _)
            case Tagged(_, Round _) -> 0;
            case Tagged(int[] _, Square _) -> 1;
        };
    }

    static sealed abstract class Trouble extends RuntimeException {}
    static final class Late extends Trouble {}
    static final class Lost extends Trouble {}

    int severalCaught(Runnable action) {
        try {
            action.run();
            return 0;
        } catch (Late | Lost trouble) {
            return switch (trouble) {
                case Late _ -> 1;
                case Lost _ -> 2;
            };
        }
    }
}
