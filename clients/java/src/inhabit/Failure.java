package inhabit;

/** No switch can be checked any more. This fails the build, which would otherwise pass unchecked. */
final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String message) {
        super(message);
    }
}
