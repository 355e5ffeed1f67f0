import com.zaxxer.hikari.HikariDataSource;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Semaphore;
import java.util.logging.LogManager;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/**
 * The CPU time of a Tomcat request with five steps, before the agent is attached, while it records
 * every request, and when it is over. It counts Tomcat's threads and the agent's.
 *
 * <p>Arguments: the agent, and a folder for the recording.
 */
public final class Overhead extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final int REQUESTS = 2_000;
    private static final int ROUNDS = 41;
    private static final int WARM_UP_ROUNDS = 60;
    private static final double MOST_ADDED_MICROS = 30;

    /** A remote service whose answers are already there, so that a call switches no thread. */
    private record Remote(Socket near, Socket far) {
        static Remote open() throws IOException {
            try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                Socket near = new Socket(server.getInetAddress(), server.getLocalPort());
                return new Remote(near, server.accept());
            }
        }

        void prepareRound() throws IOException {
            far.getInputStream().skip(far.getInputStream().available());
            far.getOutputStream().write(new byte[REQUESTS]);
        }

        void call() throws IOException {
            near.getOutputStream().write(1);
            near.getInputStream().read();
        }
    }

    private final transient HikariDataSource db = new HikariDataSource();
    private final transient Remote database = Remote.open();
    private final transient Remote partner = Remote.open();
    private final transient Object lock = new Object();
    private final Semaphore permits = new Semaphore(4);
    private volatile boolean holdLong;

    private Overhead() throws IOException {
        db.setJdbcUrl("jdbc:h2:mem:");
    }

    /** It holds a connection, calls, holds a lock, holds a permit, and calls again. */
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        try (Connection connection = db.getConnection()) {
            connection.getAutoCommit();
            database.call();
            synchronized (lock) {
                // The agent records every hold of a lock that it has once seen held for long.
                if (holdLong) {
                    holdLong = false;
                    Thread.sleep(2);
                }
            }
            permits.acquire();
            partner.call();
            permits.release();
        } catch (SQLException | InterruptedException failure) {
            throw new IOException(failure);
        }
        response.setStatus(204);
    }

    private static long countedCpu() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long sum = 0;
        for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
            if (thread != null && thread.getThreadName().matches("http-nio.*|poolscope-agent")) {
                sum += threads.getThreadCpuTime(thread.getThreadId());
            }
        }
        return sum;
    }

    /** In microseconds for each request, the median round's. */
    private double measure(Load load) throws IOException, InterruptedException {
        double[] costs = new double[ROUNDS];
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            database.prepareRound();
            partner.prepareRound();
            holdLong = true;
            long before = countedCpu();
            for (int i = 0; i < REQUESTS; i++) {
                load.request();
            }
            if (round >= 0) {
                // By then the agent has written these requests.
                Thread.sleep(110);
                costs[round] = (countedCpu() - before) / 1e3 / REQUESTS;
            }
        }
        Arrays.sort(costs);
        return costs[ROUNDS / 2];
    }

    private static void attach(String agent, String options) throws Exception {
        if (new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-jar", agent, "" + ProcessHandle.current().pid(), options)
                .redirectError(ProcessBuilder.Redirect.INHERIT).start().waitFor() != 0) {
            System.exit(2);
        }
    }

    private static boolean isRecording() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("poolscope-agent"));
    }

    public static void main(String[] arguments) throws Exception {
        LogManager.getLogManager().reset();
        Path folder = Files.createDirectories(Path.of(arguments[1]));
        Overhead service = new Overhead();
        Connector connector = new Connector();
        connector.setPort(0);
        connector.setProperty("address", "127.0.0.1");
        connector.setProperty("maxKeepAliveRequests", "-1");
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(folder.toString());
        tomcat.setConnector(connector);
        Tomcat.addServlet(tomcat.addContext("", null), "service", service).addMapping("/*");
        tomcat.start();
        int status = 2;
        try (Load load = new Load(connector.getLocalPort(), List.of("orders"))) {
            service.measure(load);
            long began = System.nanoTime();
            double before = service.measure(load);
            long seconds = 2 * (System.nanoTime() - began) / 1_000_000_000 + 5;
            attach(arguments[0], "output=" + folder.resolve("overhead.recording")
                    + ",rate=1000000,maxSize=1GB,duration=" + seconds + "s");
            double during = service.measure(load);
            if (!isRecording()) {
                throw new IllegalStateException("the recording ended early; try an idle machine");
            }
            while (isRecording()) {
                Thread.sleep(100);
            }
            double after = service.measure(load);
            System.out.printf(Locale.ROOT, "A request: %.1f us before; %+.1f us while recording "
                    + "(at most %.0f); %+.1f%% when it is over%n", before, during - before,
                    MOST_ADDED_MICROS, 100 * (after / before - 1));
            status = during - before <= MOST_ADDED_MICROS ? 0 : 1;
        } catch (IOException | IllegalStateException failure) {
            System.err.println("the trial failed: " + failure);
        }
        System.exit(status);
    }
}
