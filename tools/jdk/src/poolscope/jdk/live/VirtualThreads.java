package poolscope.jdk.live;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import poolscope.jdk.play.Environment;
import poolscope.jdk.scenario.PoolSpec;

/** The pool kind virtual. It goes by reflection, so that it compiles for JDK 17. */
final class VirtualThreads {
    private static final String CONTINUATION = "jdk.internal.vm.Continuation";

    private VirtualThreads() {}

    /** The JVM reads the parallelism once, when it makes its first virtual thread. */
    static ExecutorService newExecutor(PoolSpec spec, int parallelism, Environment environment) {
        System.setProperty("jdk.virtualThreadScheduler.parallelism", String.valueOf(parallelism));
        try {
            ThreadFactory virtual = (ThreadFactory) Class.forName("java.lang.Thread$Builder")
                    .getMethod("factory").invoke(Thread.class.getMethod("ofVirtual").invoke(null));
            return (ExecutorService) Executors.class
                    .getMethod("newThreadPerTaskExecutor", ThreadFactory.class)
                    .invoke(null, throttled(virtual, spec, environment));
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("this JDK has no virtual threads", failure);
        }
    }

    /** From JDK 24 on synchronized does not pin. The JDK's own critical sections still do. */
    static <T> T pinned(Callable<T> call) throws Exception {
        if (!Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
            return call.call();
        }
        Class<?> continuation = Class.forName(CONTINUATION);
        continuation.getMethod("pin").invoke(null);
        try {
            return call.call();
        } finally {
            continuation.getMethod("unpin").invoke(null);
        }
    }

    /** The caller makes each thread, so it is the caller that waits at the concurrency limit. */
    private static ThreadFactory throttled(
            ThreadFactory virtual, PoolSpec spec, Environment environment) {
        Semaphore places = new Semaphore(spec.parallel().concurrencyLimit(), true);
        return task -> {
            places.acquireUninterruptibly();
            environment.record("worker_start", "pool", spec.name());
            Thread thread = virtual.newThread(() -> {
                try {
                    task.run();
                } finally {
                    environment.record("worker_exit", "pool", spec.name());
                    places.release();
                }
            });
            thread.setName(spec.name());
            thread.setUncaughtExceptionHandler((dying, thrown) -> { });
            return thread;
        };
    }
}
