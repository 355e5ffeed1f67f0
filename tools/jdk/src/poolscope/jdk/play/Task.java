package poolscope.jdk.play;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.Comparator;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import poolscope.jdk.scenario.Call.Waiting;
import poolscope.jdk.scenario.TaskSpec;
import poolscope.jdk.scenario.TaskSpec.Fault;

/** The Runnable that a pool is given. */
public final class Task implements Runnable {
    static final Comparator<Task> BY_PRIORITY =
            Comparator.<Task>comparingInt(task -> task.spec.priority())
                    .thenComparingLong(task -> task.serial);

    /** A task as invokeAll and invokeAny take it. */
    record Invoked(Task task) implements Callable<Object> {
        @Override
        public Object call() {
            task.run();
            return null;
        }
    }

    private final String id;
    private final TaskSpec spec;
    private final Pool pool;
    private final Calls calls;
    private final CompletableFuture<Boolean> completed = new CompletableFuture<>();
    private volatile Future<?> future;
    private long serial;
    private Consumer<Runnable> aroundExecute = Runnable::run;
    private int finishedRuns;
    private int rejections;

    Task(String id, TaskSpec spec, Pool pool, long serial, Calls calls) {
        this.id = id;
        this.spec = spec;
        this.pool = pool;
        this.serial = serial;
        this.calls = calls;
    }

    /** Done when the task is: false if it was interrupted, and an exception if it threw. */
    public CompletableFuture<Boolean> completed() {
        return completed;
    }

    /** False until its pool has taken it, and ever after if it was executed. */
    public boolean hasFuture() {
        return future != null;
    }

    /** An executed task has no future, so to cancel or get it is a NullPointerException. */
    public boolean cancel(boolean interrupt) {
        boolean cancelled = future.cancel(interrupt);
        if (cancelled) {
            completed.cancel(false);
        }
        return cancelled;
    }

    @Override
    public void run() {
        calls.environment().record("task_start", "pool", pool.name(), "task", id);
        Steps steps = new Steps(calls, id + "/");
        try {
            steps.run(spec.steps());
            throwIf(Fault.TRUE);
            if (++finishedRuns == spec.throwsOnRun()) {
                throw new RuntimeException(id + " is written to throw on this run");
            }
            end(steps, "completed");
            completed.complete(true);
        } catch (InterruptedException interrupt) {
            end(steps, "interrupted");
            completed.complete(false);
        } catch (RuntimeException failure) {
            end(steps, "failed");
            completed.completeExceptionally(failure);
            throw failure;
        }
    }

    Object get(Waiting waiting, OptionalLong timeout) throws Exception {
        // A ForkJoinTask's own get is a join. The managed wait is that of a CompletableFuture.
        boolean forked = future instanceof ForkJoinTask;
        Future<?> awaited = forked && waiting.managed() ? completed : future;
        calls.environment().block(new Waiting(waiting.managed() && !forked, waiting.pinned()),
                () -> timeout.isPresent()
                        ? awaited.get(timeout.getAsLong(), NANOSECONDS)
                        : awaited.get());
        return null;
    }

    String id() {
        return id;
    }

    TaskSpec spec() {
        return spec;
    }

    Pool pool() {
        return pool;
    }

    /** Null if the task was executed. */
    Future<?> future() {
        return future;
    }

    void setFuture(Future<?> future) {
        this.future = future;
    }

    /** Tasks of one priority are served by this. */
    void setSerial(long serial) {
        this.serial = serial;
    }

    /** Lets the caller of invokeAll or invokeAny see when the pool executes the task. */
    void onFirstExecute(Consumer<Runnable> around) {
        aroundExecute = around;
    }

    /** A rejection policy may execute the task again, from within. */
    void execute(Runnable execute) {
        Consumer<Runnable> around = aroundExecute;
        aroundExecute = Runnable::run;
        around.accept(execute);
    }

    Callable<Object> asCallable() {
        return new Invoked(this);
    }

    /** Counts a rejection, and gives the number of earlier ones. */
    int countRejection() {
        return rejections++;
    }

    void throwIf(Fault fault) {
        if (spec.fault() == fault) {
            RuntimeException failure = new RuntimeException(id + " is written to throw");
            if (fault == Fault.BEFORE) {
                completed.completeExceptionally(failure);
            }
            throw failure;
        }
    }

    private void end(Steps steps, String outcome) {
        steps.releaseAll();
        calls.environment().record("task_end", "pool", pool.name(), "task", id, "outcome", outcome);
    }
}
