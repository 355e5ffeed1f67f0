package poolscope.jdk.live;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.pool.HikariPool;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.Statement;
import java.util.OptionalLong;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import poolscope.jdk.play.Resource;
import poolscope.jdk.scenario.Unplayable;

/** A resource as a HikariCP pool of connections to H2, in memory. */
final class Database implements Resource {
    private static final int MOST_CONNECTIONS = 2_000;
    private static final long PATIENCE_MILLIS = 30_000;

    private final HikariPool pool;

    /** Returns when all the connections are open. */
    Database(int connections) {
        if (connections < 1 || connections > MOST_CONNECTIONS) {
            throw new Unplayable("a resource of " + connections + " permits (1 to "
                    + MOST_CONNECTIONS + " can be connections)");
        }
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl("jdbc:h2:mem:");
        config.setMaximumPoolSize(connections);
        config.validate();
        pool = new HikariPool(config);
        for (long waited = 0; pool.getTotalConnections() < connections; waited++) {
            if (waited == PATIENCE_MILLIS) {
                throw new IllegalStateException("HikariCP does not open its connections");
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(1));
        }
    }

    @Override
    public Runnable acquire(OptionalLong timeout) throws InterruptedException, TimeoutException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        try {
            Connection connection =
                    pool.getConnection(NANOSECONDS.toMillis(timeout.orElse(DAYS.toNanos(1))));
            try (Statement query = connection.createStatement()) {
                query.execute("SELECT 1");
            }
            return () -> close(connection);
        } catch (SQLTransientConnectionException late) {
            throw new TimeoutException();
        } catch (SQLException failure) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            throw new IllegalStateException(failure);
        }
    }

    private static void close(Connection connection) {
        try {
            connection.close();
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
