import java.util.List;

class Generics {
    sealed interface Expr<T> {}
    record Int(int value) implements Expr<Integer> {}
    record Text(String value) implements Expr<String> {}
    record Sum<N extends Number>(Expr<N> left, Expr<N> right) implements Expr<N> {}
    record Many<E>(List<E> items) implements Expr<List<E>> {}

    int fixedArgument(Expr<Integer> expr) {
        return switch (expr) {
            case Int _, Sum<?> _ -> 0;
        };
    }

    int theBoundOfASubclassRulesItOut(Expr<String> expr) {
        return switch (expr) {
            case Text _ -> 0;
        };
    }

    int nestedArgument(Expr<List<String>> expr) {
        return switch (expr) {
            case Many(List<String> _) -> 0;
        };
    }

    <T> int aVariableMayBeAny(Expr<T> expr) {
        return switch (expr) { // lacks: case Generics.Many<?> _; case Generics.Text _
            case Int _, Sum<?> _ -> 0;
        };
    }

    <T extends Number> int boundedVariable(Expr<T> expr) {
        return switch (expr) {
            case Int _, Sum<?> _ -> 0;
        };
    }

    <N extends Number, X extends Expr<N>> int boundWithinABound(X expr) {
        return switch (expr) {
            case Int _, Sum<?> _ -> 0;
        };
    }

    <T extends String> int aRecursiveSubclassOutOfBounds(Expr<T> expr) {
        return switch (expr) {
            case Text _ -> 0;
        };
    }

    int upperWildcard(Expr<? extends Number> expr) {
        return switch (expr) { // lacks: case Generics.Sum<?> _
            case Int _ -> 0;
        };
    }

    <T> int javacOverlooksThatTMayBeANumber(Expr<T> expr) {
        return switch (expr) { // lacks: case Generics.Sum<?> _
            case Int _, Text _, Many<?> _ -> 0;
        };
    }

    int lowerWildcard(Expr<? super String> expr) {
        return switch (expr) {
            case Text _ -> 0;
        };
    }

    int objectIsATypeLikeAnyOther(Slot<Object> slot) {
        return switch (slot) {
            case Anything _ -> 0;
        };
    }

    int raw(Expr expr) {
        return switch (expr) { // lacks: case Generics.Text _
            case Int _, Sum _, Many _ -> 0;
        };
    }

    int captured(List<? extends Expr<String>> exprs) {
        return switch (exprs.getFirst()) {
            case Text _ -> 0;
        };
    }

    int argumentsReachComponents(Sum<Integer> sum) {
        return switch (sum) { // lacks: case Generics.Sum(Generics.Sum<?> _, _)
            case Sum(Int _, _) -> 0;
        };
    }

    sealed interface Slot<T> {}
    record Anything() implements Slot<Object> {}
    record Ints() implements Slot<int[]> {}
    record Integers() implements Slot<Integer[]> {}

    int arraysDifferByTheirItems(Slot<int[]> slot) {
        return switch (slot) {
            case Ints _ -> 0;
        };
    }

    int arraysAreCovariant(Slot<? extends Number[]> slot) {
        return switch (slot) {
            case Integers _ -> 0;
        };
    }

    sealed interface Unit<T> {}
    record Count<N extends Number>() implements Unit<N> {}
    record Failed<E extends Exception>() implements Unit<E> {}

    <T extends Exception> int noTypeIsWithinTwoUnrelatedBounds(Unit<T> unit) {
        return switch (unit) {
            case Failed<T> _ -> 0;
        };
    }

    <T extends Number> int aLowerBoundIsNeverEmpty(Unit<? super T> unit) {
        return switch (unit) {
            case Count<?> _ -> 0;
        };
    }

    sealed interface Source<T> {}
    record Letters<S extends CharSequence>() implements Source<S> {}
    record Bytes() implements Source<byte[]> {}

    int anArrayImplementsNoOtherInterface(Source<? extends byte[]> source) {
        return switch (source) {
            case Bytes _ -> 0;
        };
    }

    sealed interface Side {}
    record Left() implements Side {}
    record Right() implements Side {}
    record Held<S extends Side>(S side) {}

    int aWildcardKeepsTheDeclaredBound(Held<?> held) {
        return switch (held) {
            case Held(Left _), Held(Right _) -> 0;
        };
    }

    sealed interface Ordered<T extends Comparable<T>> {}
    record Least<T extends Comparable<T>>() implements Ordered<T> {}
    record Word(String word) implements Ordered<String> {}

    <T extends Comparable<T>> int aBoundThatMentionsItself(Ordered<T> ordered) {
        return switch (ordered) { // lacks: case Generics.Word _
            case Least<T> _ -> 0;
        };
    }

    record Choice<E extends Enum<E>>(E chosen, Side side) {}

    int aComponentWhoseBoundMentionsItself(Choice<?> choice) {
        return switch (choice) { // lacks: case Generics.Choice(_, Generics.Right _)
            case Choice(_, Left _) -> 0;
        };
    }

    static class Tree<T> {
        sealed abstract class Part {}
        final class Leaf extends Part {}
        final class Fork extends Part {}

        int anInnerClassHasItsOutersParameters(Part part) {
            return switch (part) {
                case Leaf _, Fork _ -> 0;
            };
        }
    }

    <T> int aLocalClassUsesItsMethodsVariable(T item) {
        class Local implements Comparable<T> {
            public int compareTo(T other) {
                return 0;
            }
        }
        return switch (new Local()) {
            case Comparable<T> _ -> 0;
        };
    }
}
