package poolscope.agent.track;

import java.util.Locale;

/** One thing that a task did. Its times are in nanoseconds, on the clock of System.nanoTime. */
public final class Step {
    public enum Kind {
        CALL, SLEEP, WAIT, SUBMIT, HOLD, READ, RELEASE;

        private final String word = name().toLowerCase(Locale.ROOT);

        public String word() {
            return word;
        }

        /** Such a step is left out if its subject turned out not to be worth recording. */
        public boolean needsSubject() {
            return this != SLEEP && this != WAIT;
        }
    }

    final Kind kind;
    final long at;
    final long cpu;
    long took;
    long share;
    Object subject;
    /** The application's own object: a connection, a semaphore, or what the thread parked on. */
    Object thing;

    Step(Kind kind, long at, long cpu, Object subject) {
        this.kind = kind;
        this.at = at;
        this.cpu = cpu;
        this.subject = subject;
    }

    public Kind kind() {
        return kind;
    }

    public long at() {
        return at;
    }

    /** What its task had used by then. */
    public long cpu() {
        return cpu;
    }

    /** For a hold, the wait before it. */
    public long took() {
        return took;
    }

    /** A call's time, with each moment divided by the calls that its peer had just then. */
    public long share() {
        return share;
    }

    /** A Task, a Described or null. */
    public Object subject() {
        return subject;
    }
}
