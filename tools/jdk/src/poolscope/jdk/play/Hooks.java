package poolscope.jdk.play;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import poolscope.jdk.scenario.TaskSpec.Fault;

/** What an executor calls back: its thread factory, and the methods that subclasses override. */
final class Hooks implements ThreadFactory {
    private final String pool;
    private final Environment environment;
    private final Map<Runnable, Task> tasksOfFutures = new ConcurrentHashMap<>();
    private final ThreadLocal<Task> lastInvoked = new ThreadLocal<>();
    private final AtomicInteger threadsMade = new AtomicInteger();
    private final AtomicInteger threadsToRefuse = new AtomicInteger();

    Hooks(String pool, Environment environment) {
        this.pool = pool;
        this.environment = environment;
    }

    @Override
    public Thread newThread(Runnable worker) {
        if (threadsToRefuse.getAndUpdate(count -> Math.max(count - 1, 0)) > 0) {
            return null;
        }
        return environment.newWorker(pool + "-" + threadsMade.incrementAndGet(), () -> {
            environment.record("worker_start", "pool", pool);
            environment.record("worker_exit", "pool", pool, "abrupt", endsAbruptly(worker));
        });
    }

    void refuseThreads(int count) {
        threadsToRefuse.set(count);
    }

    /** Notes which task the executor has wrapped in this future. */
    <F extends Runnable> F wrapped(Runnable task, F future) {
        tasksOfFutures.put(future, taskOf(task));
        return future;
    }

    /** The same, for a task of invokeAll or invokeAny. */
    <F extends RunnableFuture<?>> F invoked(Callable<?> callable, F future) {
        Task task = ((Task.Invoked) callable).task();
        task.setFuture(future);
        lastInvoked.set(task);
        return wrapped(task, future);
    }

    /** invokeAny wraps each future in another one just after making it, and no hook sees that. */
    void execute(Runnable command, Consumer<Runnable> inherited) {
        if (command instanceof Future && taskOf(command) == null) {
            wrapped(lastInvoked.get(), command);
        }
        Runnable execute = () -> inherited.accept(command);
        find(command).ifPresentOrElse(task -> task.execute(execute), execute);
    }

    /** The task behind what the executor queues and runs. Null for the work of a connector. */
    Task taskOf(Runnable queued) {
        return queued instanceof Task task ? task : tasksOfFutures.get(queued);
    }

    String idOf(Runnable queued) {
        return find(queued).map(Task::id).orElse(null);
    }

    /** Counts a rejection, and gives the number of earlier ones. */
    int countRejection(Runnable queued) {
        return find(queued).map(Task::countRejection).orElse(0);
    }

    void beforeExecute(Runnable queued) {
        find(queued).ifPresent(task -> task.throwIf(Fault.BEFORE));
    }

    void afterExecute(Runnable queued) {
        find(queued).ifPresent(task -> task.throwIf(Fault.AFTER));
    }

    void rejected(Runnable queued) {
        environment.record("reject", "task", idOf(queued));
    }

    void discarded(Runnable queued) {
        environment.record("discard", "task", idOf(queued));
    }

    void terminated() {
        environment.record("terminated", "pool", pool);
    }

    private Optional<Task> find(Runnable queued) {
        return Optional.ofNullable(taskOf(queued));
    }

    private static boolean endsAbruptly(Runnable worker) {
        try {
            worker.run();
            return false;
        } catch (RuntimeException | OutOfMemoryError death) {
            return true;
        }
    }
}
