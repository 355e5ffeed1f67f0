package poolscope.agent.track;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.Map;

/** Carries a task from one thread to another, by the identity of what is handed over. */
final class Pending {
    private static final int STRIPES = 16;
    private static final int MOST_IN_A_STRIPE = 4_096;
    /** What has not been taken by then was cancelled or discarded. */
    private static final long OLDEST = SECONDS.toNanos(60);

    /** Its own lock guards it. One Runnable may be in a queue many times over. */
    private static final class Stripe {
        final Map<Object, ArrayDeque<Task>> tasks = new IdentityHashMap<>();
        int size;
    }

    private final Stripe[] stripes = new Stripe[STRIPES];

    Pending() {
        for (int i = 0; i < STRIPES; i++) {
            stripes[i] = new Stripe();
        }
    }

    /** False if it is full. */
    boolean put(Object key, Task task) {
        Stripe stripe = stripeOf(key);
        synchronized (stripe) {
            if (stripe.size == MOST_IN_A_STRIPE) {
                return false;
            }
            ArrayDeque<Task> same = stripe.tasks.get(key);
            if (same == null) {
                same = new ArrayDeque<>(1);
                stripe.tasks.put(key, same);
            }
            stripe.size++;
            return same.add(task);
        }
    }

    /** The oldest of that key's or the newest, or null. */
    Task take(Object key, boolean oldest) {
        Stripe stripe = stripeOf(key);
        synchronized (stripe) {
            ArrayDeque<Task> same = stripe.tasks.get(key);
            if (same == null) {
                return null;
            }
            if (same.size() == 1) {
                stripe.tasks.remove(key);
            }
            stripe.size--;
            return oldest ? same.pollFirst() : same.pollLast();
        }
    }

    void sweep(long now) {
        for (Stripe stripe : stripes) {
            synchronized (stripe) {
                for (var each = stripe.tasks.values().iterator(); each.hasNext();) {
                    ArrayDeque<Task> same = each.next();
                    while (!same.isEmpty() && now - same.peekFirst().submittedAt > OLDEST) {
                        same.pollFirst();
                        stripe.size--;
                    }
                    if (same.isEmpty()) {
                        each.remove();
                    }
                }
            }
        }
    }

    private Stripe stripeOf(Object key) {
        return stripes[(System.identityHashCode(key) >> 16) % STRIPES];
    }
}
