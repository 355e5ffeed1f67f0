package poolscope.jdk.play;

import java.util.ArrayDeque;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** Permits that are granted in order of arrival: a release hands its own to the longest waiter. */
final class Permits implements Resource {
    private final Queue<Thread> line = new ArrayDeque<>();
    private int free;

    Permits(int permits) {
        free = permits;
    }

    @Override
    public Runnable acquire(OptionalLong timeout) throws InterruptedException, TimeoutException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        if (free > 0) {
            free--;
            return this::release;
        }
        line.add(Thread.currentThread());
        timeout.ifPresentOrElse(LockSupport::parkNanos, LockSupport::park);
        boolean granted = !line.remove(Thread.currentThread());
        if (granted) {
            return this::release;
        }
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        throw new TimeoutException();
    }

    private void release() {
        if (line.isEmpty()) {
            free++;
        } else {
            LockSupport.unpark(line.remove());
        }
    }
}
