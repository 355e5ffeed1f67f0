package poolscope.jdk.scenario;

/** The features that cannot be played. docs/contributing/jdk-check.md lists them. */
final class Playability {
    private Playability() {}

    static void require(Scenario scenario) {
        long calls = scenario.timeline().stream().mapToLong(entry -> entry.call().repeats()).sum();
        if (calls > Limit.CALLS.most()) {
            throw Limit.CALLS.refusal();
        }
        scenario.pools().values().forEach(pool -> requirePolicy(pool, pool.rejection()));
        scenario.timeline().stream()
                .flatMap(entry -> entry.call().withSteps())
                .forEach(call -> requireCall(scenario, call));
    }

    private static void requireCall(Scenario scenario, Call call) {
        if (call.verb() == Verb.SET_REJECTION) {
            requirePolicy(scenario.pools().get(call.pool()), call.arguments(Policy.class));
        }
        if (call.verb() == Verb.COMPUTE && scenario.machine().cpus() != Scenario.UNLIMITED) {
            throw new Unplayable("compute steps that share machine.cpus");
        }
    }

    private static void requirePolicy(PoolSpec pool, Policy policy) {
        if (policy == Policy.BLOCK) {
            throw new Unplayable("the block rejection policy, which the JDK does not have");
        }
        if (pool.kind() == PoolSpec.Kind.TOMCAT && policy != Policy.ABORT) {
            throw new Unplayable("a Tomcat pool with a rejection policy other than abort");
        }
    }
}
