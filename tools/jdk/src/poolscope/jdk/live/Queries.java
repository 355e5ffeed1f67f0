package poolscope.jdk.live;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static poolscope.jdk.scenario.Times.MILLISECOND;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.stream.LongStream;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Dependency;
import poolscope.jdk.scenario.Unplayable;

/**
 * A dependency with a capacity, as PostgreSQL on that many CPUs. A call is a query with as much work
 * as takes its latency when it runs alone. Nothing here slows it down: what it loses among many
 * others is the database's own doing.
 */
final class Queries implements AutoCloseable {
    private static final String COUNT_ROWS =
            "SELECT count(*) FROM (SELECT generate_series(1, %d)) AS rows";
    private static final String UPDATE_ONE_ROW = "CALL update_stock(%d)";
    private static final String SCHEMA = """
            CREATE UNLOGGED TABLE stock (id int PRIMARY KEY, sold bigint);
            INSERT INTO stock VALUES (1, 0);
            CREATE PROCEDURE update_stock(times bigint) LANGUAGE plpgsql AS $$ BEGIN
              FOR i IN 1..times LOOP UPDATE stock SET sold = sold + 1 WHERE id = 1; COMMIT; END LOOP;
            END $$""";

    /** Opening one costs as much as a query, so these are open before the run. */
    private static final int READY_CONNECTIONS = 64;
    private static final long TRIAL_NANOS = 20 * MILLISECOND;
    private static final int TRIALS = 41;
    /** How many times the capacity, when the contention is measured. */
    private static final int CROWD = 16;

    private final Dependency dependency;
    private final PostgresServer server;
    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private final Executor senders = Executors.newCachedThreadPool();
    private double unitsPerNano = 1.0 / MILLISECOND;

    Queries(Dependency dependency, Path scratch) throws IOException, InterruptedException {
        if (dependency.contention() > 0 && dependency.capacity() > 1) {
            throw new Unplayable("contention with a capacity above 1");
        }
        this.dependency = dependency;
        server = new PostgresServer(dependency.capacity(), scratch);
    }

    /** Finds how much work takes how long, and says what the database does under many calls. */
    String prepare() throws SQLException {
        execute(SCHEMA);
        for (int opened = 0; opened < READY_CONNECTIONS; opened++) {
            idle.addFirst(server.connect());
            work(0);
        }
        calibrate(List.of(3, 3, 9));
        int calls = CROWD * dependency.capacity();
        double stretch = (double) timeAtOnce(calls) / (CROWD * TRIAL_NANOS);
        // So many at once leave dead rows behind, which would slow the run's own queries.
        execute("TRUNCATE stock; INSERT INTO stock VALUES (1, 0)");
        calibrate(List.of(9, TRIALS));
        return String.format(Locale.ROOT,
                "PostgreSQL has a capacity of %d. With %d queries at once its contention is %.1f%%, "
                        + "and the scenario's is %.1f%%.",
                dependency.capacity(), calls,
                100 * Math.max(stretch - 1, 0) / (calls - dependency.capacity()),
                100 * dependency.contention());
    }

    /** The database goes on with a query whose caller has given up. */
    void call(Pause pause, long patience) throws InterruptedException, TimeoutException {
        CompletableFuture<Void> answer = send(pause.nanos()).orTimeout(patience, NANOSECONDS);
        if (!pause.interruptible()) {
            answer.exceptionally(failure -> null).join();
        }
        try {
            answer.get();
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof TimeoutException late) {
                throw late;
            }
            throw new IllegalStateException(failure);
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }

    private void calibrate(List<Integer> rounds) {
        rounds.forEach(trials -> unitsPerNano *= (double) TRIAL_NANOS / medianTime(trials));
    }

    private long medianTime(int trials) {
        return LongStream.range(0, trials).map(trial -> timeAtOnce(1)).sorted().toArray()[trials / 2];
    }

    private long timeAtOnce(int calls) {
        long start = System.nanoTime();
        List<CompletableFuture<Void>> answers = new ArrayList<>();
        for (int call = 0; call < calls; call++) {
            answers.add(send(TRIAL_NANOS));
        }
        answers.forEach(CompletableFuture::join);
        return System.nanoTime() - start;
    }

    private CompletableFuture<Void> send(long nanos) {
        return CompletableFuture.runAsync(() -> {
            try {
                work(nanos);
            } catch (SQLException failure) {
                throw new IllegalStateException(failure);
            }
        }, senders);
    }

    private void work(long nanos) throws SQLException {
        String query = dependency.contention() > 0 ? UPDATE_ONE_ROW : COUNT_ROWS;
        execute(String.format(Locale.ROOT, query, Math.max(Math.round(nanos * unitsPerNano), 1)));
    }

    private void execute(String sql) throws SQLException {
        Connection free = idle.pollFirst();
        Connection connection = free != null ? free : server.connect();
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } finally {
            idle.addFirst(connection);
        }
    }
}
