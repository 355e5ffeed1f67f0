package poolscope.jdk.loader;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Loads the running JDK's own executors and queues a second time, linked to the virtual clock.
 *
 * <p>Only the JVM may define classes in {@code java.*}, so the copies get a prefix. The classes
 * that use them, Tomcat's and those of {@code poolscope.jdk.play}, are written against the usual
 * names and are relinked in the same way. The JVM's own use of these classes is not affected.
 */
public final class Relinker extends ClassLoader {
    private static final String PREFIX = "relinked/";
    private static final String CONCURRENT = "java/util/concurrent/";
    private static final String CLOCK = "poolscope/jdk/clock/";

    /** Each with its nested classes. */
    private static final Set<String> COPIED = Set.of(
            "AbstractExecutorService", "ThreadPoolExecutor", "ScheduledThreadPoolExecutor",
            "ExecutorCompletionService", "RejectedExecutionHandler", "FutureTask",
            "ArrayBlockingQueue", "LinkedBlockingQueue", "PriorityBlockingQueue",
            "SynchronousQueue", "LinkedTransferQueue", "Helpers");

    private static final List<String> USERS =
            List.of("poolscope/jdk/play/", "org/apache/tomcat/util/threads/");

    private static final Map<String, String> STAND_INS = Map.of(
            CONCURRENT + "locks/LockSupport", CLOCK + "SimSupport",
            CONCURRENT + "locks/ReentrantLock", CLOCK + "SimLock",
            "jdk/internal/vm/SharedThreadContainer", CLOCK + "SimContainer",
            // A pool then visits its workers in the order they were made, not by their hash codes.
            "java/util/HashSet", "java/util/LinkedHashSet");

    /** Static methods that go to SimSupport, by their class. */
    private static final Map<String, String> REDIRECTED = Map.of(
            "java/lang/System", "nanoTime",
            CONCURRENT + "ForkJoinWorkerThread", "hasKnownQueuedWork");

    /** These spin through a wait of up to so many nanoseconds, which on our clock never ends. */
    private static final Map<String, Long> SPINS = Map.of(
            CONCURRENT + "SynchronousQueue", 1023L,
            CONCURRENT + "LinkedTransferQueue", 1024L);

    private static final Pattern CLASS_NAME = Pattern.compile("(java|jdk)/[\\w/]+");

    public Relinker() {
        super(Relinker.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
            throws ClassNotFoundException {
        String path = name.replace('.', '/');
        if (!path.startsWith(PREFIX) && USERS.stream().noneMatch(path::startsWith)) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : define(name, path.replace(PREFIX, ""));
    }

    private Class<?> define(String name, String original) throws ClassNotFoundException {
        try (InputStream in = getParent().getResourceAsStream(original + ".class")) {
            if (in == null) {
                throw new ClassNotFoundException(name);
            }
            byte[] bytes = relink(original, new ClassFile(in.readAllBytes()));
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException unreadable) {
            throw new ClassNotFoundException(name, unreadable);
        }
    }

    private static byte[] relink(String original, ClassFile file) throws IOException {
        file.replaceTexts(text -> CLASS_NAME.matcher(text)
                .replaceAll(name -> Matcher.quoteReplacement(newName(name.group()))));
        REDIRECTED.forEach((owner, method) -> file.redirect(owner, method, CLOCK + "SimSupport"));
        SPINS.forEach((spinner, nanos) -> {
            if (original.startsWith(spinner)) {
                file.replaceLong(nanos, 0);
            }
        });
        return file.toBytes();
    }

    private static String newName(String name) {
        if (name.startsWith(CONCURRENT) && COPIED.contains(name.substring(CONCURRENT.length()))) {
            return PREFIX + name;
        }
        return STAND_INS.getOrDefault(name, name);
    }
}
