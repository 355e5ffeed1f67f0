package poolscope.jdk.live;

import static poolscope.jdk.command.Launch.print;
import static poolscope.jdk.scenario.Times.MILLISECOND;
import static poolscope.jdk.scenario.Times.SECOND;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import poolscope.jdk.command.BadInput;
import poolscope.jdk.command.Child;
import poolscope.jdk.command.Launch;
import poolscope.jdk.command.Options;
import poolscope.jdk.command.Poolscope;
import poolscope.jdk.scenario.Call;
import poolscope.jdk.scenario.Dependency;
import poolscope.jdk.scenario.Limit;
import poolscope.jdk.scenario.Playability;
import poolscope.jdk.scenario.Request;
import poolscope.jdk.scenario.Scenario;
import poolscope.jdk.scenario.Unplayable;
import poolscope.jdk.scenario.Verb;
import poolscope.jdk.trace.TraceLine;

/** Runs a scenario for real, beside poolscope. Start it with tools/jdk/live. */
public final class Main {
    /** Tells the launcher to start again on the later JDK that it has named. */
    private static final int NEEDS_LATER_JDK = 3;
    /** How long past poolscope's last event the JVM may go on: this, and half as long again. */
    private static final long GRACE = 2 * SECOND;
    private static final long USUAL_LATENESS = MILLISECOND / 2;

    private final Options options;
    private final Poolscope poolscope;
    private final Path file;

    private Main(Options options) {
        if (options.paths.size() != 1) {
            throw new BadInput("name one scenario file (see --help)");
        }
        this.options = options;
        poolscope = Poolscope.of(options);
        file = options.paths.get(0);
    }

    public static void main(String[] arguments) {
        // Tomcat would log every rejected request.
        LogManager.getLogManager().reset();
        Launch.run("jdk live", () -> new Main(new Options(arguments, "--trace")).runOrSkip());
    }

    private int runOrSkip() throws IOException, InterruptedException, SQLException {
        try {
            return run();
        } catch (Unplayable unplayable) {
            if (unplayable instanceof Playability.OldJdk
                    && !System.getProperty("poolscope.laterJdk", "").isEmpty()) {
                return NEEDS_LATER_JDK;
            }
            print("skipped " + file + ": cannot run " + unplayable.getMessage());
            return Launch.CANNOT_RUN;
        }
    }

    private int run() throws IOException, InterruptedException, SQLException {
        List<String> flags = new ArrayList<>(options.overrides);
        flags.add("--requests");
        List<String> expanded = poolscope.expand(file, flags).lines().toList();
        Scenario scenario = Scenario.parse(expanded.get(0));
        Playability.requireOnRealClock(scenario);
        List<Request> load =
                expanded.stream().skip(1).map(line -> Request.parse(line, scenario)).toList();
        load.forEach(request -> Playability.requireRequest(scenario, request));

        Figures simulated = simulate(scenario, load);
        long expected = simulated.lastActivity();
        if (expected > Limit.LIVE_SECONDS.most() * SECOND) {
            throw Limit.LIVE_SECONDS.refusal();
        }
        announce(scenario, load, expected);
        WarmUp.runFor(scenario, load.size(), poolscope.scratch());
        LiveRun run;
        List<JsonObject> trace;
        try (Queries queries = startDatabase(scenario)) {
            if (queries != null) {
                print(queries.prepare());
            }
            run = new LiveRun(scenario, Optional.ofNullable(queries), poolscope.scratch());
            long latestEnd = Math.min(scenario.until(), expected + expected / 2 + GRACE);
            trace = run.run(load, expected, latestEnd).stream()
                    .sorted(Comparator.comparingLong(TraceLine::time))
                    .map(TraceLine::toJson).toList();
        }

        Figures live = new Figures(load, scenario.warmUp());
        trace.forEach(live::add);
        Comparison comparison = new Comparison(scenario, load, live, simulated);
        comparison.lines().forEach(Launch::print);
        if (run.meanLateness() > USUAL_LATENESS) {
            print(String.format(Locale.ROOT,
                    "note: the mean sleep ended %.1f ms late. Is the machine busy?",
                    (double) run.meanLateness() / MILLISECOND));
        }
        if (options.traceFile != null) {
            write(trace, options.traceFile);
        }
        return comparison.agrees() ? Launch.SAME : Launch.DIFFERENT;
    }

    /** Null if no dependency has a capacity. */
    private Queries startDatabase(Scenario scenario) throws IOException, InterruptedException {
        for (Dependency dependency : scenario.dependencies().values()) {
            if (dependency.hasCapacity()) {
                return new Queries(dependency, poolscope.scratch());
            }
        }
        return null;
    }

    private Figures simulate(Scenario scenario, List<Request> load)
            throws IOException, InterruptedException {
        Figures figures = new Figures(load, scenario.warmUp());
        try (Child run = poolscope.trace(file, options.overrides)) {
            run.lines().forEach(figures::add);
            if (run.exitStatus() > Poolscope.EXPECTATION_FAILED) {
                throw new BadInput(run.complaint());
            }
        }
        return figures;
    }

    private void announce(Scenario scenario, List<Request> load, long expected) {
        int cpus = Runtime.getRuntime().availableProcessors();
        print(String.format(Locale.ROOT, "%s: about %.1f s on JDK %s, with %d CPUs",
                file, (double) expected / SECOND, System.getProperty("java.version"), cpus));
        boolean computes = Stream.concat(scenario.calls(), callsOf(load))
                .anyMatch(call -> call.verb() == Verb.COMPUTE);
        if (computes && scenario.machine().cpus() != cpus) {
            print("note: compute steps share the real CPUs. To simulate that, add --set "
                    + "machine.cpus=" + cpus);
        }
    }

    private static Stream<Call> callsOf(List<Request> load) {
        return load.stream().flatMap(request -> request.attempts().get(0).call().withSteps());
    }

    /** The file is whole or absent. */
    private static void write(List<JsonObject> trace, Path target) throws IOException {
        Path part = Path.of(target + "." + ProcessHandle.current().pid() + ".part");
        try {
            Files.write(part, trace.stream().map(JsonObject::toString).toList());
            Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
