package poolscope.agent.track;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import poolscope.agent.names.Reflect;
import poolscope.agent.names.TaskNames;
import poolscope.agent.names.ThreadNames;

/** Where the tasks of one thread begin and end, and whose children they are. */
final class Tasks {
    /** A task that ran longer before its HTTP request came was waiting for one. */
    private static final long LONGEST_PRELUDE = MILLISECONDS.toNanos(50);

    private final Session session;
    private final Activity activity;
    private final Thread thread = Thread.currentThread();

    private Task task;
    /** That of this thread's latest task. */
    private Pool pool;
    /** The ForkJoinTasks that are running within the task, with itself if it is one. */
    private int forkJoinDepth;
    private boolean isForkJoin;
    /** While a stage goes to its executor, the task that made the stage. */
    private Task stageOwner;

    private Exchange exchange;
    private int serveDepth;
    private boolean answered;

    Tasks(Session session, Activity activity) {
        this.session = session;
        this.activity = activity;
    }

    boolean isRunning() {
        return task != null;
    }

    void submit(Object executor, Object work) {
        if (work != null && !Pools.carriesVirtualThreads(executor)) {
            Pool target = session.pools.submittedTo(executor);
            if (!target.internal) {
                handOver(work, target);
            }
        }
    }

    /** What is to run later is no part of this request. */
    void schedule(Object executor, Object work) {
        if (work instanceof RunnableScheduledFuture<?> future && !future.isPeriodic()
                && future.getDelay(NANOSECONDS) <= 0) {
            submit(executor, work);
        } else {
            session.pools.submittedTo(executor);
        }
    }

    void fork(Object work) {
        if (!ForkJoinTask.inForkJoinPool() || task != null && task.pool == session.pools.forks) {
            handOver(work, session.pools.forks);
        } else {
            submit(ForkJoinTask.getPool(), work);
        }
    }

    void startThread(Thread started) {
        // A subclass may have a run() of its own, which is not watched.
        if (started.getClass() == Thread.class || Pools.isVirtual(started)) {
            handOver(started, null);
        }
    }

    private void handOver(Object work, Pool target) {
        long now = System.nanoTime();
        Task child = new Task(now);
        child.pool = target;
        child.future = System.identityHashCode(work);
        boolean inLoop = task != null && serveDepth == 0 && task.isLoop(now);
        if (inLoop && !pool.hasExecutor()) {
            finish(false);
        }
        boolean own = task != null && !inLoop && activity.isOwn()
                && (stageOwner == null || stageOwner.request == task.request);
        Task parent = own ? task : stageOwner;
        if (parent != null) {
            child.parent = parent;
            if (parent.request != null && !parent.request.adopt(child)) {
                child.parent = null;
            } else if (parent.request != null && own) {
                activity.add(Step.Kind.SUBMIT, child, now);
            }
        }
        if (!session.submitted.put(work, child)) {
            child.state = Task.State.DROPPED;
        }
    }

    /** It was rejected, or its submitter runs it. */
    void withdraw(Object work) {
        Task child = session.submitted.take(work, false);
        if (child != null) {
            child.state = Task.State.DROPPED;
        }
    }

    void noteStage(Object stage, Object executor) {
        if (executor == null || !activity.ownsStages()) {
            return;
        }
        if (executor instanceof ThreadPoolExecutor || executor instanceof ForkJoinPool) {
            // Only the JDK will be on the stack when the stage is submitted.
            session.pools.submittedTo(executor);
        }
        if (session.stages.put(stage, task) && task.request != null) {
            task.request.expect(1);
        }
    }

    void fireStage(Object stage) {
        stageOwner = Reflect.field(stage, "executor") == null ? null
                : session.stages.take(stage, true);
    }

    void firedStage() {
        if (stageOwner != null && stageOwner.request != null) {
            stageOwner.request.expect(-1);
        }
        stageOwner = null;
    }

    void runThread() throws IllegalAccessException {
        if (task == null) {
            Task next = session.submitted.take(thread, true);
            if (next != null) {
                next.pool = session.pools.ofThread(thread);
                next.pool.hasChildren |= next.parent != null;
                begin(next, null);
            }
        }
    }

    void ranThread() {
        if (pool != null && !pool.hasExecutor()) {
            pool.threadForEachTask = true;
        }
        end();
    }

    void startWorker(Object executor, Object worker) throws IllegalAccessException {
        // The thread itself has turned out to be no task.
        finish(false);
        runOnWorker(executor, Reflect.field(worker, "firstTask"));
    }

