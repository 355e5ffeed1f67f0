package poolscope.agent.weave;

import static poolscope.agent.weave.Probe.Value.FIRST;
import static poolscope.agent.weave.Probe.Value.NOTHING;
import static poolscope.agent.weave.Probe.Value.RESULT;
import static poolscope.agent.weave.Probe.Value.SECOND;
import static poolscope.agent.weave.Probe.Value.SYNC;
import static poolscope.agent.weave.Probe.Value.THIRD;
import static poolscope.agent.weave.Probe.Value.THIS;
import static poolscope.agent.weave.Probe.after;
import static poolscope.agent.weave.Probe.around;
import static poolscope.agent.weave.Probe.before;
import static poolscope.agent.weave.Probe.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import poolscope.agent.track.Event;

/** Every method that is watched. One that a version of Java or a library lacks is passed over. */
final class Probes {
    static final Probe GET_CONNECTION = new Probe(
            List.of("getConnection()L", "getConnection(Ljava/lang/String;Ljava/lang/String;)L"),
            report(Event.BORROW, THIS), report(Event.BORROWED, NOTHING, RESULT), Event.BORROWED);
    static final Probe CLOSE_CONNECTION =
            around(report(Event.CLOSE, THIS), Event.CLOSED, "close()V");

    private static final String CONCURRENT = "java/util/concurrent/";
    private static final String LOCKS = CONCURRENT + "locks/";
    private static final Map<String, List<Probe>> BY_CLASS = new HashMap<>();

    static {
        addPools();
        addFutures();
        addLocks();
        addQueues();
        addWaits();
        addServers();
        addOtherPools();
    }

    private Probes() {}

    static List<Probe> of(String className) {
        return BY_CLASS.getOrDefault(className, List.of());
    }

    /** Those of the JDK's classes that sleep, wait or lock in the application's name. */
    static boolean waitsForItsCaller(String className) {
        return className.equals(CONCURRENT + "TimeUnit") || locksAroundFunctions(className);
    }

    /** Only their methods that take a function, such as computeIfAbsent, can hold a lock long. */
    static boolean locksAroundFunctions(String className) {
        return className.equals("java/util/Collections$SynchronizedMap")
                || className.equals("java/util/Collections$SynchronizedCollection")
                || className.equals("java/util/Hashtable");
    }

    private static void add(String className, Probe... probes) {
        BY_CLASS.put(className, List.of(probes));
    }

    private static void addPools() {
        // A worker that is older than the agent stays in the old runWorker, but calls getTask anew.
        Probe[] executor = {
            before(report(Event.SUBMIT, THIS, FIRST), "execute(Ljava/lang/Runnable;)"),
            before(report(Event.REJECT, FIRST), "reject("),
            before(report(Event.WORKER_START, THIS, FIRST), "runWorker("),
            before(report(Event.WORKER_IDLE), "getTask(", "processWorkerExit("),
            after(report(Event.WORKER_TOOK, THIS, RESULT), "getTask("),
        };
        add(CONCURRENT + "ThreadPoolExecutor", executor);
        add("org/apache/tomcat/util/threads/ThreadPoolExecutor", executor);
        add(CONCURRENT + "ScheduledThreadPoolExecutor",
                before(report(Event.SCHEDULE, THIS, FIRST), "delayedExecute("));
        add(CONCURRENT + "ForkJoinPool",
                before(report(Event.SUBMIT, THIS, FIRST), "externalSubmit("),
                before(report(Event.SUBMIT, THIS, SECOND),
                        "poolSubmit(ZLjava/util/concurrent/ForkJoinTask;)"));
        add(CONCURRENT + "ForkJoinTask",
                before(report(Event.FORK, THIS), "fork("),
                around(report(Event.FORK_JOIN_RUN, THIS), Event.FORK_JOIN_RAN, "doExec("),
                after(report(Event.AWAITED, THIS), "join(", "get(", "invoke(", "invokeAll("));
        Probe start = before(report(Event.THREAD_START, THIS),
                "start(Ljdk/internal/vm/ThreadContainer;)");
        add("java/lang/VirtualThread", start, around(report(Event.SLEEP), Event.RESUME, "sleep"));
        add("java/lang/Thread", start, before(report(Event.THREAD_START, THIS), "start()"),
                around(report(Event.THREAD_RUN), Event.THREAD_RAN,
                        Runtime.version().feature() < 21 ? "run()" : "runWith("),
                around(report(Event.PARK), Event.RESUME, "join(J)"));
    }

