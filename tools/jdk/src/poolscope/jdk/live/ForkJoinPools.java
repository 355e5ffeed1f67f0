package poolscope.jdk.live;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicInteger;
import poolscope.jdk.play.Environment;
import poolscope.jdk.scenario.PoolSpec;

/** The pool kind forkJoin. */
final class ForkJoinPools {
    private static final class Worker extends ForkJoinWorkerThread {
        private final String pool;
        private final Environment environment;

        Worker(ForkJoinPool executor, String pool, int number, Environment environment) {
            super(executor);
            this.pool = pool;
            this.environment = environment;
            setName(pool + "-" + number);
        }

        @Override
        protected void onStart() {
            environment.record("worker_start", "pool", pool);
        }

        @Override
        protected void onTermination(Throwable thrown) {
            environment.record("worker_exit", "pool", pool, "abrupt", thrown != null);
        }
    }

    private static final class Blocker<T> implements ForkJoinPool.ManagedBlocker {
        private final Callable<T> call;
        private T result;
        private Exception thrown;

        Blocker(Callable<T> call) {
            this.call = call;
        }

        @Override
        public boolean block() {
            try {
                result = call.call();
            } catch (Exception failure) {
                thrown = failure;
            }
            return true;
        }

        @Override
        public boolean isReleasable() {
            return false;
        }
    }

    private ForkJoinPools() {}

    /** Like the common pool: one thread must stay runnable, and past the spares it throws. */
    static ForkJoinPool newExecutor(PoolSpec spec, int parallelism, Environment environment) {
        AtomicInteger made = new AtomicInteger();
        long most = (long) parallelism + spec.parallel().maximumSpares();
        return new ForkJoinPool(parallelism,
                pool -> new Worker(pool, spec.name(), made.incrementAndGet(), environment),
                (thread, thrown) -> { }, spec.parallel().asyncMode(), 0,
                (int) Math.min(most, Integer.MAX_VALUE), 1, null,
                spec.keepAliveTime(), NANOSECONDS);
    }

    static <T> T managed(Callable<T> call) throws Exception {
        Blocker<T> blocker = new Blocker<>(call);
        ForkJoinPool.managedBlock(blocker);
        if (blocker.thrown != null) {
            throw blocker.thrown;
        }
        return blocker.result;
    }
}
