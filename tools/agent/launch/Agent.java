package poolscope.agent;

import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.util.jar.JarFile;

/** Where the JVM enters the agent. It never throws, since that would stop the service. */
public final class Agent {
    private static final int OLDEST_JAVA = 17;

    private Agent() {}

    public static void premain(String options, Instrumentation jvm) {
        try {
            String version = System.getProperty("java.specification.version");
            if (version.startsWith("1.") || Integer.parseInt(version) < OLDEST_JAVA) {
                throw new IllegalArgumentException(
                        "this is Java " + version + ", and the agent needs " + OLDEST_JAVA);
            }
            // The JDK's own classes call the hooks. The manifest puts the jar where they can see
            // it, unless it has been renamed.
            if (Agent.class.getClassLoader() != null) {
                jvm.appendToBootstrapClassLoaderSearch(new JarFile(new File(
                        Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI())));
            }
            Class.forName("poolscope.agent.record.Recorder", true, null)
                    .getMethod("start", String.class, Instrumentation.class)
                    .invoke(null, options, jvm);
        } catch (Throwable failure) {
            Throwable cause =
                    failure instanceof InvocationTargetException ? failure.getCause() : failure;
            System.err.println("poolscope-agent: not recording: "
                    + (cause instanceof IllegalArgumentException ? cause.getMessage() : cause));
        }
    }

    public static void agentmain(String options, Instrumentation jvm) {
        premain(options, jvm);
    }
}
