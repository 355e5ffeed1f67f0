package poolscope.jdk.scenario;

import java.util.List;

/** A task that a call gives to a pool. */
public record TaskSpec(String id, List<Call> steps, int priority, Fault fault, int throwsOnRun,
        long delay, long period) {

    /** The values of {@code throws}. */
    public enum Fault { FALSE, TRUE, BEFORE, AFTER }

    static TaskSpec read(Fields fields, String id, List<Call> steps) {
        return new TaskSpec(
                fields.text("id", id),
                steps,
                fields.integer("priority", 0),
                fields.choice("throws", Fault.FALSE),
                fields.integer("throwsOnRun", 0),
                fields.time("delay", 0),
                fields.time("period", 0));
    }
}
