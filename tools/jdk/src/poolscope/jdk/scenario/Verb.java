package poolscope.jdk.scenario;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a timeline entry or a step does. */
public enum Verb {
    EXECUTE, SUBMIT, SCHEDULE, SCHEDULE_AT_FIXED_RATE, SCHEDULE_WITH_FIXED_DELAY,
    INVOKE_ALL, INVOKE_ANY, GET, CANCEL, REMOVE,
    PURGE, SHUTDOWN, SHUTDOWN_NOW, AWAIT_TERMINATION, CLOSE, SET_CORE_POOL_SIZE,
    SET_MAXIMUM_POOL_SIZE, SET_KEEP_ALIVE_TIME, ALLOW_CORE_THREAD_TIME_OUT, SET_REJECTION,
    PRESTART_CORE_THREAD, PRESTART_ALL_CORE_THREADS, FAIL_THREAD_CREATION, STATS,
    SLEEP, COMPUTE, ACQUIRE, RELEASE, USE, CALL;

    private final String word = Pattern.compile("_(.)").matcher(name().toLowerCase(Locale.ROOT))
            .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));

    /** As scenarios and traces spell it: "shutdownNow". */
    public String word() {
        return word;
    }
}
