package poolscope.jdk.command;

import static poolscope.jdk.command.Launch.print;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import poolscope.jdk.command.Verdict.Kind;

/** Prints each verdict as it comes, then the totals, and knows the exit status. */
final class Report {
    private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);

    void add(String name, Verdict verdict) {
        count(verdict);
        print(String.format("%-10s %s: %s", word(verdict.kind()), name, verdict.summary()));
        verdict.details().forEach(line -> print("  " + line));
    }

    /** Counts a verdict without a line for it. */
    void count(Verdict verdict) {
        counts.merge(verdict.kind(), 1, Integer::sum);
    }

    void finish() {
        StringJoiner totals = new StringJoiner(", ");
        for (Kind kind : Kind.values()) {
            if (counts.containsKey(kind) || kind == Kind.SAME || kind == Kind.DIFFERENT) {
                totals.add(counts.getOrDefault(kind, 0) + " " + word(kind));
            }
        }
        print("JDK " + System.getProperty("java.version") + ": " + totals);
    }

    /** Success needs at least one scenario that was run. */
    int exitStatus() {
        if (counts.containsKey(Kind.DIFFERENT)) {
            return Launch.DIFFERENT;
        }
        boolean passed = counts.containsKey(Kind.SAME) && !counts.containsKey(Kind.INVALID);
        return passed ? Launch.SAME : Launch.CANNOT_RUN;
    }

    private static String word(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }
}
