package poolscope.agent.track;

import java.util.Map;

/** A pool, resource or peer, which has a line of its own in the recording. */
public interface Described {
    int LONGEST_NAME = 200;

    /** The first key of that line. */
    String noun();

    /** Its other members as they are now: strings, numbers, and nulls to leave out. */
    Map<String, Object> describe();
}
