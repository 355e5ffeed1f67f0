package poolscope.jdk.live;

import java.util.OptionalLong;
import poolscope.jdk.scenario.Request.Attempt;

/** The way by which a source's requests reach their pool. */
interface Endpoint {
    /** Waits for the answer, for so many nanoseconds at most. */
    Answer send(Attempt attempt, OptionalLong timeout);
}
