/** javac 25 accepts this switch, which throws on {@code new A()}. */
class Unsound {
    sealed interface I {}
    sealed interface J extends I {}
    static sealed class A implements I {}
    static final class B extends A implements J {}

    static int f(I i) {
        return switch (i) {
            case J _ -> 0;
        };
    }
}
