package poolscope.jdk.live;

import static poolscope.jdk.scenario.Times.MILLISECOND;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import poolscope.jdk.play.Calls;
import poolscope.jdk.play.Timeline;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.Request;
import poolscope.jdk.scenario.Request.Attempt;
import poolscope.jdk.scenario.Scenario;
import poolscope.jdk.scenario.Source;
import poolscope.jdk.trace.TraceLine;

/** One run on the real clock: the timeline's callers, and a client for each request. */
final class LiveRun {
    /** For the callers' threads to start before their first calls are due. */
    private static final long LEAD_TIME = 50 * MILLISECOND;
    private static final long QUIET_TIME = 200 * MILLISECOND;
    private static final long POLL_TIME = 20 * MILLISECOND;

    private record Client(Endpoint endpoint, OptionalLong timeout) {}

    private final Scenario scenario;
    private final RealEnvironment environment;
    private final Calls calls;
    private final Map<String, Client> clients = new HashMap<>();
    private final Executor threads = Executors.newCachedThreadPool(this::newThread);
    /** The callers and clients that are not done. */
    private final AtomicInteger busy = new AtomicInteger();

    LiveRun(Scenario scenario, Optional<Queries> queries, Path scratch) throws IOException {
        this.scenario = scenario;
        environment = new RealEnvironment(scenario.machine(), queries);
        calls = new Calls(scenario, environment);
        Map<String, Endpoint> servers = new HashMap<>();
        for (Source source : scenario.sources()) {
            PoolSpec pool = scenario.pools().get(source.pool());
            if (pool.servesHttp() && !servers.containsKey(pool.name())) {
                servers.put(pool.name(), new HttpEndpoint(pool, calls, scratch));
            }
            Endpoint endpoint = pool.servesHttp()
                    ? servers.get(pool.name())
                    : new DirectEndpoint(source, calls, this::newThread);
            clients.put(source.name(), new Client(endpoint, source.timeout()));
        }
    }

    /**
     * Runs until all is done and quiet, but not to before the earliest end or past the latest.
     * Threads that are stuck then are left to the end of the JVM.
     */
    List<TraceLine> run(List<Request> requests, long earliestEnd, long latestEnd) {
        List<Request> arrivals =
                requests.stream().sorted(Comparator.comparingLong(Request::at)).toList();
        Map<String, List<Timeline.Due>> timeline = Timeline.byCaller(scenario);
        System.gc();
        environment.startIn(LEAD_TIME);
        timeline.forEach((caller, dues) -> start(() -> makeCalls(caller, dues)));
        start(() -> arrivals.forEach(request -> {
            environment.awaitTime(request.at());
            start(() -> send(request));
        }));
        while (environment.now() < latestEnd && (environment.now() < earliestEnd || !isQuiet())) {
            environment.awaitTime(Math.min(environment.now() + POLL_TIME, latestEnd));
            environment.requireWithinLimits();
        }
        return environment.lines().stream().filter(line -> line.time() <= latestEnd).toList();
    }

    long meanLateness() {
        return environment.meanLateness();
    }

    private boolean isQuiet() {
        return busy.get() == 0 && environment.isIdleFor(QUIET_TIME);
    }

    private void makeCalls(String caller, List<Timeline.Due> dues) {
        Thread.currentThread().setName(caller);
        for (Timeline.Due due : dues) {
            environment.awaitTime(due.time());
            calls.make(due.call(), due.repeat(), "");
        }
    }

    private void send(Request request) {
        Client client = clients.get(request.source());
        int attemptsLeft = request.attempts().size();
        for (Attempt attempt : request.attempts()) {
            Answer answer = client.endpoint().send(attempt, client.timeout());
            boolean retries = --attemptsLeft > 0 && answer != Answer.SUCCEEDED;
            environment.record(
                    "response", "task", attempt.id(), "answer", answer.word(), "retries", retries);
            if (!retries) {
                return;
            }
            environment.awaitTime(environment.now() + attempt.backoff());
        }
    }

    private void start(Runnable job) {
        busy.incrementAndGet();
        threads.execute(() -> {
            job.run();
            busy.decrementAndGet();
        });
    }

    private Thread newThread(Runnable body) {
        return environment.newWorker("client", body);
    }
}
