package poolscope.jdk.scenario;

import java.util.Locale;

/** What bounds a run. Even on the virtual clock, each switch of threads is a real one. */
public enum Limit {
    SCENARIO_BYTES(32 << 20, "bytes of expanded scenario"),
    CALLS(200_000, "timeline calls"),
    EVENTS(1_000_000, "events (a periodic task needs an \"until\")"),
    STEPS(10_000_000, "steps of tasks"),
    TURNS(3_000_000, "waits and wake-ups"),
    THREADS(5_000, "threads at one time"),
    LIVE_SECONDS(600, "seconds on the real clock"),
    CLOCK_READINGS(5_000_000, "readings of the clock by a thread that never waits (it spins)");

    private final int most;
    private final String what;

    Limit(int most, String what) {
        this.most = most;
        this.what = what;
    }

    public int most() {
        return most;
    }

    public Unplayable refusal() {
        return new Unplayable(String.format(Locale.ROOT, "more than %,d %s", most, what));
    }
}
