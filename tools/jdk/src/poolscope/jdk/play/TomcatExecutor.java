package poolscope.jdk.play;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableFuture;
import org.apache.tomcat.util.threads.TaskQueue;
import org.apache.tomcat.util.threads.ThreadPoolExecutor;
import poolscope.jdk.scenario.Policy;
import poolscope.jdk.scenario.PoolSpec;

/** The pool kind tomcat. This file is compiled only where Tomcat's jar is installed. */
final class TomcatExecutor extends ThreadPoolExecutor {
    private final Hooks hooks;

    TomcatExecutor(PoolSpec spec, Hooks hooks, Rejections rejections) {
        super(spec.corePoolSize(), spec.maximumPoolSize(), spec.keepAliveTime(), NANOSECONDS,
                new TaskQueue(spec.queue().capacity()), hooks);
        this.hooks = hooks;
        ((TaskQueue) getQueue()).setParent(this);
        RejectedExecutionHandler usual = getRejectedExecutionHandler();
        setRejectedExecutionHandler((task, executor) -> {
            if (rejections.policy() != Policy.ABORT) {
                rejections.record(task, isShutdown(), getQueue());
            }
            handlerFor(rejections.policy(), usual).rejectedExecution(task, executor);
        });
    }

    @Override
    public void execute(Runnable task) {
        hooks.execute(task, this::executeOrReject);
    }

    /** Tomcat offers a task once more after its handler has thrown: only now is it rejected. */
    private void executeOrReject(Runnable task) {
        try {
            super.execute(task);
        } catch (RejectedExecutionException rejection) {
            if (hooks.countRejection(task) == 0) {
                hooks.rejected(task);
            }
            throw rejection;
        }
    }

    private static RejectedExecutionHandler handlerFor(
            Policy policy, RejectedExecutionHandler usual) {
        return switch (policy) {
            case DISCARD -> new DiscardPolicy();
            case CALLER_RUNS -> new CallerRunsPolicy();
            case DISCARD_OLDEST -> new DiscardOldestPolicy();
            case PUT -> (task, executor) -> Rejections.put(task, executor.getQueue());
            default -> usual;
        };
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
        super.afterExecute(task, thrown);
        hooks.afterExecute(task);
    }

    @Override
    protected void terminated() {
        hooks.terminated();
    }
}