    private static void addFutures() {
        add(CONCURRENT + "FutureTask", after(report(Event.AWAITED, THIS), "get("));
        add(CONCURRENT + "AbstractExecutorService", after(report(Event.AWAITED), "invokeAll("));
        add(CONCURRENT + "ThreadPerTaskExecutor", after(report(Event.AWAITED), "invokeAll("));
        add(CONCURRENT + "CountDownLatch", after(report(Event.AWAITED), "await("));
        add(CONCURRENT + "ExecutorCompletionService", after(report(Event.AWAITED), "take("));
        add(CONCURRENT + "CompletableFuture", after(report(Event.AWAITED), "get(", "join("));
        add(CONCURRENT + "CompletableFuture$UniCompletion",
                after(report(Event.STAGE, THIS, FIRST), "<init>(Ljava/util/concurrent/Executor;"),
                around(report(Event.STAGE_FIRE, THIS), Event.STAGE_FIRED, "claim("));
    }

    private static void addLocks() {
        String[] locking = {"lock()", "lockInterruptibly()", "tryLock("};
        Probe unlock = after(report(Event.UNLOCKED, SYNC), "unlock()");
        add(LOCKS + "ReentrantLock", after(report(Event.LOCKED, SYNC), locking), unlock);
        add(LOCKS + "ReentrantReadWriteLock$WriteLock",
                after(report(Event.LOCKED, SYNC), locking), unlock);
        add(LOCKS + "ReentrantReadWriteLock$ReadLock",
                after(report(Event.READ_LOCKED, SYNC), locking), unlock);
        add(LOCKS + "StampedLock",
                after(report(Event.LOCKED, THIS), "writeLock()", "writeLockInterruptibly()"),
                after(report(Event.READ_LOCKED, THIS), "readLock()", "readLockInterruptibly()"),
                after(report(Event.UNLOCKED, THIS), "unlockWrite(", "unlockRead(",
                        "unstampedUnlock"));
        add(LOCKS + "AbstractQueuedSynchronizer$ConditionObject",
                before(report(Event.CONDITION_AWAIT), "await"));
        add(CONCURRENT + "Semaphore",
                before(report(Event.PATIENCE), "tryAcquire()", "tryAcquire(I)"),
                before(report(Event.PATIENCE, SECOND, NOTHING, FIRST), "tryAcquire(J"),
                before(report(Event.PATIENCE, THIRD, NOTHING, SECOND), "tryAcquire(IJ"),
                after(report(Event.ACQUIRED, THIS, SYNC),
                        "acquire()", "acquireUninterruptibly()", "tryAcquire()", "tryAcquire(J"),
                after(report(Event.ACQUIRED, THIS, SYNC, FIRST),
                        "acquire(I", "acquireUninterruptibly(I", "tryAcquire(I"),
                before(report(Event.RELEASE, THIS), "release("));
    }

    /** A poll that cannot wait is no limit: its caller makes what it does not get. */
    private static void addQueues() {
        Probe patience = before(report(Event.PATIENCE, SECOND, NOTHING, FIRST),
                "poll(J", "pollFirst(J", "pollLast(J");
        Probe[] queue = {patience, after(report(Event.TOOK, THIS, RESULT), "take(", "poll(J"),
            before(report(Event.PUT, THIS, FIRST), "put(", "offer(")};
        add(CONCURRENT + "ArrayBlockingQueue", queue);
        add(CONCURRENT + "LinkedBlockingQueue", queue);
        add(CONCURRENT + "LinkedBlockingDeque", patience,
                after(report(Event.TOOK, THIS, RESULT),
                        "takeFirst(", "takeLast(", "pollFirst(J", "pollLast(J"),
                before(report(Event.PUT, THIS, FIRST),
                        "putFirst(", "putLast(", "offerFirst(", "offerLast("));
    }

