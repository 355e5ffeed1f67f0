package poolscope.agent.track;

import java.util.ArrayList;
import java.util.List;

/**
 * What one thread's task has taken from blocking queues. If it puts the same object back, the queue
 * is a pool of them, and counts as a semaphore. Otherwise it carried a message, and leaves no step.
 */
final class Queued {
    private static final int MOST = 4;

    /**
     * @param pool null if the queue is not yet known to be one
     * @param park the step in which the thread waited for the element, or null
     */
    private record Taken(Object queue, Object element, Long patience, Resource pool, Step park,
            Step hold) {}

    private final Locks locks;
    private final Activity activity;
    private final List<Taken> taken = new ArrayList<>();
    private Task task;

    Queued(Locks locks, Activity activity) {
        this.locks = locks;
        this.activity = activity;
    }

    void reset(Task next) {
        while (!taken.isEmpty()) {
            forgetOldest();
        }
        task = next;
    }

    /** The element is null if the wait for one timed out. */
    void took(Object queue, Object element, Long patience) {
        if (element == null) {
            return;
        }
        if (taken.size() == MOST) {
            forgetOldest();
        }
        Resource pool = locks.known(queue);
        if (pool != null) {
            pool.acquired(queue, 1, patience);
        }
        Step park = activity.lastWaitForACondition();
        taken.add(new Taken(queue, element, patience, pool, park,
                activity.add(Step.Kind.HOLD, null, System.nanoTime())));
    }

    void put(Object queue, Object element) {
        for (int i = 0; i < taken.size(); i++) {
            if (taken.get(i).queue == queue && taken.get(i).element == element) {
                giveBack(taken.remove(i));
                return;
            }
        }
    }

    private void giveBack(Taken back) {
        Resource pool = back.pool != null ? back.pool
                : locks.resolve(back.queue, null, task.request, false);
        if (pool == null) {
            return;
        }
        if (back.pool == null) {
            pool.acquired(back.queue, 1, back.patience);
        }
        pool.releasing(true);
        if (back.park != null) {
            task.remove(back.park);
        }
        back.hold.subject = pool;
        activity.add(Step.Kind.RELEASE, pool, System.nanoTime());
    }

    private void forgetOldest() {
        Taken oldest = taken.remove(0);
        task.remove(oldest.hold);
        if (oldest.pool != null) {
            oldest.pool.releasing(true);
        }
    }
}
