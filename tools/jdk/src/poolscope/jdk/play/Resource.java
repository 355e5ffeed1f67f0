package poolscope.jdk.play;

import java.util.OptionalLong;
import java.util.concurrent.TimeoutException;

/** Something of which a task can hold one of a limited number. */
public interface Resource {
    /** Gives what releases the permit again. */
    Runnable acquire(OptionalLong timeout) throws InterruptedException, TimeoutException;
}
