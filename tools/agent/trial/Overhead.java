import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
    private static final int ROUNDS = 101;
    private static final int WARM_UP_ROUNDS = 100;
    private static final double MOST_ADDED_MICROS = 30;

    private static final class Service {
        final Process process;
        final Load load;
        long cpu;

        Service(Path folder) throws IOException {
            process = java(folder, "-cp", System.getProperty("java.class.path"), "FiveSteps");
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
    private record Costs(double plain, double added) {
        String percent() {
            return String.format(Locale.ROOT, "%+.1f%%", 100 * added / plain);
        }
    }

    private Overhead() {}

    private static Process java(Path folder, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(arguments));
        command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
        return new ProcessBuilder(command).directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT).start();
    }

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
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path folder = Files.createDirectories(Path.of(arguments[1]));
        Path recording = folder.resolve("overhead.recording");
        Service plain = new Service(folder);
        Service watched = new Service(folder);
        long began = System.nanoTime();
        Costs before = compare(plain, watched);
        long seconds = (System.nanoTime() - began) / 750_000_000 + 5;
        if (java(folder, "-jar", arguments[0], "" + watched.process.pid(), "output=" + recording
                + ",rate=1000000,maxSize=1GB,duration=" + seconds + "s").waitFor() != 0) {
            System.exit(2);
        }
        Costs during = compare(plain, watched);
        if (isOver(recording)) {
            System.err.println("the recording ended before the requests did; try an idle machine");
            System.exit(2);
        }
        while (!isOver(recording)) {
            Thread.sleep(1_000);
        }
        Costs after = compare(plain, watched);
        System.out.printf(Locale.ROOT, "A request takes %.1f us. Recording adds %.1f us (at most "
                + "%.0f).%nThe two JVMs differ by %s before, and by %s when it is over.%n",
                during.plain, during.added, MOST_ADDED_MICROS, before.percent(), after.percent());
        System.exit(during.added <= MOST_ADDED_MICROS ? 0 : 1);
    }
}
