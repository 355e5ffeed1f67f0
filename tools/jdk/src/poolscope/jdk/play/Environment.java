package poolscope.jdk.play;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeoutException;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Call.Waiting;
import poolscope.jdk.scenario.Dependency;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.ResourceSpec;

/** All that differs between a run on the virtual clock and one on the real clock. */
public interface Environment {
    /** Nanoseconds since the run began. */
    long now();

    void sleep(Pause pause) throws InterruptedException;

    void compute(long nanos);

    /** Waits for a dependency to do this work, but no longer than the caller's patience. */
    default void callDependency(Dependency dependency, Pause work, long patience)
            throws InterruptedException, TimeoutException {
        sleep(new Pause(Math.min(work.nanos(), patience), work.interruptible()));
        if (work.nanos() > patience) {
            throw new TimeoutException();
        }
    }

    /** Makes a call that may wait, in the given manner. */
    <T> T block(Waiting waiting, Callable<T> call) throws Exception;

    Thread newWorker(String name, Runnable body);

    /** For a pool that is no ThreadPoolExecutor. */
    ExecutorService newExecutor(PoolSpec spec);

    Resource newResource(ResourceSpec spec);

    /** Notes an event of the trace, with the time and the calling thread. */
    void record(String kind, Object... keysAndValues);

    /** A step may take no time and leave no event, so no other limit would stop a flood of them. */
    void countStep();
}
