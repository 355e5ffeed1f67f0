package poolscope.agent.track;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;

/**
 * One run of a task. Its submitter fills it in, then its own thread, and the recorder reads it once
 * it has ended.
 */
public final class Task {
    enum State { OPEN, ENDED, DROPPED }

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    /** For this long after the CPU clock was read, the wall clock stands in for it. */
    private static final long FRESH = MICROSECONDS.toNanos(30);
    private static final long LONGEST_IN_A_POOL = SECONDS.toNanos(10);
    private static final long LONGEST_THREAD = SECONDS.toNanos(2);

    volatile State state = State.OPEN;
    /** Null if it is not among those sampled. */
    Request request;
    /** Null for the first task of a request. */
    Task parent;
    /** The identity hash of what was submitted, which may be the Future that its parent gets. */
    int future;
    /** Null for an asynchronous call, which needs no thread. */
    Pool pool;
    long submittedAt;
    long startedAt;
    long endedAt;
    int number;

    final List<Step> steps = new ArrayList<>();
    private int room = Request.ROOM;

    /** A virtual thread has no CPU clock, so the time that it is not blocked stands in. */
    boolean virtual;
    long blocked;
    private long cpuAtStart;
    private long cpu;
    private long cpuWhenRead;
    private long runningWhenRead;
    private long blockedWhenRead;

    Task(long submittedAt) {
        this.submittedAt = submittedAt;
    }

    /** What runs for so long with no parent is taken for an acceptor, or a queue's consumer. */
    boolean isLoop(long now) {
        return parent == null && now - startedAt
                > (pool.hasExecutor() || virtual ? LONGEST_IN_A_POOL : LONGEST_THREAD);
    }

    void start(long now) {
        startedAt = now;
        if (request != null && !virtual) {
            cpuAtStart = THREADS.getCurrentThreadCpuTime();
        }
    }

    /** May take a microsecond, and must be called on the task's own thread. */
    long readCpu(long now) {
        long running = now - startedAt - blocked;
        if (!virtual && (running - runningWhenRead > FRESH || blocked != blockedWhenRead)) {
            cpuWhenRead = THREADS.getCurrentThreadCpuTime() - cpuAtStart;
            runningWhenRead = running;
            blockedWhenRead = blocked;
        }
        return cpu = Math.max(cpu, cpuWhenRead + running - runningWhenRead);
    }

    /** A step that has no room is returned all the same, and its time goes unexplained. */
    Step add(Step step) {
        if (steps.size() == room && request.makeRoom()) {
            room += Request.ROOM;
        }
        if (steps.size() < room) {
            steps.add(step);
        }
        return step;
    }

    Step lastStep() {
        return steps.isEmpty() ? null : steps.get(steps.size() - 1);
    }

    /** Takes a step out, and makes one call of the two that it may have kept apart. */
    void remove(Step step) {
        int at = steps.lastIndexOf(step);
        if (at < 0) {
            return;
        }
        steps.remove(at);
        if (at > 0 && at < steps.size()) {
            Step before = steps.get(at - 1);
            Step after = steps.get(at);
            if (before.kind == Step.Kind.CALL && before.subject == after.subject) {
                before.took += after.took;
                before.share += after.share;
                steps.remove(at);
            }
        }
    }

    /** 0 if it is not in the recording. */
    public int number() {
        return number;
    }

    /** That of its nearest ancestor in the recording, or 0. */
    public int parentNumber() {
        Task ancestor = parent;
        while (ancestor != null && ancestor.number == 0) {
            ancestor = ancestor.parent;
        }
        return ancestor == null ? 0 : ancestor.number;
    }

    public Described pool() {
        return pool;
    }

    public long submittedAt() {
        return submittedAt;
    }

    public long startedAt() {
        return startedAt;
    }

    public long endedAt() {
        return endedAt;
    }

    /** As last read. */
    public long cpu() {
        return cpu;
    }

    public List<Step> steps() {
        return steps;
    }
}
