package poolscope.jdk.live;

import static poolscope.jdk.scenario.Times.MILLISECOND;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import poolscope.jdk.live.Figures.Reply;
import poolscope.jdk.scenario.Request;
import poolscope.jdk.scenario.Scenario;

/** The live figures beside poolscope's, as the lines of a table. */
final class Comparison {
    private static final double MOST_PERCENT = 10;
    private static final double MOST_POINTS = 2;
    /** What starting or waking a real thread may cost. Only a timeline's times are allowed it. */
    private static final long SLACK = 10 * MILLISECOND;
    private static final int MOST_OUTCOMES_SHOWN = 10;
    private static final String NEVER_RAN = "never ran";

    private final Figures live;
    private final Figures simulated;
    private final List<String> lines = new ArrayList<>();
    private int misses;

    Comparison(Scenario scenario, List<Request> load, Figures live, Figures simulated) {
        this.live = live;
        this.simulated = simulated;
        addLine("", "live", "poolscope", "difference", true);
        List<Request> counted = load.stream().filter(one -> one.at() >= scenario.warmUp()).toList();
        addRequests("all sources", counted, source -> true);
        if (scenario.sources().size() > 1) {
            scenario.sources().forEach(
                    source -> addRequests(source.name(), counted, source.name()::equals));
        }
        addTasks();
        lines.add("most threads at once");
        scenario.pools().keySet().forEach(pool -> addThreads(pool, load.isEmpty()));
        lines.add(misses == 0
                ? "They agree: times within 10%, success rates within 2 points, the same outcomes."
                : "They differ in " + misses + (misses == 1 ? " figure." : " figures."));
    }

    List<String> lines() {
        return lines;
    }

    boolean agrees() {
        return misses == 0;
    }

    private void addRequests(String title, List<Request> load, Predicate<String> isSource) {
        long count = load.stream().map(Request::source).filter(isSource).count();
        if (count == 0) {
            return;
        }
        lines.add(format("%s: %,d requests", title, count));
        List<Reply> real = repliesOf(live, isSource);
        List<Reply> ours = repliesOf(simulated, isSource);
        double realRate = 100.0 * real.stream().filter(Reply::succeeded).count() / count;
        double ourRate = 100.0 * ours.stream().filter(Reply::succeeded).count() / count;
        addLine("success rate", format("%.2f%%", realRate), format("%.2f%%", ourRate),
                format("%+.2f points", ourRate - realRate),
                Math.abs(ourRate - realRate) <= MOST_POINTS);
        if (real.isEmpty() || ours.isEmpty()) {
            addLine("answers", real.size(), ours.size(), "", real.size() == ours.size());
            return;
        }
        for (int percent : List.of(50, 99)) {
            addTimes("latency p" + percent, latency(real, percent), latency(ours, percent), 0);
        }
    }

    /** Which task a free thread finds is left to chance, so ends are compared by their rank. */
    private void addTasks() {
        Set<String> ids = new LinkedHashSet<>(simulated.outcomes().keySet());
        ids.addAll(live.outcomes().keySet());
        if (ids.isEmpty()) {
            return;
        }
        lines.add(format("timeline: %,d task%s", ids.size(), ids.size() == 1 ? "" : "s"));
        ids.stream().flatMap(id -> List.of(outcome(live, id), outcome(simulated, id)).stream())
                .distinct().sorted().forEach(outcome -> addLine(outcome,
                        ids.stream().filter(id -> outcome(live, id).equals(outcome)).count(),
                        ids.stream().filter(id -> outcome(simulated, id).equals(outcome)).count(),
                        "", true));
        ids.stream().filter(id -> !outcome(live, id).equals(outcome(simulated, id)))
                .limit(MOST_OUTCOMES_SHOWN)
                .forEach(id -> addLine(id, outcome(live, id), outcome(simulated, id), "", false));

        List<Long> real = live.ends();
        List<Long> ours = simulated.ends();
        IntStream.range(0, Math.min(real.size(), ours.size())).boxed()
                .max(Comparator.comparingDouble(n -> error(real.get(n), ours.get(n), SLACK)))
                .ifPresent(worst -> {
                    addTimes("last end",
                            real.get(real.size() - 1), ours.get(ours.size() - 1), SLACK);
                    addTimes("end " + (worst + 1) + ", the furthest off",
                            real.get(worst), ours.get(worst), SLACK);
                });
    }

    /** Under random load the peak hangs on one instant, so it is shown and not judged. */
    private void addThreads(String pool, boolean judged) {
        int real = live.peakThreads(pool);
        int ours = simulated.peakThreads(pool);
        addLine(pool, real, ours, format("%+d", ours - real), !judged || error(real, ours, 0) <= 1);
    }

    private void addTimes(String label, long real, long ours, long slack) {
        addLine(label, millis(real), millis(ours),
                format("%+.1f%%", 100.0 * (ours - real) / Math.max(real, 1)),
                error(real, ours, slack) <= 1);
    }

    private void addLine(String label, Object real, Object ours, String difference, boolean near) {
        misses += near ? 0 : 1;
        lines.add(format("  %-26s %12s %12s %14s%s", label, real, ours, difference,
                near ? "" : "  differs").stripTrailing());
    }

    /** As a multiple of what is allowed. */
    private static double error(long real, long ours, long slack) {
        double allowed = Math.max(real * MOST_PERCENT / 100, slack);
        return real == ours ? 0 : Math.abs(ours - real) / allowed;
    }

    private static List<Reply> repliesOf(Figures figures, Predicate<String> isSource) {
        return figures.replies().stream().filter(reply -> isSource.test(reply.source()))
                .sorted(Comparator.comparingLong(Reply::latency)).toList();
    }

    private static long latency(List<Reply> sorted, int percent) {
        return sorted.get((int) Math.ceil(sorted.size() * percent / 100.0) - 1).latency();
    }

    private static String outcome(Figures figures, String id) {
        return figures.outcomes().getOrDefault(id, NEVER_RAN);
    }

    private static String millis(long nanos) {
        return format("%,.1f ms", (double) nanos / MILLISECOND);
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
