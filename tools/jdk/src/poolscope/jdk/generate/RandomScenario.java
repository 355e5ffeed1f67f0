package poolscope.jdk.generate;

import static poolscope.jdk.generate.Theme.Feature.CLOSE;
import static poolscope.jdk.generate.Theme.Feature.DEPENDENCIES;
import static poolscope.jdk.generate.Theme.Feature.EARLY_END;
import static poolscope.jdk.generate.Theme.Feature.LATENCIES;
import static poolscope.jdk.generate.Theme.Feature.RESOURCES;
import static poolscope.jdk.generate.Theme.Feature.SEVERAL_POOLS;
import static poolscope.jdk.generate.Theme.Feature.THREAD_LIMIT;

import java.util.ArrayList;
import java.util.List;

/** A small, valid scenario that the check can run. It depends on its seed alone, but for close. */
public final class RandomScenario {
    private static final List<Integer> GAP_TICKS = List.of(0, 0, 0, 0, 1, 1, 2, 3, 6, 14);
    /** From the last random call to the closing stats calls. */
    private static final int SETTLING_TICKS = 40;

    private final Dice dice;
    private final Theme theme;
    private final List<RandomPool> pools = new ArrayList<>();
    private int tick;

    private RandomScenario(long seed) {
        dice = new Dice(seed);
        theme = new Theme(dice);
        List<String> names = theme.has(SEVERAL_POOLS)
                ? List.of("web", "batch", "audit").subList(0, dice.between(2, 3))
                : List.of("pool");
        names.forEach(name -> pools.add(new RandomPool(name, dice, theme)));
    }

    public static String json(long seed) {
        Json scenario = new Json().with("name", "Random scenario " + seed);
        return new RandomScenario(seed).fill(scenario) + "\n";
    }

    private Json fill(Json scenario) {
        addPools(scenario);
        scenario.withIf(theme.has(LATENCIES) || theme.has(THREAD_LIMIT), "machine", machine())
                .withIf(theme.has(RESOURCES), "resources", resources())
                .withIf(theme.has(DEPENDENCIES), "dependencies", dependencies())
                .with("timeline", timeline());
        if (theme.has(EARLY_END)) {
            return scenario.with("until", theme.ticks(1, tick + 10));
        }
        boolean mayBeEndless = theme.has(CLOSE) || pools.stream().anyMatch(RandomPool::isScheduled);
        return scenario.withIf(mayBeEndless, "until", theme.time(tick + 2 * SETTLING_TICKS));
    }

    private void addPools(Json scenario) {
        if (pools.size() == 1) {
            scenario.with("pool", pools.get(0).json());
            return;
        }
        Json byName = new Json();
        pools.forEach(pool -> byName.with(pool.name(), pool.json()));
        scenario.with("pools", byName);
    }

    private Json machine() {
        int threadsAtStart = pools.stream().mapToInt(RandomPool::threadsAtStart).sum();
        return new Json()
                .withIf(theme.sometimes(LATENCIES, 65), "threadStartTime", latency())
                .withIf(theme.sometimes(LATENCIES, 80), "wakeUpTime", latency())
                .withIf(theme.has(THREAD_LIMIT), "maxThreads", threadsAtStart + theme.size(1, 3));
    }

    /** On the grid of ticks, where it makes ties, or off it. */
    private String latency() {
        return dice.percent(60) ? theme.ticks(1, 2) : dice.oneOf("1ns", "3ns", "50us");
    }

    private Json resources() {
        Json permits = new Json();
        RandomCalls.RESOURCE_NAMES.forEach(name -> permits.with(name, dice.percent(60)
                ? theme.size(1, 2)
                : new Json().with("permits", theme.size(1, 2)).with("timeout", theme.ticks(0, 5))));
        return permits;
    }

    private Json dependencies() {
        List<Json> outages = new ArrayList<>();
        for (int from = dice.between(0, 6); from < 30; from += dice.between(6, 20)) {
            outages.add(new Json()
                    .with("from", theme.time(from)).with("to", theme.ticks(from + 1, from + 6))
                    .with("latency", theme.ticks(0, 12))
                    .withIf(dice.percent(40), "failureRate", 1));
        }
        return new Json().with(RandomCalls.DEPENDENCY,
                new Json().with("latency", theme.ticks(0, 4)).with("outages", outages));
    }

    private List<Json> timeline() {
        RandomCalls calls = new RandomCalls(dice, theme, pools);
        List<Json> entries = new ArrayList<>();
        for (int left = theme.size(3, 14); left > 0; left--) {
            entries.add(calls.next().with("at", theme.time(tick))
                    .withIf(dice.percent(45), "caller", "client" + dice.between(1, 4)));
            tick += dice.oneOf(GAP_TICKS);
        }
        for (RandomPool pool : pools) {
            entries.add(Json.call("stats").with("at", theme.time(tick + SETTLING_TICKS))
                    .with("caller", "monitor").withIf(pools.size() > 1, "pool", pool.name()));
        }
        return entries;
    }
}
