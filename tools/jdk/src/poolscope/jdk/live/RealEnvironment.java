package poolscope.jdk.live;

import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import poolscope.jdk.play.Environment;
import poolscope.jdk.play.Resource;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Call.Waiting;
import poolscope.jdk.scenario.Dependency;
import poolscope.jdk.scenario.Limit;
import poolscope.jdk.scenario.Machine;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.ResourceSpec;
import poolscope.jdk.trace.TraceLine;

/** A run on the real clock, with the JVM's own threads. */
final class RealEnvironment implements Environment {
    /** A longer gap between two readings of the clock means that the thread had no CPU. */
    private static final long LONGEST_SPIN_NANOS = 20_000;

    /** A thread that is woken later than this had to wait for a CPU, which is part of the run. */
    private static final long LONGEST_LEAD_NANOS = 1_000_000;

    private final Machine machine;
    private final Optional<Queries> queries;
    private final Thread supervisor = Thread.currentThread();
    private final Queue<TraceLine> lines = new ConcurrentLinkedQueue<>();
    private final AtomicInteger events = new AtomicInteger();
    private final AtomicInteger steps = new AtomicInteger();
    private final AtomicInteger threads = new AtomicInteger();
    private final AtomicInteger running = new AtomicInteger();
    private final LongAdder sleeps = new LongAdder();
    private final LongAdder overslept = new LongAdder();
    /** Until the run starts, the clock is far before 0. */
    private volatile long origin = System.nanoTime() + Long.MAX_VALUE / 4;
    private volatile long lastEvent;
    private volatile Limit exceeded;

    RealEnvironment(Machine machine, Optional<Queries> queries) {
        this.machine = machine;
        this.queries = queries;
    }

    /** Makes the clock reach 0 after this delay. */
    void startIn(long nanos) {
        origin = System.nanoTime() + nanos;
        lastEvent = 0;
    }

    List<TraceLine> lines() {
        return List.copyOf(lines);
    }

    /** How long after the time that it asked for the mean sleeper was woken. */
    long meanLateness() {
        return overslept.sum() / Math.max(sleeps.sum(), 1);
    }

    boolean isIdleFor(long nanos) {
        return running.get() == 0 && now() - lastEvent >= nanos;
    }

    /** Pools catch exceptions, so the thread that supervises the run asks for this one. */
    void requireWithinLimits() {
        if (exceeded != null) {
            throw exceeded.refusal();
        }
    }

    /** Ignores interrupts, and keeps the interrupt status. */
    void awaitTime(long time) {
        boolean interrupted = false;
        for (long left = time - now(); left > 0; left = time - now()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public long now() {
        return System.nanoTime() - origin;
    }

    /**
     * The system wakes a thread late, so it asks to be woken that much early, and a sleep has its
     * length on average. JDK 17's Thread.sleep would round to whole milliseconds.
     */
    @Override
    public void sleep(Pause pause) throws InterruptedException {
        long lead = Math.min(meanLateness(), Math.min(LONGEST_LEAD_NANOS, pause.nanos() / 20));
        long end = now() + pause.nanos() - lead;
        if (!pause.interruptible()) {
            awaitTime(end);
            return;
        }
        while (!Thread.interrupted()) {
            long left = end - now();
            if (left <= 0) {
                sleeps.increment();
                overslept.add(-left);
                return;
            }
            LockSupport.parkNanos(left);
        }
        throw new InterruptedException();
    }

    /** Spins until it has had a CPU for so long. A virtual thread has no CPU clock to ask. */
    @Override
    public void compute(long nanos) {
        long last = System.nanoTime();
        for (long done = 0; done < nanos;) {
            long time = System.nanoTime();
            done += Math.min(time - last, LONGEST_SPIN_NANOS);
            last = time;
        }
    }

    @Override
    public void callDependency(Dependency dependency, Pause work, long patience)
            throws InterruptedException, TimeoutException {
        if (dependency.hasCapacity()) {
            queries.orElseThrow().call(work, patience);
        } else {
            Environment.super.callDependency(dependency, work, patience);
        }
    }

    @Override
    public <T> T block(Waiting waiting, Callable<T> call) throws Exception {
        Callable<T> pinned = waiting.pinned() ? () -> VirtualThreads.pinned(call) : call;
        return waiting.managed() ? ForkJoinPools.managed(pinned) : pinned.call();
    }

    @Override
    public Thread newWorker(String name, Runnable body) {
        enforce(Limit.THREADS, threads.incrementAndGet());
        return new Thread(() -> {
            body.run();
            threads.decrementAndGet();
        }, name);
    }

    @Override
    public ExecutorService newExecutor(PoolSpec spec) {
        return spec.kind() == PoolSpec.Kind.VIRTUAL
                ? VirtualThreads.newExecutor(spec, spec.parallelism(machine), this)
                : ForkJoinPools.newExecutor(spec, spec.parallelism(machine), this);
    }

    @Override
    public Resource newResource(ResourceSpec spec) {
        return spec.lock() ? new FairLock() : new Database(spec.permits());
    }

    @Override
    public void record(String kind, Object... keysAndValues) {
        long time = Math.max(now(), 0);
        running.addAndGet(kind.equals("task_start") ? 1 : kind.equals("task_end") ? -1 : 0);
        enforce(Limit.EVENTS, events.incrementAndGet());
        lines.add(new TraceLine(time, Thread.currentThread().getName(), kind, keysAndValues));
        lastEvent = time;
    }

    @Override
    public void countStep() {
        enforce(Limit.STEPS, steps.incrementAndGet());
    }

    /** Past a limit, each thread stops where it is until the JVM ends. */
    private void enforce(Limit limit, int amount) {
        if (amount > limit.most()) {
            exceeded = limit;
            if (Thread.currentThread() == supervisor) {
                throw limit.refusal();
            }
            awaitTime(Long.MAX_VALUE / 2);
        }
    }
}
