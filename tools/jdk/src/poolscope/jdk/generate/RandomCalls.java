package poolscope.jdk.generate;

import static poolscope.jdk.generate.Theme.Feature.BATCHES;
import static poolscope.jdk.generate.Theme.Feature.CLOSE;
import static poolscope.jdk.generate.Theme.Feature.DEPENDENCIES;
import static poolscope.jdk.generate.Theme.Feature.FAULTS;
import static poolscope.jdk.generate.Theme.Feature.FUTURES;
import static poolscope.jdk.generate.Theme.Feature.MISTAKES;
import static poolscope.jdk.generate.Theme.Feature.RESOURCES;
import static poolscope.jdk.generate.Theme.Feature.SETTERS;
import static poolscope.jdk.generate.Theme.Feature.SHUTDOWNS;
import static poolscope.jdk.generate.Theme.Feature.STEPS;

import java.util.ArrayList;
import java.util.List;
import poolscope.jdk.scenario.Playability;

/** Random calls, for the timeline or for the steps of one task. Later ones name earlier tasks. */
final class RandomCalls {
    static final List<String> RESOURCE_NAMES = List.of("database", "socket");
    static final String DEPENDENCY = "payments";

    /** One for each depth of nesting. */
    private static final List<String> ID_STEMS = List.of("job", "child", "leaf");
    private static final int RECENT_TASKS = 4;

    /** The group is the id that stands for all the tasks of its count. */
    private record Submitted(String id, String group, boolean hasFuture) {}

    private final Dice dice;
    private final Theme theme;
    private final List<RandomPool> pools;
    private final int depth;
    /** The pool of a call that names none. */
    private final RandomPool home;
    private final List<Submitted> tasks = new ArrayList<>();
    private int idsUsed;

    RandomCalls(Dice dice, Theme theme, List<RandomPool> pools) {
        this(dice, theme, pools, 0, pools.get(0));
    }

    private RandomCalls(
            Dice dice, Theme theme, List<RandomPool> pools, int depth, RandomPool home) {
        this.dice = dice;
        this.theme = theme;
        this.pools = pools;
        this.depth = depth;
        this.home = home;
    }

    Json next() {
        if (!tasks.isEmpty() && theme.sometimes(FUTURES, 28)) {
            return callOnTask();
        }
        RandomPool pool = dice.oneOf(pools);
        return callOn(pool).withIf(pool != home, "pool", pool.name());
    }

    private Json callOn(RandomPool pool) {
        if (theme.sometimes(SHUTDOWNS, 9)) {
            return dice.percent(35)
                    ? Json.call("awaitTermination").with("timeout", theme.ticks(0, 20))
                    : Json.call(dice.oneOf("shutdown", "shutdownNow"));
        }
        if (theme.sometimes(CLOSE, 8)) {
            return Json.call(Playability.jdkHasClose() ? "close" : "shutdown");
        }
        if (depth + 1 < ID_STEMS.size() && theme.sometimes(BATCHES, 25)) {
            return batch(pool);
        }
        if (theme.sometimes(SETTERS, 22)) {
            return setter(pool);
        }
        if (theme.sometimes(FAULTS, 8)) {
            return Json.call("failThreadCreation")
                    .withIf(dice.percent(70), "value", dice.between(0, 4));
        }
        if (theme.sometimes(FUTURES, 3)) {
            return Json.call("purge");
        }
        return dice.percent(10) ? Json.call("stats") : submission(pool);
    }

    private Json setter(RandomPool pool) {
        boolean negative = theme.sometimes(MISTAKES, 30);
        return switch (dice.between(1, 8)) {
            case 1, 2, 3, 4 -> Json.call(dice.oneOf("setCorePoolSize", "setMaximumPoolSize"))
                    .with("value", negative ? -dice.between(1, 3) : theme.size(0, 5));
            case 5 -> Json.call("setKeepAliveTime")
                    .with("value", negative ? theme.ticks(-3, -1) : pool.keepAlive());
            case 6 -> Json.call("allowCoreThreadTimeOut").with("value", dice.percent(65));
            case 7 -> Json.call("setRejection").with("value", pool.policy());
            default -> Json.call(dice.oneOf("prestartCoreThread", "prestartAllCoreThreads"));
        };
    }

    private Json callOnTask() {
        int oldest = Math.max(tasks.size() - RECENT_TASKS, 0);
        Submitted task = dice.oneOf(tasks.subList(oldest, tasks.size()));
        String name = dice.percent(35) ? task.group() : task.id();
        boolean useFuture = task.hasFuture() ? dice.percent(85) : theme.sometimes(MISTAKES, 60);
        if (!useFuture) {
            return Json.call("remove").with("task", name);
        }
        return dice.percent(depth == 0 ? 45 : 75)
                ? Json.call("get").with("task", name)
                        .withIf(dice.percent(45), "timeout", theme.ticks(0, 8))
                : Json.call("cancel").with("task", name)
                        .withIf(dice.percent(55), "interrupt", true);
    }

