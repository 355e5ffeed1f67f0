package poolscope.jdk.play;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import poolscope.jdk.scenario.Policy;

/** Passes each rejection to the JDK's own policy, and records what that policy is about to drop. */
final class Rejections implements RejectedExecutionHandler {
    /** discardOldest calls execute again, for as long as the stack lasts. */
    private static final int RETRIES_THAT_OVERFLOW = 64;

    private final Hooks hooks;
    private volatile Policy policy;

    Rejections(Hooks hooks, Policy policy) {
        this.hooks = hooks;
        this.policy = policy;
    }

    Policy policy() {
        return policy;
    }

    void setPolicy(Policy policy) {
        this.policy = policy;
    }

    @Override
    public void rejectedExecution(Runnable task, ThreadPoolExecutor executor) {
        record(task, executor.isShutdown(), executor.getQueue());
        RejectedExecutionHandler handler = switch (policy) {
            case DISCARD -> new ThreadPoolExecutor.DiscardPolicy();
            case CALLER_RUNS -> new ThreadPoolExecutor.CallerRunsPolicy();
            case DISCARD_OLDEST -> new ThreadPoolExecutor.DiscardOldestPolicy();
            case PUT -> (rejected, pool) -> put(rejected, pool.getQueue());
            default -> new ThreadPoolExecutor.AbortPolicy();
        };
        handler.rejectedExecution(task, executor);
    }

    /** Comes just before the policy is called. */
    void record(Runnable task, boolean isShutdown, BlockingQueue<Runnable> queue) {
        int retries = hooks.countRejection(task);
        if (retries == 0) {
            hooks.rejected(task);
        } else if (retries == RETRIES_THAT_OVERFLOW) {
            throw new StackOverflowError();
        }
        Runnable victim = switch (policy) {
            case DISCARD -> task;
            case CALLER_RUNS -> isShutdown ? task : null;
            case DISCARD_OLDEST -> isShutdown ? task : queue.peek();
            default -> null;
        };
        if (victim != null) {
            hooks.discarded(victim);
        }
    }

    /** The handler that people write. */
    static void put(Runnable task, BlockingQueue<Runnable> queue) {
        try {
            queue.put(task);
        } catch (InterruptedException interrupt) {
            throw new RejectedExecutionException(interrupt);
        }
    }
}
