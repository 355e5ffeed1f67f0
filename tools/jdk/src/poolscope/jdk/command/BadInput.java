package poolscope.jdk.command;

/** A mistake in the command line, or a file that poolscope itself refuses. */
public final class BadInput extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BadInput(String message) {
        super(message);
    }
}
