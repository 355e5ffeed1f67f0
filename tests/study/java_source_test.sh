#!/usr/bin/env bash
# Compiles and runs the Java that tune prints, for each kind of pool, queue and policy, and asks
# the real pools for their settings.
set -euo pipefail

program=$1
tomcat=${TOMCAT_JAR:-/usr/share/java/tomcat10-embed-core.jar}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat >pools.json <<'JSON'
{"pools": {
  "array": {"corePoolSize": 2, "maximumPoolSize": 4, "keepAliveTime": "1.5s",
            "allowCoreThreadTimeOut": true, "queue": {"type": "array", "capacity": 7}},
  "linked": {"corePoolSize": 1, "keepAliveTime": "3000000001ns", "queue": {"capacity": 9},
             "rejection": "callerRuns"},
  "fair": {"corePoolSize": 0, "queue": {"type": "synchronous", "fair": true}, "rejection": "discard"},
  "priority": {"corePoolSize": 3, "queue": {"type": "priority"}, "rejection": "discardOldest"},
  "fixed": {"kind": "fixed", "corePoolSize": 5},
  "single": {"kind": "single"},
  "cached": {"kind": "cached"},
  "timer": {"kind": "scheduled", "corePoolSize": 2, "keepAliveTime": "1s", "removeOnCancel": true,
            "continuePeriodicAfterShutdown": true, "executeDelayedAfterShutdown": false},
  "web": {"kind": "tomcat", "corePoolSize": 1, "maximumPoolSize": 6, "queue": {"capacity": 3},
          "rejection": "callerRuns"},
  "1 \"web\" */": {"kind": "tomcat", "corePoolSize": 1, "rejection": "block"},
  "put": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}, "rejection": "put"},
  "line": {"corePoolSize": 1, "queue": {"capacity": 1}, "rejection": "block"},
  "ranked": {"corePoolSize": 1, "queue": "priority"},
  "blockingWeb": {"kind": "tomcat", "queue": {"capacity": 1}, "rejection": "block"},
  "block": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}, "rejection": "block"}},
 "timeline": [{"duration": 1}], "expect": {"tasks.completed": 1}}
JSON

cat >Pools.java <<JAVA
import java.util.concurrent.*;

public class Pools {
    static void show(ThreadPoolExecutor pool) {
        System.out.println(pool.getCorePoolSize() + " " + pool.getMaximumPoolSize() + " "
            + pool.getKeepAliveTime(TimeUnit.NANOSECONDS) + " " + pool.allowsCoreThreadTimeOut()
            + " " + pool.getQueue().getClass().getSimpleName() + " "
            + pool.getQueue().remainingCapacity() + " "
            + pool.getRejectedExecutionHandler().getClass().getSimpleName());
    }

    /** Has the pool's one worker wait for the latch that it returns. */
    static CountDownLatch occupy(ThreadPoolExecutor pool) {
        var release = new CountDownLatch(1);
        pool.submit(() -> release.await(1, TimeUnit.DAYS));
        return release;
    }

    /** Submits from a thread of its own, and returns once that waits. */
    static FutureTask<String> blockedCall(ThreadPoolExecutor pool, Runnable task) {
        var call = new FutureTask<>(() -> {
            try {
                pool.execute(task);
                return "accepted";
            } catch (RejectedExecutionException rejection) {
                return "rejected";
            }
        });
        var caller = new Thread(call);
        caller.start();
        while (caller.getState() != Thread.State.WAITING) Thread.yield();
        return call;
    }

    record Job(int priority, Runnable work) implements Runnable, java.util.function.IntSupplier {
        public void run() { work.run(); }
        public int getAsInt() { return priority; }
    }

    public static void main(String[] arguments) throws Exception {
$("$program" tune pools.json --vary seed=1 | sed -n '/^ThreadPoolExecutor /,$p')
        for (var pool : java.util.List.of(arrayPool, linkedPool, fairPool, priorityPool, fixedPool,
                                          singlePool, cachedPool, timerPool)) show(pool);
        System.out.println(timerPool.getRemoveOnCancelPolicy() + " "
            + timerPool.getContinueExistingPeriodicTasksAfterShutdownPolicy() + " "
            + timerPool.getExecuteExistingDelayedTasksAfterShutdownPolicy());
        System.out.println(webPool.getMaximumPoolSize() + " " + webPoolQueue.remainingCapacity()
            + " " + webPool.getRejectedExecutionHandler().getClass().getSimpleName());

        var ran = new CountDownLatch(50);
        for (int task = 0; task < 50; task++) blockPool.execute(ran::countDown);
        System.out.println(ran.await(30, TimeUnit.SECONDS));

        // Blocked callers keep their order.
        var order = new LinkedBlockingQueue<Integer>();
        var release = occupy(linePool);
        linePool.execute(() -> order.add(0));
        for (int task : new int[] {1, 2, 3, 4}) blockedCall(linePool, () -> order.add(task));
        release.countDown();
        for (int task = 0; task < 5; task++) System.out.print(order.take());
        System.out.println();

        // shutdownNow makes room. It rejects the caller of block, and strands the task of put.
        while (linePool.getActiveCount() > 0) Thread.yield();
        for (var pool : java.util.List.of(linePool, putPool)) {
            occupy(pool);
            while (!pool.getQueue().isEmpty()) Thread.yield();
            pool.execute(() -> {});
            var call = blockedCall(pool, () -> {});
            int drained = pool.shutdownNow().size();
            System.out.println(call.get() + " " + (drained + pool.getQueue().size()));
        }

        // A priority queue takes futures, the lowest first and equals in order.
        release = occupy(rankedPool);
        rankedPool.submit(new Job(1, () -> order.add(4)));
        rankedPool.submit(() -> order.add(1));
        rankedPool.execute(() -> order.add(2));
        rankedPool.submit(() -> order.add(3));
        rankedPool.execute(new Job(-1, () -> order.add(0)));
        release.countDown();
        for (int task = 0; task < 5; task++) System.out.print(order.take());
        System.out.println();
        System.exit(0);
    }
}
JAVA

diff -u - <(java -cp "$tomcat" Pools.java) <<'EXPECTED'
2 4 1500000000 true ArrayBlockingQueue 7 AbortPolicy
1 1 3000000001 false LinkedBlockingQueue 9 CallerRunsPolicy
0 1 60000000000 false SynchronousQueue 0 DiscardPolicy
3 3 60000000000 false PriorityBlockingQueue 2147483647 DiscardOldestPolicy
5 5 0 false LinkedBlockingQueue 2147483647 AbortPolicy
1 1 0 false LinkedBlockingQueue 2147483647 AbortPolicy
0 2147483647 60000000000 false SynchronousQueue 0 AbortPolicy
2 2147483647 1000000000 false DelayedWorkQueue 2147483647 AbortPolicy
true true false
6 3 CallerRunsPolicy
true
01234
rejected 1
accepted 2
01234
EXPECTED
