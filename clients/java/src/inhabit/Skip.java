package inhabit;

/** One switch cannot be checked, and the others go on. */
final class Skip extends RuntimeException {
    private static final long serialVersionUID = 1;

    Skip(String reason) {
        super(reason);
    }
}
