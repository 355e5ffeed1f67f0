package poolscope.jdk.play;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import poolscope.jdk.scenario.PoolSpec;

/** The pool kind scheduled. */
final class ScheduledExecutor extends ScheduledThreadPoolExecutor {
    private final Hooks hooks;

    ScheduledExecutor(PoolSpec spec, Hooks hooks, Rejections rejections) {
        super(spec.corePoolSize(), hooks, rejections);
        this.hooks = hooks;
        setMaximumPoolSize(spec.maximumPoolSize());
        setKeepAliveTime(spec.keepAliveTime(), NANOSECONDS);
        setRemoveOnCancelPolicy(spec.removeOnCancel());
        setContinueExistingPeriodicTasksAfterShutdownPolicy(spec.continuePeriodicAfterShutdown());
        setExecuteExistingDelayedTasksAfterShutdownPolicy(spec.executeDelayedAfterShutdown());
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
    protected <V> RunnableScheduledFuture<V> decorateTask(
            Runnable task, RunnableScheduledFuture<V> future) {
        return hooks.wrapped(task, future);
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
