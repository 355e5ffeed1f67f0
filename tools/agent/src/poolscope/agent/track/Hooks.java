package poolscope.agent.track;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** All that the application's threads ever call. Nothing that the agent throws gets past it. */
public final class Hooks {
    private static final long NANOS_PER_MILLI = 1_000_000;

    private static volatile Session session;

    private Hooks() {}

    /** With null, the hooks do nothing. */
    public static void reportTo(Session current) {
        session = current;
    }

    public static void on(boolean succeeded, Object detail, Object subject, long amount,
            Event event) {
        on(detail, subject, succeeded ? amount : 0, event);
    }

    public static void on(Object detail, Object subject, long amount, Event event) {
        Session current = session;
        if (current == null) {
            return;
        }
        try {
            Tracker tracker = current.tracker(event.when == Event.When.ALWAYS);
            if (tracker != null) {
                tracker.report(event, subject, detail, amount);
            }
        } catch (Throwable failure) {
            session = null;
            current.failure = failure;
        }
    }

    // These take the place of calls of native methods, and throw only what those do.

    public static void sleep(long millis) throws InterruptedException {
        sleep(millis, 0);
    }

    public static void sleep(long millis, int nanos) throws InterruptedException {
        on(null, null, 1, Event.SLEEP);
        try {
            Thread.sleep(millis, nanos);
        } finally {
            on(null, null, 1, Event.RESUME);
        }
    }

    public static void sleep(Duration time) throws InterruptedException {
        long nanos = TimeUnit.NANOSECONDS.convert(time);
        if (nanos >= 0) {
            sleep(nanos / NANOS_PER_MILLI, (int) (nanos % NANOS_PER_MILLI));
        }
    }

    public static void waitOn(Object monitor) throws InterruptedException {
        waitOn(monitor, 0, 0);
    }

    public static void waitOn(Object monitor, long millis) throws InterruptedException {
        waitOn(monitor, millis, 0);
    }

    public static void waitOn(Object monitor, long millis, int nanos) throws InterruptedException {
        on(null, monitor, 1, Event.MONITOR_WAIT);
        try {
            monitor.wait(millis, nanos);
        } finally {
            on(null, null, 1, Event.RESUME);
        }
    }
}
