package poolscope.agent.track;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** What the threads of one recording share. Every part of it is bounded. */
public final class Session {
    /** Of Request.ROOM steps each, for all that is not yet written: about 30 MB when full. */
    private static final int ROOMS = 25_000;
    private static final int MOST_NAMES = 1_000;
    private static final long SECOND = SECONDS.toNanos(1);

    final Pools pools = new Pools();
    final Locks locks = new Locks();
    final Peers peers = new Peers();
    final Lenders lenders = new Lenders();
    final Pending submitted = new Pending();
    /** From each asynchronous stage of a CompletableFuture to the task that made it. */
    final Pending stages = new Pending();
    volatile Throwable failure;

    private volatile ThreadLocal<Tracker> trackers = new ThreadLocal<>();
    private final Queue<Request> answered = new ConcurrentLinkedQueue<>();
    private final Map<String, String> names = new ConcurrentHashMap<>();
    private final AtomicInteger rooms = new AtomicInteger(ROOMS);
    private final AtomicLong missed = new AtomicLong();

    // The session's lock guards the sampling.
    private final long rate;
    private final SplittableRandom random = new SplittableRandom();
    private long secondBegan = System.nanoTime();
    private long inThisSecond;
    private long inLastSecond;

    public Session(long rate) {
        this.rate = rate;
    }

    Tracker tracker(boolean evenIfNew) {
        Tracker tracker = trackers.get();
        if (tracker == null && evenIfNew) {
            tracker = new Tracker(this);
            trackers.set(tracker);
        }
        return tracker;
    }

    /** Makes the task the first of a request, if it is among those sampled. */
    void open(Task task, String name, long now) {
        int weight = sample(now);
        if (weight == 0) {
            return;
        }
        Request request = new Request(this, weight);
        request.name = name;
        if (!request.adopt(task)) {
            missed.addAndGet(weight);
        }
    }

    /** One request in n is taken and stands for n. The others give 0. */
    private synchronized int sample(long now) {
        if (now - secondBegan >= SECOND) {
            inLastSecond = now - secondBegan < 2 * SECOND ? inThisSecond : 0;
            inThisSecond = 0;
            secondBegan = now;
        }
        int oneIn = (int) ((Math.max(inLastSecond, ++inThisSecond) + rate - 1) / rate);
        return oneIn == 1 || random.nextInt(oneIn) == 0 ? oneIn : 0;
    }

    void finish(Request request, boolean keep) {
        if (keep) {
            request.name = bounded(request.name);
            answered.add(request);
        } else {
            request.close();
        }
    }

    private String bounded(String name) {
        if (names.size() < MOST_NAMES && name.length() <= Described.LONGEST_NAME) {
            names.putIfAbsent(name, name);
        }
        return names.getOrDefault(name, "further routes");
    }

    boolean takeRoom() {
        if (rooms.decrementAndGet() >= 0) {
            return true;
        }
        rooms.incrementAndGet();
        return false;
    }

    void giveRooms(int count) {
        rooms.addAndGet(count);
    }

    public void noteDriver(String className) {
        locks.noteDriver(className);
    }

    public void drainTo(List<Request> requests) {
        for (Request request = answered.poll(); request != null; request = answered.poll()) {
            requests.add(request);
        }
    }

    /** A JVM that is starting holds locks for long that it never will again. */
    public void forgetRehearsal() {
        missed.set(0);
        names.clear();
        locks.watchNone();
        peers.forgetPeaks();
    }

    /** Each thread keeps its tracker for a while, and so this; but nothing of the application's. */
    public void close() {
        trackers = new ThreadLocal<>();
        answered.clear();
        sweep(System.nanoTime() + Long.MAX_VALUE / 2);
    }

    public void sweep(long now) {
        submitted.sweep(now);
        stages.sweep(now);
    }

    /** What a hook threw, after which none has run; or null. */
    public Throwable failure() {
        return failure;
    }

    /** The requests for which there was no memory. */
    public long missed() {
        return missed.get();
    }

    public Collection<? extends Described> pools() {
        return pools.all();
    }

    public String carrierStem() {
        return pools.carrierStem;
    }

    public boolean hasRunTasks(String threadStem) {
        return pools.hasRunTasks(threadStem);
    }
}
