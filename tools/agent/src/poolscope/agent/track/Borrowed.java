package poolscope.agent.track;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;

/** The connections and the permits of semaphores that one thread's task holds. */
final class Borrowed {
    private static final int MOST = 32;

    private final Session session;
    private final Activity activity;
    private final List<Step> held = new ArrayList<>();
    private Task task;

    /** For each getConnection() that is under way, its pool or null. They wrap each other. */
    private final List<Connections> lenders = new ArrayList<>();
    private Step borrowing;
    private int borrowingDepth;

    private Step closing;
    private int closeDepth;
    private Long patience;

    Borrowed(Session session, Activity activity) {
        this.session = session;
        this.activity = activity;
    }

    /** A connection that was never closed counts as held to the task's end. */
    void reset(Task next) {
        for (Step hold : held) {
            if (hold.subject instanceof Resource semaphore) {
                semaphore.releasing(false);
            }
        }
        held.clear();
        lenders.clear();
        borrowing = null;
        closing = null;
        patience = null;
        task = next;
    }

    boolean isBorrowing() {
        return borrowing != null;
    }

    /** The locks that are taken meanwhile are the pool's own. */
    boolean isClosing() {
        return closing != null;
    }

    boolean hasConnection() {
        for (int i = 0; i < held.size(); i++) {
            if (held.get(i).subject instanceof Connections lender && lender.isDataSource) {
                return true;
            }
        }
        return false;
    }

    void borrow(Object source, Object route) {
        Connections lender = session.lenders.of(source, route);
        lenders.add(lender);
        if (lender != null && activity.isRecording()) {
            borrowing = activity.add(Step.Kind.HOLD, null, System.nanoTime());
            borrowingDepth = lenders.size();
        }
    }

    /** The connection is null if getConnection() threw. */
    void borrowed(Object connection) {
        if (lenders.isEmpty()) {
            return;
        }
        boolean outermost = lenders.size() == borrowingDepth;
        Connections lender = lenders.remove(lenders.size() - 1);
        if (borrowing == null) {
            return;
        }
        // The innermost DataSource that has a limit is the pool. It may wrap a driver's own.
        if (lender != null && connection != null && !(borrowing.subject instanceof Connections inner
                && inner.hasLimit && (inner.isDataSource || !lender.hasLimit))) {
            borrowing.subject = lender;
            borrowing.thing = connection;
        }
        if (outermost) {
            int next = task.steps.lastIndexOf(borrowing) + 1;
            borrowing.took = (next > 0 && next < task.steps.size() ? task.steps.get(next).at
                    : System.nanoTime()) - borrowing.at;
            if (connection != null && held.size() < MOST) {
                held.add(borrowing);
            } else {
                borrowing.subject = null;
            }
            borrowing = null;
        }
    }

    void close(Object connection) {
        if (closing == null) {
            closing = take(connection);
            closeDepth = 0;
        }
        closeDepth++;
    }

    void closed() {
        if (closing != null && --closeDepth == 0) {
            activity.add(Step.Kind.RELEASE, closing.subject, System.nanoTime());
            closing = null;
        }
    }

    void patience(long nanos) {
        patience = nanos;
    }

    /** That of the attempt that has just ended, or null if it would have waited for ever. */
    Long takePatience() {
        Long timeout = patience;
        patience = null;
        return timeout;
    }

    /** No permits were taken if the attempt failed. */
    void acquired(Semaphore semaphore, Object blocker, long permits) {
        Step park = activity.takeParkOn(blocker);
        Long timeout = takePatience();
        Resource resource = permits <= 0 || held.size() == MOST ? null
                : session.locks.resolve(semaphore, null, task.request, hasConnection());
        if (resource == null) {
            return;
        }
        resource.acquired(semaphore, permits, timeout);
        Step hold = park == null ? activity.add(Step.Kind.HOLD, resource, System.nanoTime())
                : task.add(new Step(Step.Kind.HOLD, park.at, park.cpu, resource));
        hold.took = park == null ? 0 : park.took;
        hold.thing = semaphore;
        held.add(hold);
    }

    void release(Object semaphore) {
        Step hold = take(semaphore);
        if (hold != null) {
            ((Resource) hold.subject).releasing(true);
            activity.add(Step.Kind.RELEASE, hold.subject, System.nanoTime());
        }
    }

    private Step take(Object thing) {
        for (int i = held.size() - 1; i >= 0; i--) {
            if (held.get(i).thing == thing) {
                held.get(i).thing = null;
                return held.remove(i);
            }
        }
        return null;
    }
}
