package poolscope.jdk.clock;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.TreeSet;

/** The clock, and who runs next: the first three rules of docs/contributing/order-of-events.md. */
final class Agenda {
    /** At one instant, every timer goes before any timeline call. */
    private enum Kind { TIMER, CALL }

    private record Entry(long time, Kind kind, long rank, SimThread thread) {}

    private final Queue<SimThread> ready = new ArrayDeque<>();
    private final TreeSet<Entry> entries = new TreeSet<>(Comparator.comparingLong(Entry::time)
            .thenComparing(Entry::kind)
            .thenComparingLong(Entry::rank));
    private final Map<SimThread, Entry> timers = new HashMap<>();
    private final long until;
    private long now;
    private long timerCount;

    Agenda(long until) {
        this.until = until;
    }

    long now() {
        return now;
    }

    /** Lines the thread up to run after a delay, in place of any timer that it had. */
    void runAfter(long delay, SimThread thread) {
        Entry replaced = timers.remove(thread);
        if (replaced != null) {
            entries.remove(replaced);
        }
        if (delay == 0) {
            ready.add(thread);
            return;
        }
        long time = now + Math.min(delay, Long.MAX_VALUE - now);
        Entry timer = new Entry(time, Kind.TIMER, timerCount++, thread);
        timers.put(thread, timer);
        entries.add(timer);
    }

    /** Lines a caller up for the call that has this place in the timeline. */
    void runForCall(long time, long place, SimThread caller) {
        entries.add(new Entry(Math.max(time, now), Kind.CALL, place, caller));
    }

    /** Takes the next thread, and moves the clock to its time. Null when the run is at its end. */
    SimThread advance() {
        if (!ready.isEmpty()) {
            return ready.remove();
        }
        if (entries.isEmpty() || entries.first().time() > until) {
            return null;
        }
        Entry next = entries.pollFirst();
        timers.remove(next.thread());
        now = next.time();
        return next.thread();
    }
}
