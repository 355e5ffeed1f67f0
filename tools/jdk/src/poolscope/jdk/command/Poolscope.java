package poolscope.jdk.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import poolscope.jdk.scenario.Limit;
import poolscope.jdk.scenario.Unplayable;

/** The program that is compared with the JDK. */
public record Poolscope(String program, Path scratch) {
    /** The highest exit status of a run that came to its end. */
    public static final int EXPECTATION_FAILED = 1;
    private static final int LIMIT_REACHED = 3;

    /** The launcher names a scratch folder, and removes it afterwards. */
    public static Poolscope of(Options options) {
        return new Poolscope(options.poolscope, Path.of(System.getProperty("poolscope.scratch")));
    }

    public String expand(Path file, List<String> flags) throws IOException, InterruptedException {
        try (Child expand = start("expand", file, flags)) {
            byte[] text = expand.output().readNBytes(Limit.SCENARIO_BYTES.most() + 1);
            if (text.length > Limit.SCENARIO_BYTES.most()) {
                throw Limit.SCENARIO_BYTES.refusal();
            }
            if (expand.exitStatus() == LIMIT_REACHED) {
                throw new Unplayable("what is too large to expand (" + expand.complaint() + ")");
            }
            if (expand.exitStatus() != 0 || text.length == 0) {
                throw new BadInput(expand.complaint());
            }
            return new String(text, UTF_8);
        }
    }

    /** Starts a run whose output is its trace. */
    public Child trace(Path file, List<String> flags) throws IOException {
        List<String> all = new ArrayList<>(flags);
        all.addAll(List.of("--trace", "-"));
        return start("run", file, all);
    }

    private Child start(String command, Path file, List<String> flags) throws IOException {
        List<String> words = new ArrayList<>(List.of(program, command, file.toString()));
        words.addAll(flags);
        return new Child(words, scratch.resolve("errors.txt"));
    }
}
