package poolscope.jdk.live;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.OptionalLong;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import poolscope.jdk.play.Resource;

/** A lock as the JDK's own. */
final class FairLock implements Resource {
    private final ReentrantLock lock = new ReentrantLock(true);

    @Override
    public Runnable acquire(OptionalLong timeout) throws InterruptedException, TimeoutException {
        if (!lock.tryLock(timeout.orElse(Long.MAX_VALUE), NANOSECONDS)) {
            throw new TimeoutException();
        }
        return lock::unlock;
    }
}
