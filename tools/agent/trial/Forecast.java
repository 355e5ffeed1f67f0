import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.h2.tools.Server;

/**
 * Records Bookings at a quiet load, and holds the forecast against a load test of it. This process
 * is its database, its partners and its users.
 *
 * <p>Arguments: the agent, the program, a folder for each case's files, and any cases.
 */
public final class Forecast {
    private static final int CLIENTS = 80;
    private static final int WARM_UP_SECONDS = 16;
    private static final int RECORDED_SECONDS = 20;
    private static final double QUIET = 0.36;
    private static final double BUSY = 0.7;
    private static final double OVERLOAD = 1.5;
    private static final double CAPACITY_TOLERANCE = 0.10;
    private static final double LATENCY_TOLERANCE = 0.25;

    /** Each has as many requests for rooms. The limit is what diagnose must name. */
    private record Case(String route, String limit) {}

    private static final List<Case> CASES = List.of(new Case("bookings", "resource db"),
            new Case("invoices", "lock Bookings.ledger"),
            new Case("weather", "resource Bookings.bulkhead"),
            new Case("offers", "threads Bookings.lookups"));

    private final String agent;
    private final String program;
    private final Path folder;
    private final List<String> ports;

    private Forecast(String[] arguments, List<String> ports) throws IOException {
        agent = arguments[0];
        program = arguments[1];
        folder = Files.createDirectories(Path.of(arguments[2]));
        this.ports = ports;
        Files.writeString(folder.resolve("hosts"),
                "127.0.0.1 localhost database payments accounts weather hotels flights\n");
    }

    /** The database's one function. */
    public static void pause(long millis) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
    }

    private Process startService(String... options) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djdk.net.hosts.file=hosts", "-Dsun.net.httpserver.nodelay=true",
                "-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(options));
        command.add("Bookings");
        command.addAll(ports);
        return start(command);
    }

    private Process start(List<String> command) throws IOException {
        return new ProcessBuilder(command).directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()))
                .start();
    }

    private static Load loadOn(Process service, Case trial) throws IOException {
        return new Load(Integer.parseInt(service.inputReader().readLine()),
                List.of(trial.route, "rooms"));
    }

    private static void stop(Process service) throws IOException, InterruptedException {
        service.getOutputStream().close();
        service.waitFor();
    }

    private String poolscope(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(List.of(arguments));
        Process process = start(command);
        String output = new String(process.getInputStream().readAllBytes(), "UTF-8");
        if (process.waitFor() > 1) {
            throw new IOException(arguments[0] + " failed; see " + folder.resolve("log"));
        }
        return output;
    }

    private static JsonElement at(String json, String path) {
        JsonElement value = JsonParser.parseString(json);
        for (String key : path.split("\\.")) {
            value = value.getAsJsonObject().get(key);
        }
        return value;
    }

    private double forecast(String scenario, double rate, String metric) throws Exception {
        double recorded = 0;
        for (JsonElement source : at(Files.readString(folder.resolve(scenario)), "sources")
                .getAsJsonArray()) {
            recorded += source.getAsJsonObject().get("rate").getAsDouble();
        }
        String load = String.format(Locale.ROOT, "%.3f", rate / recorded);
        return at(poolscope("run", scenario, "--load", load, "--format", "json"),
                "metrics.requests." + metric).getAsDouble();
    }

    private void record(Case trial, double rate) throws Exception {
        long begins = System.nanoTime() + TimeUnit.SECONDS.toNanos(WARM_UP_SECONDS);
        Process service = startService("-javaagent:" + agent + "=output=" + trial.route
                + ".recording,delay=" + WARM_UP_SECONDS + "s,duration=" + RECORDED_SECONDS + "s");
        try (Load load = loadOn(service, trial)) {
            load.flatOut(CLIENTS, 0, WARM_UP_SECONDS / 2);
            load.atRate(rate, (int) TimeUnit.NANOSECONDS.toSeconds(begins - System.nanoTime())
                    + RECORDED_SECONDS + 2);
        } finally {
            stop(service);
        }
    }

    private boolean run(Case trial) throws Exception {
        double capacity;
        double latency;
        Process service = startService();
        try (Load load = loadOn(service, trial)) {
            capacity = load.flatOut(CLIENTS, 10, 12);
            latency = load.atRate(BUSY * capacity, 25);
        } finally {
            stop(service);
        }
        record(trial, QUIET * capacity);

        String scenario = trial.route + ".json";
        Files.deleteIfExists(folder.resolve(scenario));
        poolscope("init", "--recording", trial.route + ".recording", "--output", scenario);
        String diagnosis = poolscope("diagnose", scenario, "--format", "json");
        String limit = at(diagnosis, "headroom.limit").isJsonNull() ? "none"
                : at(diagnosis, "headroom.limit.id").getAsString() + " "
                        + at(diagnosis, "headroom.limit.subject").getAsString();
        double borne = forecast(scenario, OVERLOAD * capacity, "goodput");
        double mean = forecast(scenario, BUSY * capacity, "latency.mean");
        boolean right = limit.equals(trial.limit)
                && Math.abs(borne / capacity - 1) <= CAPACITY_TOLERANCE
                && Math.abs(mean / latency - 1) <= LATENCY_TOLERANCE;
        System.out.printf(Locale.ROOT, "%-9s %-27s %8.0f %8.0f %11.1f %8.1f  %s%n", trial.route,
                limit, borne, capacity, mean, latency, right ? "ok" : "MISSED");
        return right;
    }

    public static void main(String[] arguments) throws Exception {
        List<String> chosen = List.of(arguments).subList(3, arguments.length);
        List<String> known = CASES.stream().map(Case::route).toList();
        if (!known.containsAll(chosen)) {
            System.err.println("the cases are " + String.join(", ", known));
            System.exit(2);
        }
        System.setProperty("h2.bindAddress", "127.0.0.1");
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HttpServer partners =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 500);
        partners.setExecutor(Executors.newCachedThreadPool());
        partners.createContext("/", exchange -> {
            pause(Long.parseLong(exchange.getRequestURI().getPath().substring(1)));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        boolean right = true;
        try (Connection data = DriverManager.getConnection("jdbc:h2:mem:bookings")) {
            data.createStatement().execute("create alias pause for 'Forecast.pause'");
            Server database = Server.createTcpServer("-tcpPort", "0", "-tcpDaemon").start();
            partners.start();
            Forecast forecast = new Forecast(arguments,
                    List.of("" + database.getPort(), "" + partners.getAddress().getPort()));
            System.out.printf("%-9s %-27s %8s %8s %11s %8s%n", "Case", "Limit named", "Bears/s",
                    "really", "Mean ms", "really");
            for (Case trial : CASES) {
                right &= !chosen.isEmpty() && !chosen.contains(trial.route) || forecast.run(trial);
            }
        } catch (Exception failure) {
            System.err.println("the trial failed: " + failure);
            System.exit(2);
        }
        System.exit(right ? 0 : 1);
    }
}
