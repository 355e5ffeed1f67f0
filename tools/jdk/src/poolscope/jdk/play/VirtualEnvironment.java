package poolscope.jdk.play;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import poolscope.jdk.clock.Scheduler;
import poolscope.jdk.clock.SimThread;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Call.Waiting;
import poolscope.jdk.scenario.Limit;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.ResourceSpec;
import poolscope.jdk.trace.Event;
import poolscope.jdk.trace.TraceLine;

/** A run on the virtual clock. */
final class VirtualEnvironment implements Environment {
    private final Scheduler scheduler;
    private final List<Event> events = new ArrayList<>();
    private int steps;

    VirtualEnvironment(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    List<Event> events() {
        return events;
    }

    @Override
    public long now() {
        return scheduler.now();
    }

    @Override
    public void sleep(Pause pause) throws InterruptedException {
        if (pause.interruptible()) {
            SimThread.current().sleepNanos(pause.nanos());
        } else {
            compute(pause.nanos());
        }
    }

    @Override
    public void compute(long nanos) {
        SimThread.current().workNanos(nanos);
    }

    @Override
    public <T> T block(Waiting waiting, Callable<T> call) throws Exception {
        return call.call();
    }

    @Override
    public Thread newWorker(String name, Runnable body) {
        return scheduler.newWorker(name, body);
    }

    @Override
    public ExecutorService newExecutor(PoolSpec spec) {
        throw new AssertionError("Playability refuses " + spec.kind());
    }

    @Override
    public Resource newResource(ResourceSpec spec) {
        return spec.lock() ? new Mutex() : new Permits(spec.permits());
    }

    @Override
    public void record(String kind, Object... keysAndValues) {
        scheduler.proceedWithin(Limit.EVENTS, events.size() + 1);
        String thread = Thread.currentThread().getName();
        TraceLine line = new TraceLine(now(), thread, kind, keysAndValues);
        events.add(Event.of(line.toJson()).orElseThrow());
    }

    @Override
    public void countStep() {
        scheduler.proceedWithin(Limit.STEPS, ++steps);
    }
}