    private static void addWaits() {
        add(LOCKS + "LockSupport",
                around(report(Event.PARK, FIRST), Event.RESUME,
                        "park(L", "parkNanos(L", "parkUntil(L"),
                around(report(Event.PARK), Event.RESUME, "park()", "parkNanos(J", "parkUntil(J"));
        add("sun/nio/ch/FileChannelImpl", around(report(Event.SLEEP), Event.RESUME, "force("));
        add("sun/nio/ch/SelectorImpl",
                around(report(Event.SELECT), Event.RESUME, "lockAndDoSelect("));
        add("sun/nio/ch/NioSocketImpl",
                before(report(Event.ACCEPT, THIS), "accept("),
                around(report(Event.CONNECT, THIS, FIRST), Event.RESUME,
                        "connect(Ljava/net/SocketAddress;"),
                around(report(Event.READ, THIS), Event.RESUME, "read("),
                around(report(Event.WRITE, THIS), Event.RESUME, "write("));
        add("sun/nio/ch/ServerSocketChannelImpl",
                before(report(Event.ACCEPT, THIS), "finishAccept("));
        add("sun/nio/ch/SocketChannelImpl",
                around(report(Event.CONNECT, THIS, FIRST), Event.RESUME,
                        "connect(", "blockingConnect("),
                around(report(Event.READ, THIS), Event.RESUME, "read(", "blockingRead("),
                around(report(Event.WRITE, THIS), Event.RESUME, "write(", "blockingWriteFully("));
        add("jdk/internal/net/http/HttpClientImpl",
                around(report(Event.SEND, FIRST), Event.RESUME, "send(Ljava/net/http/"),
                around(report(Event.SEND_ASYNC, FIRST), Event.RESUME, "sendAsync(Ljava/net/http/"));
        add("jdk/internal/net/http/MultiExchange",
                after(report(Event.EXCHANGE, NOTHING, RESULT), "responseAsync("));
    }

    /** Of objects, as under Jedis; and of Apache HttpClient's connections, versions 4 and 5. */
    private static void addOtherPools() {
        Probe.Report borrowed = report(Event.BORROWED, NOTHING, RESULT);
        add("org/apache/commons/pool2/impl/GenericObjectPool",
                new Probe(List.of("borrowObject("), report(Event.BORROW, THIS), borrowed,
                        Event.BORROWED),
                around(report(Event.CLOSE, FIRST), Event.CLOSED,
                        "returnObject(", "invalidateObject("));
        add("org/apache/http/pool/AbstractConnPool",
                new Probe(List.of("getPoolEntryBlocking("), report(Event.BORROW, THIS, FIRST),
                        borrowed, Event.BORROWED),
                around(report(Event.CLOSE, FIRST), Event.CLOSED, "release("));
        add("org/apache/hc/client5/http/impl/classic/InternalExecRuntime",
                new Probe(List.of("acquireEndpoint("), report(Event.BORROW, THIS, SECOND),
                        report(Event.BORROWED, NOTHING, THIS), Event.BORROWED),
                around(report(Event.CLOSE, THIS), Event.CLOSED,
                        "releaseEndpoint()", "discardEndpoint()"));
    }

    private static void addServers() {
        Probe.Report serve = report(Event.SERVE, FIRST, SECOND);
        add("org/apache/catalina/core/StandardEngineValve", around(serve, Event.SERVED, "invoke("));
        for (String api : List.of("javax", "jakarta")) {
            add(api + "/servlet/http/HttpServlet",
                    around(serve, Event.SERVED, "service(L" + api + "/servlet/ServletRequest;"));
        }
        add("com/sun/net/httpserver/Filter$Chain",
                around(report(Event.SERVE, FIRST, FIRST), Event.SERVED, "doFilter("));
        add("org/eclipse/jetty/server/Server",
                around(report(Event.SERVE_JETTY, FIRST, THIS), Event.SERVED,
                        "handle(Lorg/eclipse/jetty/server/HttpChannel;)",
                        "handle(Lorg/eclipse/jetty/server/Request;"));
    }
}
