import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The CPU time that the agent adds to a request, while it records every one and when it is over.
 * Two JVMs take rounds of requests in turn, so both meet the same machine, and one gets the agent.
 *
 * <p>Arguments: the agent, and a folder for the recording.
 */
final class Overhead {
    private static final int ROUNDS = 61;
    private static final int WARM_UP_ROUNDS = 80;
    private static final double MOST_ADDED_MICROS = 30;

    private static final class Service {
        final Process process;
        final Load load;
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
    }

    /** In microseconds. */
    private record Costs(double plain, double added) {}

    private Overhead() {}

    /** Without the highest and the lowest tenth. */
    private static double mean(double[] values) {
        Arrays.sort(values);
        return Arrays.stream(values, ROUNDS / 10, ROUNDS - ROUNDS / 10).average().orElseThrow();
    }

    private static Costs compare(Service plain, Service watched) throws IOException {
        double[] costs = new double[ROUNDS];
        double[] added = new double[ROUNDS];
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            costs[Math.max(round, 0)] = plain.round();
            added[Math.max(round, 0)] = watched.round() - costs[Math.max(round, 0)];
        }
        return new Costs(mean(costs), mean(added));
    }

    private static boolean isOver(Path recording) throws IOException {
        try (var lines = Files.lines(recording)) {
            return lines.anyMatch(line -> line.startsWith("{\"end\""));
        }
    }

    /** Its services end when this process does, since that ends their input. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectories(Path.of(arguments[1]));
        Path recording = folder.resolve("overhead.recording");
        Service plain = new Service(folder, "-Dplain");
        // It is full soon after the first comparison.
        Service watched = new Service(folder, "-javaagent:" + arguments[0] + "=output=" + recording
                + ",rate=1000000,maxSize=40MB,duration=1h");
        Costs during = compare(plain, watched);
        if (isOver(recording)) {
            throw new IllegalStateException("the recording ended before the requests did");
        }
        while (!isOver(recording)) {
            for (int round = 0; round < 10; round++) {
                watched.round();
            }
        }
        watched.round();
        Costs after = compare(plain, watched);
        System.out.printf(Locale.ROOT, "A request takes %.1f us. Recording adds %.1f us (at most "
                + "%.0f), and %+.1f%% when it is over.%n", during.plain, during.added,
                MOST_ADDED_MICROS, 100 * after.added / after.plain);
        System.exit(during.added <= MOST_ADDED_MICROS ? 0 : 1);
    }
}
