package poolscope.agent.track;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import poolscope.agent.names.Caller;
import poolscope.agent.names.ThreadNames;

/** The pools that have been seen. */
final class Pools {
    private static final int MOST = 250;
    /** Code that submits to more executors than this makes one for each request. */
    private static final int MOST_OF_ONE_CALLER = 16;
    private static final Class<?> VIRTUAL_THREAD = virtualThreadClass();

    /** By the executor's identity hash. */
    private final Map<Integer, Pool> ofExecutors = new ConcurrentHashMap<>();
    private final Map<String, Pool> ofThreads = new ConcurrentHashMap<>();
    private final Map<String, List<Pool>> byCaller = new ConcurrentHashMap<>();
    private final Set<String> stems = ConcurrentHashMap.newKeySet();
    private final Pool shortLived = new Pool(null);

    /**
     * The common pool, for what a thread outside it forks, as in a parallel stream. That thread runs
     * such a task itself unless a worker has taken it, so these never queue as others there do.
     */
    final Pool forks = new Pool(ForkJoinPool.commonPool());

    /** The name of the threads that carry virtual ones, once one has. */
    volatile String carrierStem = "";

    Pools() {
        shortLived.threadStem = "short-lived executors";
        shortLived.threadForEachTask = true;
        forks.threadStem = "parallelStreams";
        forks.callersHelp = true;
    }

    private static Class<?> virtualThreadClass() {
        try {
            return Class.forName("java.lang.BaseVirtualThread", false, null);
        } catch (ClassNotFoundException olderJava) {
            return Void.class;
        }
    }

    static boolean isVirtual(Thread thread) {
        return VIRTUAL_THREAD.isInstance(thread);
    }

    /** A hook must not block in the scheduler of virtual threads, so it is left alone. */
    static boolean carriesVirtualThreads(Object executor) {
        return executor instanceof ForkJoinPool pool
                && pool.getFactory().getClass().getName().startsWith("java.lang.VirtualThread");
    }

    /** For a worker. An executor that no one was seen to submit to is as old as the service. */
    Pool of(Object executor) {
        Pool pool = ofExecutors.get(System.identityHashCode(executor));
        return pool != null && pool.is(executor) ? pool : register(executor);
    }

    /** For a submitter, whose code may give the pool its name. */
    Pool submittedTo(Object executor) {
        Pool pool = ofExecutors.get(System.identityHashCode(executor));
        if (pool != null && pool.is(executor) && (pool.hasSubmitter || !needsName(pool))) {
            return pool;
        }
        Caller caller = Caller.ofPool();
        boolean isNew = pool == null && caller != null;
        if (isNew && makesItsOwn(byCaller.getOrDefault(caller.key(), List.of()))) {
            return shortLived;
        }
        pool = of(executor);
        if (pool != shortLived) {
            if (isNew) {
                byCaller.putIfAbsent(caller.key(), new CopyOnWriteArrayList<>());
                byCaller.get(caller.key()).add(pool);
            }
            pool.submitter = caller;
            pool.hasSubmitter = true;
        }
        return pool;
    }

    private static boolean makesItsOwn(List<Pool> earlier) {
        for (Pool pool : earlier) {
            if (pool.isGone()) {
                return true;
            }
        }
        return earlier.size() >= MOST_OF_ONE_CALLER;
    }

    private static boolean needsName(Pool pool) {
        return pool.threadStem == null || ThreadNames.isDefault(pool.threadStem);
    }

    private Pool register(Object executor) {
        if (ofExecutors.size() >= MOST) {
            return shortLived;
        }
        Pool pool = new Pool(executor);
        if (executor == ForkJoinPool.commonPool()) {
            pool.threadStem = "commonPool";
        }
        Pool earlier = ofExecutors.putIfAbsent(System.identityHashCode(executor), pool);
        return earlier == null ? pool : earlier.is(executor) ? earlier : shortLived;
    }

    /** For a thread that belongs to no executor. */
    Pool ofThread(Thread thread) {
        boolean virtual = isVirtual(thread);
        // All virtual threads share the same carriers.
        String stem = virtual ? "virtual" : ThreadNames.stem(thread.getName());
        Pool pool = ofThreads.get(stem);
        if (pool == null && ofThreads.size() < MOST) {
            pool = new Pool(null);
            pool.threadStem = stem;
            pool.virtual = virtual;
            ofThreads.putIfAbsent(stem, pool);
        }
        return ofThreads.getOrDefault(stem, shortLived);
    }

    /** Call it once for each thread and pool. */
    void noteWorker(Pool pool, Thread thread) {
        pool.threads.incrementAndGet();
        if (pool.virtual) {
            return;
        }
        String stem = ThreadNames.stem(thread.getName());
        if (pool.threadStem == null) {
            pool.internal = stem.startsWith("HttpClient-") || stem.startsWith("VirtualThread-");
            pool.threadStem = stem;
        }
        if (stems.size() < 2 * MOST && pool.hasExecutor() && !pool.internal) {
            stems.add(stem);
        }
    }

    boolean hasRunTasks(String stem) {
        Pool plain = ofThreads.get(stem);
        return stems.contains(stem) || stem.equals(carrierStem)
                || plain != null && (plain.hasServed || plain.hasChildren);
    }

    /** The executors, without those of the JDK's own. */
    List<Pool> all() {
        List<Pool> all = new ArrayList<>(ofExecutors.values());
        all.removeIf(pool -> pool.internal);
        return all;
    }
}
