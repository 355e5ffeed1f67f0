package poolscope.jdk.scenario;

import poolscope.jdk.scenario.Call.Remote;

/** The features that cannot be run. docs/contributing/jdk-check.md and docs/live.md list them. */
public final class Playability {
    private static final int JDK_WITH_CLOSE = 19;
    private static final int JDK_WITH_VIRTUAL_THREADS = 21;

    /** The running JDK lacks the feature, and a later one has it. */
    public static final class OldJdk extends Unplayable {
        private static final long serialVersionUID = 1;

        OldJdk(String feature, int since) {
            super(feature + " on JDK " + Runtime.version().feature() + " (it came with " + since
                    + ")");
        }
    }

    private Playability() {}

    public static boolean jdkHasClose() {
        return Runtime.version().feature() >= JDK_WITH_CLOSE;
    }

    public static void requireOnVirtualClock(Scenario scenario) {
        for (PoolSpec pool : scenario.pools().values()) {
            if (!pool.isThreadPoolExecutor()) {
                throw new Unplayable("a forkJoin or virtual pool (tools/jdk/live can)");
            }
            if (pool.connector().isLimited()) {
                throw new Unplayable("the limits of Tomcat's connector (tools/jdk/live can)");
            }
        }
        requireOnAnyClock(scenario);
        if (scenario.machine().cpus() != Scenario.UNLIMITED
                && scenario.calls().anyMatch(call -> call.verb() == Verb.COMPUTE)) {
            throw new Unplayable("compute steps that share machine.cpus");
        }
        if (scenario.dependencies().values().stream().anyMatch(Dependency::hasCapacity)) {
            throw new Unplayable("a dependency with a capacity (tools/jdk/live can)");
        }
    }

    public static void requireOnRealClock(Scenario scenario) {
        requireOnAnyClock(scenario);
        if (scenario.machine().maxThreads() != Scenario.UNLIMITED) {
            throw new Unplayable("machine.maxThreads");
        }
        long virtual = scenario.pools().values().stream()
                .filter(pool -> pool.kind() == PoolSpec.Kind.VIRTUAL).count();
        if (virtual > 1) {
            throw new Unplayable("several virtual pools, since a JVM has one set of carriers");
        }
        if (scenario.dependencies().values().stream().filter(Dependency::hasCapacity).count() > 1) {
            throw new Unplayable("several dependencies with a capacity");
        }
        scenario.calls().forEach(call -> requireNoConnector(scenario, call));
        for (Source source : scenario.sources()) {
            if (source.cancelOnTimeout() && scenario.pools().get(source.pool()).servesHttp()) {
                throw new Unplayable("cancelOnTimeout over HTTP, where a client cannot cancel");
            }
        }
        if (virtual == 1) {
            requireJdk("a virtual pool", JDK_WITH_VIRTUAL_THREADS);
        }
    }

    public static void requireRequest(Scenario scenario, Request request) {
        request.attempts().get(0).call().withSteps().skip(1).forEach(step -> {
            requireCall(scenario, step);
            requireNoConnector(scenario, step);
        });
    }

    /** Only a source's requests come over HTTP. */
    private static void requireNoConnector(Scenario scenario, Call call) {
        if (call.arguments() instanceof TaskSpec
                && scenario.pools().get(call.pool()).connector().isLimited()) {
            throw new Unplayable("a timeline's or a step's task for a pool with maxConnections");
        }
    }

    private static void requireCall(Scenario scenario, Call call) {
        if (call.arguments() instanceof Policy policy) {
            requirePolicy(policy);
        } else if (call.arguments() instanceof Remote remote
                && scenario.dependencies().get(remote.dependency()).answersAtRandom(remote)) {
            throw new Unplayable("a call in the timeline whose latency or failure is drawn");
        } else if (call.verb() == Verb.CLOSE) {
            requireJdk("close", JDK_WITH_CLOSE);
        }
    }

    private static void requireOnAnyClock(Scenario scenario) {
        scenario.sources().stream().filter(Source::closedLoop).forEach(source -> {
            throw new Unplayable("the closed-loop source \"" + source.name() + "\"");
        });
        long calls = scenario.timeline().stream().mapToLong(entry -> entry.call().repeats()).sum();
        if (calls > Limit.CALLS.most()) {
            throw Limit.CALLS.refusal();
        }
        scenario.pools().values().forEach(pool -> requirePolicy(pool.rejection()));
        scenario.calls().forEach(call -> requireCall(scenario, call));
    }

    private static void requirePolicy(Policy policy) {
        if (policy == Policy.BLOCK) {
            throw new Unplayable("the block rejection policy, which the JDK does not have");
        }
    }

    private static void requireJdk(String feature, int since) {
        if (Runtime.version().feature() < since) {
            throw new OldJdk(feature, since);
        }
    }
}
