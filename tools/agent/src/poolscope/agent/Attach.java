package poolscope.agent;

import com.sun.tools.attach.VirtualMachine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import poolscope.agent.record.Options;

/** {@code java -jar poolscope-agent.jar PID [OPTIONS]} loads the agent into a running JVM. */
public final class Attach {
    private static final int BAD_INPUT = 2;

    private Attach() {}

    public static void main(String[] arguments) {
        if (arguments.length < 1 || arguments.length > 2 || !arguments[0].matches("[0-9]{1,9}")) {
            fail("usage: java -jar poolscope-agent.jar PID [output=FILE,duration=60s,...]");
        }
        try {
            attach(arguments[0], arguments.length > 1 ? arguments[1] : "");
        } catch (IllegalArgumentException badOption) {
            fail(badOption.getMessage());
        } catch (NoClassDefFoundError noModule) {
            fail("attaching needs a JDK; run this with the java of one, or use -javaagent");
        } catch (Exception failure) {
            fail("cannot attach to " + arguments[0] + ": " + failure.getMessage()
                    + "; it must be a JVM of the same user");
        }
    }

    private static void attach(String process, String text) throws Exception {
        Options options = Options.parse(text);
        // Before Java 21, attaching sends a signal that ends a process if it is no JVM.
        if (VirtualMachine.list().stream().noneMatch(jvm -> jvm.id().equals(process))
                && !hasJvmLibrary(process)) {
            fail(process + " is no JVM of this user's; jps lists them");
        }
        Path jar =
                Path.of(Attach.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        FileTime before = changedAt(options.output());
        VirtualMachine jvm = VirtualMachine.attach(process);
        try {
            // The service has a working folder of its own.
            jvm.loadAgent(jar.toString(), options.toString());
        } finally {
            jvm.detach();
        }
        if (changedAt(options.output()).equals(before)) {
            fail("the service has not begun " + options.output()
                    + "; its standard error says why, unless it has other folders than this shell");
        }
        System.out.println("Recording to " + options.output() + ", which is whole in "
                + options.delay().plus(options.duration()).toSeconds() + " s.");
    }

    private static boolean hasJvmLibrary(String process) throws Exception {
        Path maps = Path.of("/proc", process, "maps");
        return Files.isReadable(maps) && Files.readString(maps).contains("libjvm");
    }

    private static FileTime changedAt(Path file) throws Exception {
        return Files.exists(file) ? Files.getLastModifiedTime(file) : FileTime.fromMillis(0);
    }

    private static void fail(String message) {
        System.err.println("poolscope-agent: " + message);
        System.exit(BAD_INPUT);
    }
}
