package poolscope.jdk.command;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The command line, as the launcher passes it on. The launcher has the help text. */
public final class Options {
    private static final int MOST_RANDOM = 1_000_000;

    public final List<Path> paths = new ArrayList<>();
    /** The --set and --seed arguments, for poolscope. */
    public final List<String> overrides = new ArrayList<>();
    /** Where to write the trace of a live run, or null. */
    public Path traceFile;
    String poolscope;
    int randomCount;
    long firstSeed = 1;
    /** Where to write the random scenarios instead of running them, or null. */
    Path folderToWrite;

    /** Takes --poolscope, --set and --seed, and the flags that are named. */
    public Options(String[] arguments, String... ownFlags) {
        List<String> flags = new ArrayList<>(List.of("--poolscope", "--set", "--seed"));
        flags.addAll(List.of(ownFlags));
        Deque<String> rest = new ArrayDeque<>(List.of(arguments));
        while (!rest.isEmpty()) {
            String word = rest.remove();
            if (flags.contains(word)) {
                take(word, rest.poll());
            } else if (word.startsWith("-")) {
                throw new BadInput("unknown option " + word + " (see --help)");
            } else {
                paths.add(Path.of(word));
            }
        }
    }

    private void take(String flag, String value) {
        switch (flag) {
            case "--poolscope" -> poolscope = required(flag, value);
            case "--random" -> randomCount = (int) number(flag, value, 1, MOST_RANDOM);
            case "--write" -> folderToWrite = Path.of(required(flag, value));
            case "--trace" -> traceFile = Path.of(required(flag, value));
            case "--set" -> overrides.addAll(List.of(flag, required(flag, value)));
            case "--seed" -> {
                firstSeed = number(flag, value, 0, Long.MAX_VALUE - MOST_RANDOM);
                overrides.addAll(List.of(flag, value));
            }
            default -> throw new AssertionError(flag);
        }
    }

    private static String required(String flag, String value) {
        if (value == null) {
            throw new BadInput(flag + " needs a value");
        }
        return value;
    }

    private static long number(String flag, String value, long least, long most) {
        String cure =
                flag + " needs a whole number from " + least + " to " + most + ", not " + value;
        try {
            long number = Long.parseLong(required(flag, value));
            if (number < least || number > most) {
                throw new BadInput(cure);
            }
            return number;
        } catch (NumberFormatException notANumber) {
            throw new BadInput(cure);
        }
    }
}