    private Json batch(RandomPool pool) {
        List<Json> parts = new ArrayList<>();
        for (int left = dice.between(1, 3); left > 0; left--) {
            Json part = new Json().with("id", ID_STEMS.get(depth) + ++idsUsed)
                    .withIf(dice.percent(35), "count", dice.between(1, 3));
            addBody(part, pool);
            parts.add(part);
        }
        if (dice.percent(50)) {
            String last = ID_STEMS.get(depth) + idsUsed;
            tasks.add(new Submitted(last, last, true));
        }
        return Json.call(dice.oneOf("invokeAll", "invokeAny")).with("tasks", parts)
                .withIf(dice.percent(15), "count", 2)
                .withIf(dice.percent(55), "timeout", theme.ticks(0, 10));
    }

    private Json submission(RandomPool pool) {
        String verb = submittingVerb(pool);
        String id = ID_STEMS.get(depth) + ++idsUsed;
        Json call = Json.call(verb).with("id", id);
        if (verb.startsWith("schedule")) {
            addTiming(call, verb);
        }
        addBody(call, pool);
        String group = id;
        if (dice.percent(depth == 0 ? 30 : 15)) {
            int count = depth == 0 ? theme.size(1, 5) : dice.between(1, 3);
            call.with("count", count).withIf(depth == 0, "every", theme.ticks(0, 2));
            id += "#" + dice.between(1, count);
        }
        tasks.add(new Submitted(id, group, !verb.equals("execute")));
        return call;
    }

    private String submittingVerb(RandomPool pool) {
        if (pool.isScheduled() && dice.percent(70)) {
            // Periodic tasks that start periodic tasks would multiply.
            return depth > 0 || dice.percent(45)
                    ? "schedule"
                    : dice.oneOf("scheduleAtFixedRate", "scheduleWithFixedDelay");
        }
        return theme.sometimes(FUTURES, 70) ? "submit" : "execute";
    }

    private void addTiming(Json call, String verb) {
        call.withIf(dice.percent(85), "delay", theme.ticks(0, 12));
        if (!verb.equals("schedule")) {
            call.with("period", theme.ticks(3, 16))
                    .withIf(dice.percent(30), "throwsOnRun", dice.between(1, 4));
        }
    }

    private void addBody(Json call, RandomPool pool) {
        if (depth + 1 < ID_STEMS.size()
                && (theme.sometimes(STEPS, 40) || theme.sometimes(RESOURCES, 40)
                        || theme.sometimes(DEPENDENCIES, 40))) {
            call.with("steps", stepsOn(pool));
        } else {
            addPause(call, 9);
        }
        call.withIf(dice.percent(40), "priority", dice.between(-1, 2))
                .withIf(theme.sometimes(FAULTS, 20), "throws",
                        dice.oneOf(List.<Object>of(true, true, "before", "after")));
    }

    private Json addPause(Json call, int longest) {
        return call.with("duration", theme.ticks(0, longest))
                .withIf(dice.percent(15), "interruptible", false);
    }

    private List<Json> stepsOn(RandomPool pool) {
        RandomCalls inner = new RandomCalls(dice, theme, pools, depth + 1, pool);
        if (!tasks.isEmpty() && depth == 0 && dice.percent(30)) {
            inner.tasks.add(dice.oneOf(tasks));
        }
        List<Json> steps = new ArrayList<>();
        for (int left = dice.between(1, 4); left > 0; left--) {
            inner.addStep(steps);
        }
        return steps;
    }

    private void addStep(List<Json> steps) {
        if (theme.sometimes(RESOURCES, 20)) {
            steps.add(use());
        } else if (theme.sometimes(DEPENDENCIES, 35)) {
            steps.add(mayGiveUp(Json.call("call").with("dependency", DEPENDENCY))
                    .withIf(dice.percent(15), "interruptible", false));
        } else if (theme.sometimes(RESOURCES, 30)) {
            String resource = dice.oneOf(RESOURCE_NAMES);
            steps.add(mayGiveUp(Json.call("acquire").with("resource", resource)));
            addStep(steps);
            if (dice.percent(60)) {
                steps.add(Json.call("release").with("resource", resource));
            }
        } else if (theme.sometimes(STEPS, 65)) {
            steps.add(next().withIf(dice.percent(40), "catch", true));
        } else if (dice.percent(25)) {
            steps.add(Json.call("compute").with("duration", theme.ticks(0, 4)));
        } else {
            steps.add(addPause(Json.call("sleep"), 4));
        }
    }

    private Json use() {
        Json use = mayGiveUp(Json.call("use").with("resource", dice.oneOf(RESOURCE_NAMES)));
        if (dice.percent(50)) {
            return use.with("duration", theme.ticks(0, 6));
        }
        List<Json> steps = new ArrayList<>();
        addStep(steps);
        return use.with("steps", steps);
    }

    private Json mayGiveUp(Json step) {
        return step.withIf(dice.percent(35), "timeout", theme.ticks(0, 5))
                .withIf(dice.percent(40), "catch", true);
    }
}
