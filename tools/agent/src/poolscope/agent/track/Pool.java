package poolscope.agent.track;

import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import poolscope.agent.names.Caller;
import poolscope.agent.names.Reflect;
import poolscope.agent.names.TaskNames;
import poolscope.agent.names.ThreadNames;

/** An executor, or else the threads of one name that run tasks without one. */
final class Pool implements Described {
    private final WeakReference<Object> executor;
    private final boolean reportsEnds;
    /** Only the JDK's own work runs on it. */
    volatile boolean internal;
    volatile String threadStem;
    volatile boolean hasSubmitter;
    /** Null if only the JDK's own code was on its stack. */
    volatile Caller submitter;
    volatile Object connector;
    volatile boolean callersHelp;

    // With no executor:
    volatile boolean virtual;
    volatile boolean threadForEachTask;
    volatile boolean hasServed;
    volatile boolean hasChildren;
    final AtomicInteger threads = new AtomicInteger();

    private String name;
    private Map<String, Object> settings = Map.of("kind", "threadPerTask");

    Pool(Object executor) {
        this.executor = executor == null ? null : new WeakReference<>(executor);
        reportsEnds = executor instanceof ExecutorService;
        if (executor != null) {
            // It may be gone by the time that it is written.
            settings = settingsOf(executor);
        }
    }

    boolean is(Object other) {
        return executor != null && executor.get() == other;
    }

    boolean isGone() {
        return !(executor.get() instanceof ExecutorService service) || service.isShutdown();
    }

    boolean hasExecutor() {
        return executor != null;
    }

    /** Whether a hook will say when each of its tasks is over. */
    boolean reportsEnds() {
        return reportsEnds || virtual;
    }

    @Override
    public String noun() {
        return "pool";
    }

    @Override
    public Map<String, Object> describe() {
        Object live = executor == null ? null : executor.get();
        if (callersHelp) {
            settings = Map.of("kind", "forks", "max", ForkJoinPool.getCommonPoolParallelism());
        } else if (live != null) {
            settings = settingsOf(live);
        } else if (virtual) {
            settings = Map.of("kind", "virtual", "max", Integer.getInteger(
                    "jdk.virtualThreadScheduler.parallelism",
                    Runtime.getRuntime().availableProcessors()));
        } else if (executor == null) {
            settings = threadForEachTask ? Map.of("kind", "threadPerTask")
                    : Map.of("kind", "unknown", "max", threads.get());
        }
        Map<String, Object> description = new LinkedHashMap<>();
        description.put("name", name());
        description.putAll(new TreeMap<>(settings));
        description.put("maxConnections", connectorSetting("maxConnections"));
        description.put("acceptCount", connectorSetting("acceptCount"));
        return description;
    }

    private String name() {
        String stem = threadStem == null ? "threads" : threadStem;
        if (stem.matches("qtp[0-9]+")) {
            return "jetty";
        }
        if (!ThreadNames.isDefault(stem)) {
            return stem;
        }
        // A server's own code would give it a name that its owner does not know.
        if (hasServed || submitter == null) {
            return hasServed ? "http" : stem;
        }
        if (name == null) {
            name = submitter.name("Executor", "Pool");
        }
        return name;
    }

    private Object connectorSetting(String key) {
        return Reflect.call(connector, "getProperty", key) instanceof Integer value && value > 0
                ? value : null;
    }

    private static Map<String, Object> settingsOf(Object executor) {
        Map<String, Object> found = new LinkedHashMap<>();
        if (executor instanceof ForkJoinPool pool) {
            found.put("kind", "forkJoin");
            found.put("max", pool.getParallelism());
        } else if (Reflect.call(executor, "getQueue") instanceof BlockingQueue<?> queue) {
            found.put("kind", executor instanceof ScheduledThreadPoolExecutor ? "scheduled"
                    : Reflect.isA(queue.getClass(), "org.apache.tomcat.util.threads.TaskQueue")
                            ? "tomcat" : "executor");
            found.put("core", Reflect.number(executor, "getCorePoolSize"));
            found.put("max", Reflect.number(executor, "getMaximumPoolSize"));
            found.put("queue", TaskNames.shortName(queue.getClass().getName()));
            found.put("capacity", capacityOf(queue));
            if (executor instanceof ThreadPoolExecutor pool) {
                found.put("keepAlive", pool.getKeepAliveTime(TimeUnit.MICROSECONDS));
                found.put("coreTimeOut", pool.allowsCoreThreadTimeOut() ? 1 : null);
                Class<?> handler = pool.getRejectedExecutionHandler().getClass();
                found.put("rejection", TaskNames.shortName(handler.getName()));
            }
        } else {
            Long max = Reflect.number(executor, "getMaxThreads");
            found.put("kind", max == null ? "threadPerTask" : "jetty");
            found.put("core", Reflect.number(executor, "getMinThreads"));
            // Its acceptors and selectors take theirs for good.
            Long leased = Reflect.number(Reflect.call(executor, "getThreadPoolBudget"),
                    "getLeasedThreads");
            Long reserved = Reflect.number(executor, "getMaxReservedThreads");
            found.put("max", max == null || leased == null ? max
                    : (Long) Math.max(1, max - leased + (reserved == null ? 0 : reserved)));
        }
        return found;
    }

    /** Null if it is unbounded. */
    static Long capacityOf(BlockingQueue<?> queue) {
        long capacity = Reflect.field(queue, "capacity") instanceof Integer exact ? exact
                : Reflect.field(queue, "items") instanceof Object[] items ? items.length
                : (long) queue.remainingCapacity() + queue.size();
        return capacity >= Integer.MAX_VALUE ? null : capacity;
    }
}
