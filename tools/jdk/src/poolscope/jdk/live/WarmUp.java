package poolscope.jdk.live;

import static poolscope.jdk.scenario.Times.MILLISECOND;
import static poolscope.jdk.scenario.Times.SECOND;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.Request;
import poolscope.jdk.scenario.Scenario;

/** Gets classes loaded and code compiled, on pools and a server of its own, before a real run. */
final class WarmUp {
    private static final int MOST_REQUESTS = 2_000;
    private static final int FEWEST_REQUESTS = 20;
    private static final long GAP = 2 * MILLISECOND;
    private static final long LONGEST = 10 * SECOND;

    private static final String SCENARIO = """
            {"pools": {"front": {"kind": "%s", "corePoolSize": 4, "maximumPoolSize": 4},
                       "back": %s},
             "resources": {%s}, "dependencies": {"remote": {}},
             "sources": [{"name": "web", "timeout": "5s"}]}""";

    private static final String REQUEST = """
            {"source": "web", "at": "%dns", "attempts": [{"call": {"id": "web#%d", "steps": [%s
              {"do": "compute", "duration": "10us"},
              {"do": "call", "dependency": "remote"},
              {"do": "invokeAll", "pool": "back", "timeout": "1s", "tasks": [{"steps": [
                {"do": "submit", "id": "part", "duration": "10us", "managed": true, "pinned": true},
                {"do": "get", "task": "part", "timeout": "1ms", "catch": true}]}]}]}}]}""";

    private WarmUp() {}

    /** Touches only what the scenario will need. */
    static void runFor(Scenario scenario, int requests, Path scratch) throws IOException {
        boolean http = scenario.sources().stream()
                .anyMatch(source -> scenario.pools().get(source.pool()).servesHttp());
        boolean database = !scenario.resources().isEmpty();
        Scenario small = Scenario.parse(String.format(Locale.ROOT, SCENARIO,
                http ? "tomcat" : "custom", backPool(scenario), database ? "\"db\": 2" : ""));
        String query = database ? "{\"do\": \"use\", \"resource\": \"db\"}," : "";
        List<Request> load = IntStream
                .range(0, Math.max(Math.min(requests, MOST_REQUESTS), FEWEST_REQUESTS))
                .mapToObj(n -> String.format(Locale.ROOT, REQUEST, n * GAP, n, query))
                .map(line -> Request.parse(line, small))
                .toList();
        new LiveRun(small, Optional.empty(), scratch).run(load, 0, LONGEST);
    }

    /** A virtual pool must have the scenario's carriers, since the JVM keeps the first ones. */
    private static String backPool(Scenario scenario) {
        String pool = "{\"kind\": \"cached\"}";
        for (PoolSpec spec : scenario.pools().values()) {
            if (spec.kind() == PoolSpec.Kind.VIRTUAL) {
                return "{\"kind\": \"virtual\", \"parallelism\": "
                        + spec.parallelism(scenario.machine()) + "}";
            }
            if (spec.kind() == PoolSpec.Kind.FORK_JOIN) {
                pool = "{\"kind\": \"forkJoin\", \"parallelism\": 2}";
            }
        }
        return pool;
    }
}
