package poolscope.jdk.live;

import java.util.Locale;

/** What a client learns of an attempt. */
enum Answer {
    SUCCEEDED, TIMED_OUT, FAILED, REJECTED;

    /** As the trace spells it. */
    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
