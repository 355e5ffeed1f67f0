package poolscope.jdk.scenario;

import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** A timeline entry's call, or a task's step. Its verb decides the type of its arguments. */
public record Call(Verb verb, String pool, OptionalInt count, boolean catches, Waiting waiting,
        Object arguments) {

    /** How a thread of a forkJoin or virtual pool waits in this step. */
    public record Waiting(boolean managed, boolean pinned) {}

    /** Of sleep and compute. */
    public record Pause(long nanos, boolean interruptible) {}

    /** Of get, cancel and remove. */
    public record Target(String task, OptionalLong timeout, boolean interrupt) {}

    /** Of invokeAll and invokeAny. */
    public record Batch(List<Call> tasks, OptionalLong timeout) {}

    /** Of acquire, release and use. Only use has steps. */
    public record Claim(String resource, OptionalLong timeout, boolean leaks, List<Call> steps) {}

    /** Of call. The first draw holds outside the dependency's outages, the others in each. */
    public record Remote(String dependency, OptionalLong timeout, boolean interruptible,
            Dependency.Latency latency, List<Draw> drawn) {}

    public record Draw(long latency, boolean fails) {}

    /** The id and the pool are those of a call that names none. */
    static Call read(Fields fields, String id, String pool) {
        return read(fields, id, pool, new Waiting(false, false));
    }

    private static Call read(Fields fields, String id, String usualPool, Waiting around) {
        Verb verb = fields.choice("do", Verb.EXECUTE);
        String pool = fields.text("pool", usualPool);
        OptionalInt count = fields.has("count")
                ? OptionalInt.of(fields.integer("count", 1))
                : OptionalInt.empty();
        Waiting own = new Waiting(fields.flag("managed", false), fields.flag("pinned", false));
        Waiting waiting = new Waiting(own.managed || around.managed, own.pinned || around.pinned);
        Object arguments = switch (verb) {
            case EXECUTE, SUBMIT, SCHEDULE, SCHEDULE_AT_FIXED_RATE, SCHEDULE_WITH_FIXED_DELAY ->
                TaskSpec.read(fields, id, readBody(fields, "t", pool, own));
            case INVOKE_ALL, INVOKE_ANY -> new Batch(
                    fields.list("tasks", (task, place) -> read(task, id + "." + place, pool)),
                    fields.time("timeout"));
            case USE -> readClaim(fields, readBody(fields, id + ".", pool, waiting));
            default -> readArguments(verb, fields);
        };
        return new Call(verb, pool, count, fields.flag("catch", false), waiting, arguments);
    }

    public <T> T arguments(Class<T> type) {
        return type.cast(arguments);
    }

    public int repeats() {
        return count.orElse(1);
    }

    /** The number in the id of the task of this repeat, which counts from 0; or 0 for none. */
    public int numberOf(int repeat) {
        return count.isPresent() ? repeat + 1 : 0;
    }

    /** This call and those within it, to any depth. */
    public Stream<Call> withSteps() {
        List<Call> inner = arguments instanceof TaskSpec task ? task.steps()
                : arguments instanceof Batch batch ? batch.tasks()
                : arguments instanceof Claim claim ? claim.steps()
                : List.of();
        return Stream.concat(Stream.of(this), inner.stream().flatMap(Call::withSteps));
    }

    /** A plain {@code duration} becomes one sleep step. */
    private static List<Call> readBody(Fields fields, String stem, String pool, Waiting waiting) {
        return fields.has("steps")
                ? fields.list("steps", (step, place) -> read(step, stem + place, pool, waiting))
                : List.of(new Call(
                        Verb.SLEEP, pool, OptionalInt.empty(), false, waiting, readPause(fields)));
    }

    private static Object readArguments(Verb verb, Fields fields) {
        return switch (verb) {
            case GET, CANCEL, REMOVE -> new Target(fields.text("task", null),
                    fields.time("timeout"), fields.flag("interrupt", false));
            case SLEEP -> readPause(fields);
            case COMPUTE -> new Pause(fields.time("duration", 0), false);
            case ACQUIRE, RELEASE -> readClaim(fields, List.of());
            case CALL -> new Remote(fields.text("dependency", null), fields.time("timeout"),
                    fields.flag("interruptible", true), Dependency.Latency.read(fields),
                    fields.list("drawn", (draw, place) ->
                            new Draw(draw.time("latency", 0), draw.flag("fails", false))));
            case AWAIT_TERMINATION -> fields.time("timeout", 0);
            case SET_CORE_POOL_SIZE, SET_MAXIMUM_POOL_SIZE -> fields.integer("value", 0);
            case SET_KEEP_ALIVE_TIME -> fields.time("value", 0);
            case ALLOW_CORE_THREAD_TIME_OUT -> fields.flag("value", true);
            case SET_REJECTION -> fields.choice("value", Policy.ABORT);
            case FAIL_THREAD_CREATION -> fields.integer("value", 1);
            default -> null;
        };
    }

    private static Pause readPause(Fields fields) {
        return new Pause(fields.time("duration", 0), fields.flag("interruptible", true));
    }

    private static Claim readClaim(Fields fields, List<Call> steps) {
        double leakRate = fields.number("leakRate", 0);
        if (leakRate % 1 != 0) {
            throw new Unplayable("a leakRate in the timeline that is neither 0 nor 100%");
        }
        return new Claim(
                fields.text("resource", null), fields.time("timeout"), leakRate == 1, steps);
    }
}
