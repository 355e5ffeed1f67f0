package poolscope.jdk.generate;

import java.util.List;

/** A pool with random settings, some of them left to their defaults. */
final class RandomPool {
    private static final List<String> POLICIES =
            List.of("abort", "callerRuns", "discard", "discardOldest", "put");

    private final Dice dice;
    private final Theme theme;
    private final String name;
    private final String kind;
    private final int core;
    private final Json json = new Json();

    RandomPool(String name, Dice dice, Theme theme) {
        this.dice = dice;
        this.theme = theme;
        this.name = name;
        kind = dice.percent(12)
                ? dice.oneOf("fixed", "single", "cached")
                : dice.oneOf("custom", "custom", "custom", "scheduled", "scheduled", "tomcat");
        core = theme.size(kind.equals("fixed") ? 1 : 0, 3);
        json.withIf(!kind.equals("custom"), "kind", kind)
                .withIf(dice.percent(75), "rejection", policy());
        switch (kind) {
            case "custom" -> addElasticSizes().with("queue", queue());
            case "tomcat" -> addElasticSizes().withIf(
                    dice.percent(70), "queue", new Json().with("capacity", theme.size(1, 3)));
            case "scheduled" -> addScheduledSettings();
            case "fixed" -> json.with("corePoolSize", core);
            case "cached" -> json.withIf(dice.percent(60), "keepAliveTime", keepAlive());
            default -> { }
        }
    }

    String name() {
        return name;
    }

    Json json() {
        return json;
    }

    boolean isScheduled() {
        return kind.equals("scheduled");
    }

    int threadsAtStart() {
        return kind.equals("tomcat") ? core : 0;
    }

    String policy() {
        return dice.oneOf(POLICIES);
    }

    /** With no keep-alive, a scheduled pool's last worker would spin until its task is due. */
    String keepAlive() {
        return theme.ticks(isScheduled() ? 1 : 0, 10);
    }

    private Json addElasticSizes() {
        json.with("corePoolSize", core)
                .with("maximumPoolSize", Math.max(core + theme.size(0, 3), 1));
        return addTimeOuts();
    }

    private void addScheduledSettings() {
        json.with("corePoolSize", core);
        addTimeOuts();
        for (String policy : List.of(
                "removeOnCancel", "continuePeriodicAfterShutdown", "executeDelayedAfterShutdown")) {
            json.withIf(dice.percent(50), policy, dice.percent(50));
        }
    }

    private Json addTimeOuts() {
        return dice.percent(25)
                ? json.with("keepAliveTime", theme.ticks(1, 10))
                        .with("allowCoreThreadTimeOut", true)
                : json.withIf(dice.percent(80), "keepAliveTime", keepAlive());
    }

    private Json queue() {
        String type = dice.oneOf("array", "linked", "linked", "synchronous", "priority");
        boolean bounded = type.equals("array") || type.equals("linked") && dice.percent(60);
        return new Json().with("type", type)
                .withIf(bounded, "capacity", theme.size(1, 3))
                .withIf(type.equals("synchronous"), "fair", dice.percent(50));
    }
}
