package poolscope.jdk.command;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.util.concurrent.Callable;

/** What the check and the live run share as programs: their output, errors and exit statuses. */
public final class Launch {
    public static final int SAME = 0;
    public static final int DIFFERENT = 1;
    public static final int CANNOT_RUN = 2;

    private static final PrintStream OUT =
            new PrintStream(System.out, true, StandardCharsets.UTF_8);

    private Launch() {}

    /**
     * Ends the JVM with the command's status, whatever threads are left. Status 1 means
     * "different", so no exception may be left to the JVM.
     */
    public static void run(String name, Callable<Integer> command) {
        int status = CANNOT_RUN;
        try {
            status = command.call();
        } catch (BadInput | IOException | UncheckedIOException failure) {
            // The message of a file system exception may be no more than a path.
            String message = failure instanceof FileSystemException
                    ? failure.toString()
                    : failure.getMessage();
            (name + ": " + message).lines().map(Launch::printable).forEach(System.err::println);
        } catch (Exception | Error bug) {
            bug.printStackTrace();
        }
        Runtime.getRuntime().halt(status);
    }

    public static void print(String line) {
        OUT.println(printable(line));
    }

    /** Names come from files: their control characters must not reach the terminal. */
    private static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
