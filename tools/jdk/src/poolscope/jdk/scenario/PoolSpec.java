package poolscope.jdk.scenario;

/** A pool's settings. The defaults are applied here, and not taken from poolscope, to check its. */
public record PoolSpec(String name, Kind kind, int corePoolSize, int maximumPoolSize,
        long keepAliveTime, boolean allowCoreThreadTimeOut, Queue queue, Policy rejection,
        boolean removeOnCancel, boolean continuePeriodicAfterShutdown,
        boolean executeDelayedAfterShutdown, Connector connector, Parallel parallel) {

    public enum Kind { CUSTOM, FIXED, SINGLE, CACHED, SCHEDULED, TOMCAT, FORK_JOIN, VIRTUAL }

    public enum QueueType { LINKED, ARRAY, SYNCHRONOUS, PRIORITY }

    public record Queue(QueueType type, int capacity, boolean fair) {}

    public record Connector(int maxConnections, int acceptCount) {
        boolean isLimited() {
            return maxConnections != Scenario.UNLIMITED;
        }
    }

    /** Of the kinds forkJoin and virtual. A parallelism of 0 follows from machine.cpus. */
    public record Parallel(
            int parallelism, int maximumSpares, boolean asyncMode, int concurrencyLimit) {}

    public boolean isThreadPoolExecutor() {
        return kind != Kind.FORK_JOIN && kind != Kind.VIRTUAL;
    }

    public int parallelism(Machine machine) {
        if (parallel.parallelism() > 0) {
            return parallel.parallelism();
        }
        if (machine.cpus() == Scenario.UNLIMITED) {
            throw new Unplayable("the pool \"" + name + "\" without parallelism or machine.cpus");
        }
        return kind == Kind.VIRTUAL ? machine.cpus() : Math.max(machine.cpus() - 1, 1);
    }

    /** Whether a source's requests reach it through Tomcat's connector. */
    public boolean servesHttp() {
        return kind == Kind.TOMCAT || connector.isLimited();
    }

    static PoolSpec read(String name, Fields fields) {
        Kind kind = fields.choice("kind", Kind.CUSTOM);
        int core = fields.integer("corePoolSize", defaultCore(kind));
        return new PoolSpec(name, kind, core,
                fields.integer("maximumPoolSize", defaultMaximum(kind, core)),
                fields.time("keepAliveTime", defaultKeepAlive(kind)),
                fields.flag("allowCoreThreadTimeOut", false),
                fields.object("queue", queue -> readQueue(kind, queue)),
                fields.choice("rejection", Policy.ABORT),
                fields.flag("removeOnCancel", false),
                fields.flag("continuePeriodicAfterShutdown", false),
                fields.flag("executeDelayedAfterShutdown", true),
                new Connector(fields.integer("maxConnections", Scenario.UNLIMITED),
                        fields.integer("acceptCount", Scenario.UNLIMITED)),
                new Parallel(fields.integer("parallelism", 0), fields.integer("maximumSpares", 256),
                        fields.flag("asyncMode", false),
                        fields.integer("concurrencyLimit", Scenario.UNLIMITED)));
    }

    private static Queue readQueue(Kind kind, Fields fields) {
        QueueType usual = kind == Kind.CACHED ? QueueType.SYNCHRONOUS : QueueType.LINKED;
        return new Queue(
                fields.choice("type", usual),
                fields.integer("capacity", Scenario.UNLIMITED),
                fields.flag("fair", false));
    }

    private static int defaultCore(Kind kind) {
        return switch (kind) {
            case SINGLE -> 1;
            case TOMCAT -> 10;
            default -> 0;
        };
    }

    private static int defaultMaximum(Kind kind, int core) {
        return switch (kind) {
            case CACHED, SCHEDULED -> Scenario.UNLIMITED;
            case TOMCAT -> 200;
            default -> Math.max(core, 1);
        };
    }

    private static long defaultKeepAlive(Kind kind) {
        return switch (kind) {
            case FIXED, SINGLE -> 0;
            case SCHEDULED -> 10 * Times.MILLISECOND;
            default -> 60 * Times.SECOND;
        };
    }
}
