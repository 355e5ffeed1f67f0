package poolscope.agent.track;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import poolscope.agent.names.Caller;
import poolscope.agent.names.Reflect;
import poolscope.agent.names.TaskNames;

/**
 * Tells apart the locks and semaphores that were held for long. The first few that a place in the
 * code takes are each a Resource, as are those that a second request takes too. Whether one is a
 * limit that all share is for the reader of the recording to say.
 */
final class Locks {
    private static final int MOST = 2_000;
    private static final int FIRST_OF_A_SITE = 4;
    private static final int MOST_OF_A_SITE = 32;
    private static final int MOST_WATCHED = 32;
    private static final int LONG_HOLDS_TO_WATCH = 3;
    private static final int SIGHTINGS = 4_096;
    /** After so many, the stack is walked only for a job, or a lock that is seen again. */
    private static final int FREE_WALKS = 500;

    /** A place in the code that takes locks. */
    static final class Site {
        private final String key;
        private final boolean ofTheJdk;
        private final boolean ofADriver;
        private final Resource others;
        private final AtomicInteger objects = new AtomicInteger();
        private int watched;

        Site(String key, Caller caller, boolean ofADriver, boolean semaphore) {
            this.key = key;
            this.ofADriver = ofADriver;
            ofTheJdk = caller != null && Reflect.isOfTheJdk(caller.type());
            others = new Resource(this, null, null, semaphore);
        }

        /** The name, with the line if that is what tells it apart. */
        String place() {
            return key.contains(":") ? name() + key.substring(key.indexOf(':')) : name();
        }

        String name() {
            String[] parts = key.split("#", 2);
            return TaskNames.ofMember(parts[0], parts[1].split(":", 2)[0]);
        }
    }

    private record Sighting(int object, int request, Site site) {}

    private final Map<String, Site> sites = new ConcurrentHashMap<>();
    /** By the object's identity hash. */
    private final Map<Integer, Resource> known = new ConcurrentHashMap<>();
    /** A cache: threads race for its slots, and any of them may win. */
    private final Sighting[] sightings = new Sighting[SIGHTINGS];
    private final CopyOnWriteArraySet<String> driverPackages = new CopyOnWriteArraySet<>();
    private final AtomicInteger walks = new AtomicInteger();
    private volatile Resource[] watched = {};

    /** "com.mysql.cj.jdbc.Driver" has its code in "com.mysql.cj.". */
    void noteDriver(String className) {
        int jdbc = className.indexOf(".jdbc");
        int end = jdbc >= 0 ? jdbc : className.lastIndexOf('.');
        if (end > 0) {
            driverPackages.add(className.substring(0, end + 1));
        }
    }

    /** A lock that is often held for long. Every hold of such a one counts, however brief. */
    Resource watched(Object lock) {
        for (Resource resource : watched) {
            if (resource.is(lock)) {
                return resource;
            }
        }
        return null;
    }

    /** Null if it has not been resolved. */
    Resource known(Object lock) {
        Resource resource = known.get(System.identityHashCode(lock));
        return resource != null && resource.is(lock) ? resource : null;
    }

    synchronized void watchNone() {
        for (Resource resource : watched) {
            resource.longHolds = 0;
            resource.site().watched = 0;
        }
        watched = new Resource[0];
    }

    void noteLongHold(Resource resource, boolean blocked) {
        if (resource.isOne() && resource.longHolds < LONG_HOLDS_TO_WATCH) {
            resource.longHolds += blocked ? LONG_HOLDS_TO_WATCH : 1;
            if (resource.longHolds >= LONG_HOLDS_TO_WATCH) {
                watch(resource);
            }
        }
    }

    private synchronized void watch(Resource resource) {
        if (watched.length < MOST_WATCHED && resource.site().watched++ < FIRST_OF_A_SITE) {
            Resource[] more = Arrays.copyOf(watched, watched.length + 1);
            more[watched.length] = resource;
            watched = more;
        }
    }

    /**
     * Null for one of the JDK's own, or one that guards a borrowed connection.
     *
     * @param block the place of a synchronized block, or null if the stack has to say
     */
    Resource resolve(Object lock, String block, Request request, boolean hasConnection) {
        // A synchronized collection goes by the code that uses it.
        String siteKey = block == null || block.startsWith("java.") ? null : block;
        boolean counted =
                block == null && (lock instanceof Semaphore || lock instanceof BlockingQueue);
        Site site = siteKey == null ? null : site(siteKey, null, false);
        if (site != null && site.ofADriver && hasConnection) {
            return null;
        }
        int hash = System.identityHashCode(lock);
        Resource resource = known(lock);
        if (resource != null) {
            return resource.site().ofADriver && hasConnection ? null : resource;
        }
        int requestHash = System.identityHashCode(request);
        Sighting earlier = sightings[hash % SIGHTINGS];
        boolean seen = earlier != null && earlier.object == hash;
        boolean shared = seen && earlier.request != requestHash;
        if (site == null && seen) {
            site = earlier.site;
        }
        if (site == null && (shared || request.period != 0 || walks.get() < FREE_WALKS)) {
            walks.addAndGet(shared || request.period != 0 ? 0 : 1);
            Caller caller = callerOf(lock);
            site = caller == null ? null : site(caller.key(), caller, counted);
        }
        sightings[hash % SIGHTINGS] = new Sighting(hash, requestHash, site);
        if (site == null || site.ofTheJdk || site.ofADriver && hasConnection) {
            return null;
        }
        if (known.size() >= MOST
                || site.objects.get() >= (shared ? MOST_OF_A_SITE : FIRST_OF_A_SITE)) {
            return site.others;
        }
        site.objects.incrementAndGet();
        known.putIfAbsent(hash,
                new Resource(site, siteKey == null ? callerOf(lock) : null, lock, counted));
        resource = known(lock);
        return resource != null ? resource : site.others;
    }

    private static Caller callerOf(Object lock) {
        return lock instanceof Collection || lock instanceof Map ? Caller.ofPool()
                : Caller.ofLock();
    }

    private Site site(String key, Caller caller, boolean semaphore) {
        Site site = sites.get(key);
        if (site != null || sites.size() >= MOST) {
            return site;
        }
        boolean ofADriver = false;
        for (String prefix : driverPackages) {
            ofADriver |= key.startsWith(prefix);
        }
        sites.putIfAbsent(key, new Site(key, caller, ofADriver, semaphore));
        return sites.get(key);
    }
}