    void runOnWorker(Object executor, Object work) throws IllegalAccessException {
        if (work == null) {
            return;
        }
        Task next = session.submitted.take(work, true);
        if (next == null) {
            next = new Task(System.nanoTime());
        }
        if (next.pool == null || next.pool.hasExecutor() && !next.pool.is(executor)) {
            next.pool = pool != null && pool.is(executor) ? pool : session.pools.of(executor);
        }
        begin(next, work);
    }

    void runForkJoin(Object work) throws IllegalAccessException {
        if (task != null) {
            withdraw(work);
            forkJoinDepth++;
        } else if (thread instanceof ForkJoinWorkerThread worker) {
            if (Pools.carriesVirtualThreads(worker.getPool())) {
                if (session.pools.carrierStem.isEmpty()) {
                    session.pools.carrierStem = ThreadNames.stem(thread.getName());
                }
                return;
            }
            runOnWorker(worker.getPool(), work);
            isForkJoin = true;
            forkJoinDepth = 1;
        }
    }

    void ranForkJoin() {
        if (--forkJoinDepth == 0 && isForkJoin) {
            end();
        }
    }

    /** {@code work} is null if the task is a thread, or an HTTP request. */
    private void begin(Task next, Object work) throws IllegalAccessException {
        end();
        if (next.pool != pool) {
            pool = next.pool;
            session.pools.noteWorker(pool, thread);
        }
        long now = System.nanoTime();
        next.startedAt = now;
        if (next.parent == null && !pool.internal) {
            open(next, work, now);
        }
        next.virtual = Pools.isVirtual(thread);
        next.start(now);
        task = next;
        activity.reset(next);
    }

    private void open(Task first, Object work, long now) throws IllegalAccessException {
        Object inner = work == null ? null : TaskNames.unwrapped(work);
        if (inner != null && inner.getClass().getName().startsWith("jdk.internal.")) {
            return;
        }
        session.open(first, inner == null ? ThreadNames.stem(thread.getName())
                : TaskNames.of(inner), now);
        if (first.request != null && work instanceof RunnableScheduledFuture<?>
                && Reflect.field(work, "period") instanceof Long period) {
            first.request.period = period;
        }
    }

    void end() {
        finish(true);
    }

    private void finish(boolean keep) {
        if (task == null) {
            return;
        }
        Task ended = task;
        activity.reset(null);
        task = null;
        exchange = null;
        serveDepth = 0;
        answered = false;
        isForkJoin = false;
        forkJoinDepth = 0;
        if (ended.request == null) {
            // Its children know it for one that is not sampled, and need not know more.
            ended.parent = null;
            return;
        }
        ended.endedAt = System.nanoTime();
        ended.readCpu(ended.endedAt);
        ended.state = keep ? Task.State.ENDED : Task.State.DROPPED;
        if (ended.parent == null) {
            session.finish(ended.request, keep);
        }
    }

    /** {@code jetty} is its Server, or null. */
    void serve(Exchange served, Object jetty) throws IllegalAccessException {
        // An asynchronous request that comes back to the server is the same request still.
        if (serveDepth > 0 || served.isResumed()) {
            serveDepth += task == null ? 0 : 1;
            return;
        }
        long now = System.nanoTime();
        Pool serving = pool != null && (pool.hasExecutor() || pool.virtual) ? pool
                : Reflect.call(jetty, "getThreadPool") != null && !Pools.isVirtual(thread)
                        ? session.pools.of(Reflect.call(jetty, "getThreadPool"))
                        : pool != null ? pool : session.pools.ofThread(thread);
        if (task == null || task.parent != null || answered || task.pool != serving
                || now - task.startedAt > LONGEST_PRELUDE) {
            // Whatever accepted the connection, an HTTP request is nobody's child.
            Task first = new Task(task == null || answered || task.parent == null ? now
                    : now - (task.startedAt - task.submittedAt));
            finish(answered);
            first.pool = serving;
            begin(first, null);
        }
        activity.locks.reset(task);
        exchange = served;
        serveDepth = 1;
        if (!serving.hasServed) {
            serving.hasServed = true;
            serving.connector = served.connector();
        }
    }

    void served() {
        if (serveDepth == 0 || --serveDepth > 0 || exchange == null) {
            return;
        }
        if (task.request != null) {
            task.request.http = true;
            task.request.name = exchange.route();
            task.request.failed = exchange.failed();
            task.request.async = exchange.isLeftOpen();
        }
        exchange = null;
        answered = true;
        if (!pool.reportsEnds()) {
            end();
        }
    }

    boolean endIfAnswered() {
        boolean over = answered && activity.isOwn();
        if (over) {
            end();
        }
        return over;
    }
}
