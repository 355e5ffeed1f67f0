package poolscope.agent.record;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import poolscope.agent.track.Hooks;
import poolscope.agent.track.Request;
import poolscope.agent.track.Session;
import poolscope.agent.weave.Weaver;

/** One recording from beginning to end, on a thread of its own. */
public final class Recorder implements Runnable {
    /** The hooks run this long before the recording begins, so that the JIT has compiled them. */
    private static final long REHEARSAL = SECONDS.toNanos(20);
    /** How long a request that has been answered is kept for the tasks that it left running. */
    private static final long LINGERING = SECONDS.toNanos(10);
    private static final long TICK = MILLISECONDS.toNanos(100);
    private static final long PROGRESS_EVERY = SECONDS.toNanos(1);
    private static final long SECONDS_TO_CLOSE = 5;

    private static final AtomicBoolean RUNNING = new AtomicBoolean();

    private final Options options;
    private final Session session;
    private final CpuMeter cpu = new CpuMeter();
    private final RecordingFile file;
    private final Weaver weaver;
    private final CountDownLatch exiting = new CountDownLatch(1);
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread onExit = new Thread(this::closeForExit, "poolscope-agent-exit");
    private final List<Request> answered = new ArrayList<>();
    private long begin;

    private Recorder(Options options, Instrumentation jvm) {
        this.options = options;
        begin = System.nanoTime() + options.delay().toNanos();
        // Only to the boot class path's unnamed module, and so not to the application.
        Set<Module> agent = Set.of(Recorder.class.getModule());
        jvm.redefineModule(Object.class.getModule(), Set.of(), Map.of(),
                Map.of("java.util.concurrent", agent, "java.net", agent), Set.of(), Map.of());
        session = new Session(options.rate());
        weaver = new Weaver(jvm, session::noteDriver);
        file = new RecordingFile(options.output(), options.maxSize());
    }

    /** Throws an IllegalArgumentException whose message is for the user. */
    public static void start(String text, Instrumentation jvm) {
        Options options = Options.parse(text);
        if (RUNNING.getAndSet(true)) {
            throw new IllegalArgumentException("another recording is under way; wait for its end");
        }
        try {
            new Recorder(options, jvm).launch();
        } catch (RuntimeException | Error failure) {
            RUNNING.set(false);
            throw failure;
        }
    }

    private void launch() {
        Runtime.getRuntime().addShutdownHook(onExit);
        weaver.install();
        // With no delay, the service's very first task is to be recorded.
        if (options.delay().isZero()) {
            beginNow();
        }
        Thread thread = new Thread(this, "poolscope-agent");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void run() {
        try (file) {
            if (options.delay().isZero() || rehearse()) {
                record();
            } else {
                say("the JVM ended during the delay, so " + options.output() + " holds nothing");
            }
        } catch (IOException | InterruptedException | RuntimeException | Error failure) {
            say("stopped recording to " + options.output() + ": " + failure);
        } finally {
            Hooks.reportTo(null);
            closed.countDown();
            session.close();
            retire();
        }
    }

    /** False if the JVM is exiting. */
    private boolean rehearse() throws InterruptedException {
        if (exiting.await(begin - REHEARSAL - System.nanoTime(), NANOSECONDS)) {
            return false;
        }
        Hooks.reportTo(session);
        while (waitUpTo(begin)) {
            session.drainTo(answered);
            answered.forEach(Request::close);
            answered.clear();
        }
        beginNow();
        return exiting.getCount() > 0;
    }

    private void beginNow() {
        cpu.begin();
        session.forgetRehearsal();
        begin = System.nanoTime();
        Hooks.reportTo(session);
    }

    private void record() throws IOException, InterruptedException {
        long end = begin + options.duration().toNanos();
        long reported = begin;
        while (session.failure() == null && !file.isFull() && waitUpTo(end)) {
            long now = System.nanoTime();
            writeAnswered(now - LINGERING);
            if (now - reported >= PROGRESS_EVERY && !file.isFull()) {
                reported = now;
                session.sweep(now);
                file.writeProgress(now - begin, cpu.read(), session);
            }
        }
        Hooks.reportTo(null);
        long now = System.nanoTime();
        writeAnswered(now);
        String reason = session.failure() != null ? "failure"
                : file.isFull() ? "maxSize" : exiting.getCount() == 0 ? "exit" : "duration";
        long length = file.isFull() ? file.lastAnswer() : now - begin;
        CpuMeter.Reading used = cpu.read();
        file.writeProgress(length, used, session);
        file.writeEnd(reason, used.byName(), session, weaver.failures());
        say("wrote " + NANOSECONDS.toSeconds(length + TICK) + " s to " + options.output()
                + (session.failure() != null ? ", and stopped early: " + session.failure()
                        : file.isFull() ? ", and stopped early at its maxSize" : ""));
    }

    /** Waits for one tick at most. False once it is that time, or the JVM is exiting. */
    private boolean waitUpTo(long time) throws InterruptedException {
        return !exiting.await(Math.min(TICK, time - System.nanoTime()), NANOSECONDS)
                && System.nanoTime() - time < 0;
    }

    private void writeAnswered(long overdueIfAnsweredBy) throws IOException {
        session.drainTo(answered);
        int kept = 0;
        for (Request request : answered) {
            if (request.answeredAt() - overdueIfAnsweredBy > 0 && !request.isWhole()) {
                answered.set(kept++, request);
                continue;
            }
            request.close();
            if (request.countsFrom(begin)) {
                file.write(request, begin);
            }
        }
        answered.subList(kept, answered.size()).clear();
    }

    private void closeForExit() {
        exiting.countDown();
        try {
            closed.await(SECONDS_TO_CLOSE, SECONDS);
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
    }

    /** Takes the hooks out, unless the JVM is exiting anyway. */
    private void retire() {
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
            weaver.uninstall();
        } catch (IllegalStateException shuttingDown) {
            return;
        }
        RUNNING.set(false);
    }

    private static void say(String message) {
        System.err.println("poolscope-agent: " + message);
    }
}
