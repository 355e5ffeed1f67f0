package poolscope.jdk.play;

import java.util.OptionalLong;
import java.util.concurrent.TimeoutException;

/** A fair ReentrantLock for the virtual clock, on which the real one must never be contended. */
final class Mutex implements Resource {
    private final Permits permit = new Permits(1);
    private Runnable release;
    private Thread owner;
    private int holds;

    @Override
    public Runnable acquire(OptionalLong timeout) throws InterruptedException, TimeoutException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (owner != Thread.currentThread()) {
            release = permit.acquire(timeout);
            owner = Thread.currentThread();
        }
        holds++;
        return () -> {
            if (--holds == 0) {
                owner = null;
                release.run();
            }
        };
    }
}
