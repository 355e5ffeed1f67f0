package poolscope.jdk.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import poolscope.jdk.generate.RandomScenario;

/** The JDK check. Start it with tools/jdk/check. */
public final class Main {
    private final Options options;

    private Main(Options options) {
        this.options = options;
    }

    public static void main(String[] arguments) {
        Launch.run("jdk check",
                () -> new Main(new Options(arguments, "--random", "--write")).run());
    }

    private int run() throws IOException, InterruptedException {
        boolean writes = options.folderToWrite != null;
        if (writes && (options.randomCount == 0 || !options.paths.isEmpty())) {
            throw new BadInput("--write needs --random N, and takes no PATH");
        }
        if (options.paths.isEmpty() && options.randomCount == 0) {
            throw new BadInput("name a scenario file or a folder, or give --random N (see --help)");
        }
        return writes ? write() : check();
    }

    private int check() throws IOException, InterruptedException {
        Poolscope poolscope = Poolscope.of(options);
        Checker checker = new Checker(options, poolscope);
        Report report = new Report();
        for (Path file : scenarioFiles()) {
            report.add(file.toString(), checker.check(file));
        }
        for (int i = 0; i < options.randomCount; i++) {
            long seed = options.firstSeed + i;
            Path file = writeRandom(poolscope.scratch(), seed);
            Verdict verdict = checker.check(file);
            Files.delete(file);
            if (verdict.kind() == Verdict.Kind.SAME) {
                report.count(verdict);
            } else {
                report.add("--random 1 --seed " + seed, verdict);
            }
        }
        report.finish();
        return report.exitStatus();
    }

    private int write() throws IOException {
        Path folder = Files.createDirectories(options.folderToWrite);
        for (int i = 0; i < options.randomCount; i++) {
            writeRandom(folder, options.firstSeed + i);
        }
        Launch.print(options.randomCount + " written to " + folder);
        return 0;
    }

    private static Path writeRandom(Path folder, long seed) throws IOException {
        Path file = folder.resolve("random-" + seed + ".json");
        return Files.writeString(file, RandomScenario.json(seed));
    }

    private List<Path> scenarioFiles() throws IOException {
        List<Path> files = new ArrayList<>();
        for (Path path : options.paths) {
            files.addAll(Files.isDirectory(path) ? scenariosUnder(path) : List.of(path));
        }
        return files;
    }

    private static List<Path> scenariosUnder(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            List<Path> files = all.filter(path -> path.toString().endsWith(".json"))
                    .filter(Files::isRegularFile).sorted().toList();
            if (files.isEmpty()) {
                throw new BadInput(folder + " holds no .json file");
            }
            return files;
        }
    }
}
