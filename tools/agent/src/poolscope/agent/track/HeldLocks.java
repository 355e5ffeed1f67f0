package poolscope.agent.track;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

/**
 * The locks that one thread's task holds. A request takes hundreds and most are let go at once, so
 * a hold becomes a step only when another step falls inside it, or it proves to be long.
 */
final class HeldLocks {
    private static final int MOST = 24;
    private static final long BRIEF = MICROSECONDS.toNanos(100);
    private static final long BLOCKED = MICROSECONDS.toNanos(1_000);
    /** After so many brief holds in a row, as in a tight loop, the clock is no longer read. */
    private static final int MOST_TIMED = 200;
    private static final int MOST_BRIEF_STEPS = 8;

    private static final class Held {
        Object lock;
        /** That of a monitor, and null for a Lock. */
        String site;
        Step.Kind kind;
        /** Taken again, a pool's own, or let go in the middle to wait for a condition. */
        boolean ignored;
        boolean timed;
        long askedAt;
        long gotAt;
        long blockedBefore;
        Resource watched;
        Step step;
    }

    private final Locks locks;
    private final Borrowed borrowed;
    private final Held[] held = new Held[MOST];
    private Task task;
    private int count;
    private int monitorsBeyond;
    private int briefHolds;

    HeldLocks(Locks locks, Borrowed borrowed) {
        this.borrowed = borrowed;
        this.locks = locks;
    }

    /** Forgets what is held, as a server's own locks are when it hands a request over. */
    void reset(Task next) {
        while (count > 0) {
            ignore(held[--count]);
            held[count].lock = null;
        }
        task = next;
        monitorsBeyond = 0;
        briefHolds = 0;
    }

    /** {@code park} is the step in which the thread waited for it, or null. */
    void taken(Object lock, String site, Step.Kind kind, Step park) {
        if (count == MOST) {
            monitorsBeyond += site == null ? 0 : 1;
            return;
        }
        boolean ignored = indexOf(lock) >= 0 || borrowed.isClosing();
        if (held[count] == null) {
            held[count] = new Held();
        }
        Held hold = held[count++];
        hold.lock = lock;
        hold.site = site;
        hold.kind = kind;
        hold.ignored = ignored;
        hold.step = null;
        hold.timed = !ignored && briefHolds < MOST_TIMED;
        hold.watched = ignored ? null : locks.watched(lock);
        hold.blockedBefore = task.blocked;
        if (hold.timed) {
            hold.gotAt = System.nanoTime();
            hold.askedAt = park == null ? hold.gotAt : park.at;
        }
        if (hold.watched != null && hold.timed && briefHolds < MOST_BRIEF_STEPS) {
            takenWatched(hold);
        }
    }

    private void takenWatched(Held hold) {
        if (task.virtual && hold.site != null) {
            // The wait for a monitor cannot be seen, and must not pass for CPU time.
            Step last = task.lastStep();
            long since = last == null ? task.startedAt : last.at + last.took;
            if (hold.watched.touchedAt - since > 0) {
                task.blocked = Math.max(task.blocked, hold.gotAt - task.startedAt - task.cpu());
            }
        }
        hold.watched.touchedAt = hold.gotAt;
        makeSteps(hold.gotAt);
    }

    /** Call it before adding any step. True if it added some, and so read the CPU time. */
    boolean makeSteps(long now) {
        boolean made = false;
        long before = task.cpu();
        for (int i = 0; i < count; i++) {
            Held hold = held[i];
            if (hold.step != null || hold.ignored) {
                continue;
            }
            long cpu = made ? task.cpu() : task.readCpu(now);
            if (!hold.timed) {
                hold.askedAt = now;
                hold.gotAt = now;
            }
            // Nothing has blocked the thread since, or this would have been done then.
            before = Math.max(before, cpu - (now - hold.gotAt));
            hold.step = task.add(new Step(hold.kind, hold.askedAt, before, null));
            hold.step.took = hold.gotAt - hold.askedAt;
            made = true;
        }
        return made;
    }

    void monitorExited() {
        if (monitorsBeyond > 0) {
            monitorsBeyond--;
        } else {
            release(innermost(true));
        }
    }

    void unlocked(Object lock) {
        release(indexOf(lock));
    }

    private void release(int index) {
        if (index < 0) {
            return;
        }
        Held hold = held[index];
        if (!hold.ignored && (hold.timed || hold.step != null)) {
            long now = System.nanoTime();
            boolean isLong = now - hold.gotAt >= BRIEF;
            briefHolds = isLong ? 0 : briefHolds + 1;
            if (isLong || hold.step != null) {
                addRelease(hold, now, isLong);
            }
        }
        hold.lock = null;
        System.arraycopy(held, index + 1, held, index, --count - index);
        held[count] = hold;
    }

    private void addRelease(Held hold, long now, boolean isLong) {
        Resource resource = hold.watched != null || !isLong ? hold.watched
                : locks.resolve(hold.lock, hold.site, task.request, borrowed.hasConnection());
        if (resource == null) {
            ignore(hold);
            return;
        }
        long cpu = makeSteps(now) ? task.cpu() : task.readCpu(now);
        hold.step.subject = resource;
        task.add(new Step(Step.Kind.RELEASE, now, cpu, resource));
        resource.touchedAt = now;
        if (isLong && hold.kind == Step.Kind.HOLD) {
            locks.noteLongHold(resource, task.blocked - hold.blockedBefore >= BLOCKED);
        }
    }

    /** A lock that guards a condition is no limit: it is free while the thread waits. */
    void conditionAwaited() {
        int index = innermost(false);
        if (index >= 0) {
            waitsOn(held[index].lock);
        }
    }

    void waitsOn(Object lock) {
        for (int i = 0; i < count; i++) {
            if (held[i].lock == lock) {
                ignore(held[i]);
            }
        }
    }

    private void ignore(Held hold) {
        hold.ignored = true;
        if (hold.step != null) {
            task.remove(hold.step);
            hold.step = null;
        }
    }

    private int indexOf(Object lock) {
        int index = count - 1;
        while (index >= 0 && held[index].lock != lock) {
            index--;
        }
        return index;
    }

    private int innermost(boolean monitor) {
        int index = count - 1;
        while (index >= 0 && (held[index].site != null) != monitor) {
            index--;
        }
        return index;
    }
}
