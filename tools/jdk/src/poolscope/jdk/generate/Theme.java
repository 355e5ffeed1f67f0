package poolscope.jdk.generate;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * What one random scenario is made of. Each has only some of the features: with all at once, an
 * early shutdown or fault would hide what the others do.
 */
final class Theme {
    enum Feature {
        SHUTDOWNS(40), SETTERS(45), FUTURES(60), FAULTS(35), STEPS(40), SEVERAL_POOLS(25),
        LATENCIES(35), THREAD_LIMIT(12), RESOURCES(20), MISTAKES(20), EARLY_END(15), BATCHES(30),
        DEPENDENCIES(15), CLOSE(15);

        private final int percent;

        Feature(int percent) {
            this.percent = percent;
        }
    }

    /** Times are a few ticks each, so that many events fall on the same instant. */
    private static final List<Long> TICK_NANOS =
            List.of(1L, 7L, 333L, 1_000_000L, 5_000_000L, 5_000_000L, 10_000_000L, 10_000_000L);

    private final Dice dice;
    private final Set<Feature> features = EnumSet.noneOf(Feature.class);
    private final long tickNanos;
    private final int scale;

    Theme(Dice dice) {
        this.dice = dice;
        for (Feature feature : Feature.values()) {
            if (dice.percent(feature.percent)) {
                features.add(feature);
            }
        }
        tickNanos = dice.oneOf(TICK_NANOS);
        scale = dice.oneOf(List.of(1, 1, 1, 2, 3));
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** Now and then, if the scenario has the feature at all. */
    boolean sometimes(Feature feature, int percent) {
        return has(feature) && dice.percent(percent);
    }

    /** A size or a count, which is larger in a larger scenario. */
    int size(int least, int most) {
        return dice.between(least, most * scale);
    }

    String ticks(int least, int most) {
        return time(dice.between(least, most));
    }

    String time(int ticks) {
        long nanos = ticks * tickNanos;
        return nanos % 1_000_000 == 0 ? nanos / 1_000_000 + "ms" : nanos + "ns";
    }
}
