package poolscope.agent.track;

import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import poolscope.agent.names.Caller;

/**
 * One lock, semaphore or queue of things to borrow; or, with no object, all the others that a place
 * in the code takes.
 */
final class Resource implements Described {
    private final Locks.Site site;
    /** The code that first took it, or null for one of its own monitors. */
    private final Caller caller;
    private final WeakReference<Object> object;
    private final boolean semaphore;

    private String name;

    /** When it was last taken or released, once it is watched. */
    volatile long touchedAt;
    /** Not exact, since threads race for it. */
    int longHolds;

    // A semaphore's. Its own lock guards them.
    private int held;
    private int permits;
    private int mostFree;
    private Long timeout;
    private boolean outlivesTasks;

    Resource(Locks.Site site, Caller caller, Object object, boolean semaphore) {
        this.site = site;
        this.caller = caller;
        this.object = object == null ? null : new WeakReference<>(object);
        this.semaphore = semaphore;
    }

    boolean is(Object other) {
        return object != null && object.refersTo(other);
    }

    boolean isOne() {
        return object != null;
    }

    Locks.Site site() {
        return site;
    }

    /** A semaphore does not know its own size, but that is at least what is free and held. */
    synchronized void acquired(Object source, long taken, Long patience) {
        int free = source instanceof Semaphore counted ? counted.availablePermits()
                : ((Collection<?>) source).size();
        held++;
        mostFree = Math.max(mostFree, (int) (free / taken));
        permits = Math.max(permits, (int) (free / taken) + held);
        timeout = patience == null ? null : patience / 1_000;
    }

    synchronized void releasing(boolean byItsTask) {
        held--;
        outlivesTasks |= !byItsTask;
    }

    @Override
    public String noun() {
        return "resource";
    }

    @Override
    public Map<String, Object> describe() {
        if (name == null) {
            name = caller == null ? site.name() : caller.name("Lock;", "Semaphore;", "Queue;",
                    "Deque;", "Map;", "Hashtable;", "List;", "Set;");
        }
        Map<String, Object> description = new LinkedHashMap<>();
        description.put("name", name);
        description.put("site", site.place());
        description.put("kind", semaphore ? "semaphore" : "lock");
        description.put("many", isOne() ? null : 1);
        synchronized (this) {
            // What another task has released would be counted as both free and held.
            description.put("permits", !semaphore ? null : outlivesTasks ? mostFree + 1 : permits);
            description.put("timeout", timeout);
        }
        return description;
    }
}
