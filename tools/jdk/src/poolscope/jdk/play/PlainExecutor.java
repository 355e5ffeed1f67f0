package poolscope.jdk.play;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.Comparator;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import poolscope.jdk.scenario.PoolSpec;

/** The pool kinds custom, fixed, single and cached. */
final class PlainExecutor extends ThreadPoolExecutor {
    private final Hooks hooks;

    PlainExecutor(PoolSpec spec, Hooks hooks, Rejections rejections) {
        super(spec.corePoolSize(), spec.maximumPoolSize(), spec.keepAliveTime(), NANOSECONDS,
                newQueue(spec.queue(), hooks), hooks, rejections);
        this.hooks = hooks;
    }

    private static BlockingQueue<Runnable> newQueue(PoolSpec.Queue spec, Hooks hooks) {
        return switch (spec.type()) {
            case LINKED -> new LinkedBlockingQueue<>(spec.capacity());
            case ARRAY -> new ArrayBlockingQueue<>(spec.capacity());
            case SYNCHRONOUS -> new SynchronousQueue<>(spec.fair());
            case PRIORITY -> new PriorityBlockingQueue<>(
                    1, Comparator.comparing(hooks::taskOf, Task.BY_PRIORITY));
        };
    }

    @Override
    public void execute(Runnable task) {
        hooks.execute(task, super::execute);
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) {
        return hooks.invoked(task, super.newTaskFor(task));
    }

    @Override
    protected <T> RunnableFuture<T> newTaskFor(Runnable task, T result) {
        return hooks.wrapped(task, super.newTaskFor(task, result));
    }

    @Override
    protected void beforeExecute(Thread worker, Runnable task) {
        hooks.beforeExecute(task);
    }

    @Override
    protected void afterExecute(Runnable task, Throwable thrown) {
        hooks.afterExecute(task);
    }

    @Override
    protected void terminated() {
        hooks.terminated();
    }
}
