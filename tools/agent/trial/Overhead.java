import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * The CPU time that the agent adds to a request, while it records every one and when it is over.
 * JVMs with and without it take rounds of requests in turn, so that all meet the same machine.
 *
 * <p>Arguments: the agent, a folder for the recordings, and how many pairs of JVMs show its cost when
 * it is over. That needs many, since the JIT makes each JVM a few percent faster or slower.
 */
final class Overhead {
    private static final int ROUNDS = 61;
    private static final int WARM_UP_ROUNDS = 80;
    private static final int PAIRS_AT_ONCE = 4;
    private static final double MOST_ADDED_MICROS = 30;
    private static final double MOST_PERCENT_WHEN_OVER = 1;

    private static final class Service {
        final Process process;
        final Load load;
        final double[] costs = new double[ROUNDS];
        long cpu;

        Service(Path folder, String option) throws IOException {
            process = new ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(), option,
                    "-cp", System.getProperty("java.class.path"), "FiveSteps")
                    .directory(folder.toFile()).redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            load = new Load(Integer.parseInt(process.inputReader().readLine()), List.of("orders"));
            microsSinceAsked();
        }

        /** For each request. The agent writes a round during the next, so the rounds add up. */
        double round() throws IOException {
            for (int i = 0; i < FiveSteps.ROUND; i++) {
                load.request();
            }
            return microsSinceAsked() / FiveSteps.ROUND;
        }

        private double microsSinceAsked() throws IOException {
            process.getOutputStream().write('\n');
            process.getOutputStream().flush();
            long before = cpu;
            cpu = Long.parseLong(process.inputReader().readLine());
            return (cpu - before) / 1e3;
        }

        void stop() throws IOException {
            load.close();
            process.getOutputStream().close();
            process.onExit().join();
        }
    }

    private record Pair(Service plain, Service watched, Path recording) {
        /** In microseconds. */
        double cost() {
            return trimmedMean(plain.costs.clone());
        }

        double added() {
            double[] added = new double[ROUNDS];
            Arrays.setAll(added, round -> watched.costs[round] - plain.costs[round]);
            return trimmedMean(added);
        }

        boolean isOver() throws IOException {
            try (var lines = Files.lines(recording)) {
                return lines.anyMatch(line -> line.startsWith("{\"end\""));
            }
        }
    }

    private final String agent;
    private final Path folder;
    private final Random random = new Random();

    private Overhead(String agent, Path folder) {
        this.agent = agent;
        this.folder = folder;
    }

    /** Without the highest and the lowest tenth. */
    private static double trimmedMean(double[] values) {
        Arrays.sort(values);
        return Arrays.stream(values, ROUNDS / 10, ROUNDS - ROUNDS / 10).average().orElseThrow();
    }

    private Pair start(String name, String maxSize) throws IOException {
        Path recording = folder.resolve(name + ".recording");
        return new Pair(new Service(folder, "-Dplain"), new Service(folder, "-javaagent:" + agent
                + "=output=" + recording + ",rate=1000000,duration=1h,maxSize=" + maxSize), recording);
    }

    /** The order changes from round to round, since it decides what the caches hold. */
    private void compare(List<Pair> pairs) throws IOException {
        List<Service> services = new ArrayList<>();
        pairs.forEach(pair -> services.addAll(List.of(pair.plain, pair.watched)));
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            Collections.shuffle(services, random);
            for (Service service : services) {
                service.costs[Math.max(round, 0)] = service.round();
            }
        }
    }

    private boolean whileRecording() throws IOException {
        Pair pair = start("overhead", "100MB");
        compare(List.of(pair));
        if (pair.isOver()) {
            throw new IllegalStateException("the recording ended before the requests did");
        }
        pair.plain.stop();
        pair.watched.stop();
        System.out.printf(Locale.ROOT, "A request takes %.1f us. Recording adds %.1f us (at most "
                + "%.0f).%n", pair.cost(), pair.added(), MOST_ADDED_MICROS);
        return pair.added() <= MOST_ADDED_MICROS;
    }

    /** Its recording holds enough requests for the JIT to have compiled the hooks. */
    private Pair startAndFinishRecording() throws IOException {
        Pair pair = start("finished", "10MB");
        while (!pair.isOver()) {
            for (int round = 0; round < 10; round++) {
                pair.plain.round();
                pair.watched.round();
            }
        }
        return pair;
    }

    private boolean whenOver(int count) throws IOException {
        List<Double> percents = new ArrayList<>();
        while (percents.size() < count) {
            List<Pair> pairs = new ArrayList<>();
            while (pairs.size() < Math.min(PAIRS_AT_ONCE, count - percents.size())) {
                pairs.add(startAndFinishRecording());
            }
            compare(pairs);
            for (Pair pair : pairs) {
                percents.add(100 * pair.added() / pair.cost());
                pair.plain.stop();
                pair.watched.stop();
            }
        }
        double mean = percents.stream().mapToDouble(each -> each).sum() / count;
        double squares = percents.stream().mapToDouble(each -> Math.pow(each - mean, 2)).sum();
        System.out.printf(Locale.ROOT, "When it is over it adds %+.1f%% (under %.0f%%), with a "
                + "standard error of %.1f. The %d pairs give %+.1f%% to %+.1f%%.%n", mean,
                MOST_PERCENT_WHEN_OVER, Math.sqrt(squares / (count - 1) / count), count,
                Collections.min(percents), Collections.max(percents));
        return mean < MOST_PERCENT_WHEN_OVER;
    }

    /** Its services end when this process does, since that ends their input. */
    public static void main(String[] arguments) throws IOException {
        Overhead trial = new Overhead(arguments[0], Files.createDirectories(Path.of(arguments[1])));
        int pairs = Integer.parseInt(arguments[2]);
        boolean cheap = trial.whileRecording();
        System.exit((pairs < 2 || trial.whenOver(pairs)) && cheap ? 0 : 1);
    }
}
