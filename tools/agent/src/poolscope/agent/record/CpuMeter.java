package poolscope.agent.record;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import poolscope.agent.names.ThreadNames;

/** Where the whole JVM's CPU time goes, against which the tasks' own can be checked. */
final class CpuMeter {
    /** Nanoseconds since {@link #begin}. {@code threads} are Java's, without the agent's own. */
    record Reading(long process, long threads, long collector, Map<String, Long> byName) {}

    private static final int MOST_NAMES = 500;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Map<String, Long> byName = new TreeMap<>();
    private Map<Long, Long> lastById = new HashMap<>();
    private long inThreads;
    private Reading first = new Reading(0, 0, 0, Map.of());

    CpuMeter() {
        if (!threads.isThreadCpuTimeSupported() || !threads.isThreadCpuTimeEnabled()) {
            throw new IllegalArgumentException("this JVM does not measure its threads' CPU time");
        }
    }

    void begin() {
        first = read();
        byName.clear();
    }

    /** Call it often, since a thread that has ended can no longer be asked. */
    Reading read() {
        Map<Long, Long> byId = new HashMap<>();
        for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
            long used = thread == null ? -1 : threads.getThreadCpuTime(thread.getThreadId());
            if (used < 0) {
                continue;
            }
            byId.put(thread.getThreadId(), used);
            long more = used - lastById.getOrDefault(thread.getThreadId(), 0L);
            String name = more > 0 ? ThreadNames.stem(thread.getThreadName()) : null;
            // DestroyJavaVM is the main thread under a new id, with all its earlier time.
            if (name != null && !name.startsWith("poolscope") && !name.equals("DestroyJavaVM")) {
                inThreads += more;
                boolean fits = byName.size() < MOST_NAMES || byName.containsKey(name);
                byName.merge(fits ? name : "other", more, Long::sum);
            }
        }
        lastById = byId;
        long collecting = 0;
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            // The cycles of a concurrent collector are mostly spent asleep.
            if (!collector.getName().endsWith("Cycles")) {
                collecting += MILLISECONDS.toNanos(Math.max(0, collector.getCollectionTime()));
            }
        }
        long process = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO)
                .toNanos();
        return new Reading(process - first.process, inThreads - first.threads,
                collecting - first.collector, byName);
    }
}
