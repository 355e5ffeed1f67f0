import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.commons.dbcp2.BasicDataSource;

/**
 * A service that knows nothing of poolscope, with a different limit behind each route. It prints
 * its port, and ends when its input does. Arguments: the ports of its database and partners.
 */
final class Bookings {
    private final BasicDataSource db = new BasicDataSource();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Lock ledger = new ReentrantLock();
    private final Semaphore bulkhead = new Semaphore(6);
    private final ExecutorService lookups = Executors.newFixedThreadPool(8);
    private final String partnersPort;

    private Bookings(String databasePort, String partnersPort) {
        this.partnersPort = partnersPort;
        db.setUrl("jdbc:h2:tcp://database:" + databasePort + "/mem:bookings");
        db.setMaxTotal(10);
        db.setMaxIdle(10);
        db.setTestOnBorrow(false);
    }

    private void serve(String route) throws Exception {
        switch (route) {
            case "rooms" -> {
                try (Connection connection = db.getConnection()) {
                    query(connection, 10);
                }
            }
            case "bookings" -> {
                try (Connection connection = db.getConnection()) {
                    query(connection, 10);
                    http.send(to("payments", 200), BodyHandlers.discarding());
                }
            }
            case "invoices" -> {
                ledger.lock();
                try {
                    http.send(to("accounts", 20), BodyHandlers.discarding());
                } finally {
                    ledger.unlock();
                }
            }
            case "weather" -> {
                bulkhead.acquire();
                try {
                    http.sendAsync(to("weather", 100), BodyHandlers.discarding()).join();
                } finally {
                    bulkhead.release();
                }
            }
            case "offers" -> CompletableFuture.supplyAsync(() -> ask("hotels", 60), lookups)
                    .thenCombine(CompletableFuture.supplyAsync(() -> ask("flights", 40), lookups),
                            Math::max)
                    .thenApplyAsync(status -> ask("payments", 20), lookups)
                    .join();
            default -> throw new IllegalArgumentException(route);
        }
    }

    /** From half to one and a half times as long. */
    private static int around(int millis) {
        return ThreadLocalRandom.current().nextInt(millis / 2, millis + millis / 2 + 1);
    }

    private static void query(Connection connection, int millis) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("call pause(?)")) {
            statement.setLong(1, around(millis));
            statement.execute();
        }
    }

    private HttpRequest to(String partner, int millis) {
        URI uri = URI.create("http://" + partner + ":" + partnersPort + "/" + around(millis));
        return HttpRequest.newBuilder(uri).build();
    }

    private int ask(String partner, int millis) {
        try {
            return http.send(to(partner, millis), BodyHandlers.discarding()).statusCode();
        } catch (IOException | InterruptedException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            int status = 204;
            try {
                serve(exchange.getRequestURI().getPath().split("/")[1]);
            } catch (Exception failure) {
                status = 500;
            }
            exchange.sendResponseHeaders(status, -1);
        }
    }

    public static void main(String[] arguments) throws IOException {
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 500);
        AtomicInteger threads = new AtomicInteger();
        server.setExecutor(Executors.newFixedThreadPool(100,
                work -> new Thread(work, "http-" + threads.incrementAndGet())));
        server.createContext("/", new Bookings(arguments[0], arguments[1])::handle);
        server.start();
        System.out.println(server.getAddress().getPort());
        System.in.read();
        System.exit(0);
    }
}
