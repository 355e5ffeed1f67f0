package poolscope.agent.record;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What follows the jar's name in {@code -javaagent}.
 *
 * @param rate the requests a second past which only a sample is recorded
 * @param maxSize the bytes of output at which the recording ends early
 */
public record Options(Path output, Duration delay, Duration duration, long rate, long maxSize) {
    private static final List<String> NAMES =
            List.of("output", "delay", "duration", "rate", "maxSize");
    private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,9}(?:\\.[0-9]+)?) *(.*)");
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L);
    private static final Map<String, Long> BYTES =
            Map.of("kb", 1L << 10, "mb", 1L << 20, "gb", 1L << 30);
    private static final Map<String, Long> PER_SECOND = Map.of("", 1L, "/s", 1L);
    private static final long DAY_MILLIS = 86_400_000;

    /** Throws an IllegalArgumentException whose message is for the user. */
    public static Options parse(String text) {
        Map<String, String> given = new HashMap<>();
        for (String option : text == null || text.isBlank() ? new String[0] : text.split(",")) {
            String[] parts = option.split("=", 2);
            String name = parts[0].strip();
            if (!NAMES.contains(name)) {
                throw new IllegalArgumentException("there is no option " + quoted(name)
                        + "; the options are " + String.join(", ", NAMES));
            }
            if (parts.length < 2 || parts[1].isBlank()) {
                throw new IllegalArgumentException(name + " needs a value, after =");
            }
            if (given.put(name, parts[1].strip()) != null) {
                throw new IllegalArgumentException(name + " is given twice");
            }
        }
        String delay = given.getOrDefault("delay", "0");
        return new Options(
                Path.of(given.getOrDefault("output", "poolscope.recording")).toAbsolutePath(),
                Duration.ofMillis(delay.equals("0") ? 0 : quantity(
                        "delay", delay, MILLIS, 0, DAY_MILLIS, "a time up to 24h, such as 30s")),
                Duration.ofMillis(quantity("duration", given.getOrDefault("duration", "60s"),
                        MILLIS, 1, DAY_MILLIS, "a time above 0 and up to 24h, such as 60s")),
                quantity("rate", given.getOrDefault("rate", "1000"), PER_SECOND, 1, 1_000_000,
                        "from 1 to 1000000 requests a second"),
                quantity("maxSize", given.getOrDefault("maxSize", "100MB"), BYTES, 64L << 10,
                        4L << 30, "a size from 64KB to 4GB"));
    }

    private static long quantity(String name, String text, Map<String, Long> units, long least,
            long most, String expected) {
        Matcher parts = QUANTITY.matcher(text.toLowerCase(Locale.ROOT));
        if (parts.matches() && units.containsKey(parts.group(2))) {
            long value = Math.round(Double.parseDouble(parts.group(1)) * units.get(parts.group(2)));
            if (value >= least && value <= most) {
                return value;
            }
        }
        throw new IllegalArgumentException(name + ": expected " + expected + ", found "
                + quoted(text));
    }

    private static String quoted(String text) {
        return '"' + text.replaceAll("\\p{Cntrl}", "?") + '"';
    }

    /** Text that {@link #parse} reads back. */
    @Override
    public String toString() {
        return "output=" + output + ",delay=" + delay.toMillis() + "ms,duration="
                + duration.toMillis() + "ms,rate=" + rate + ",maxSize=" + (maxSize >> 10) + "KB";
    }
}
