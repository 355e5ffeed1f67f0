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
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Semaphore;
import java.util.logging.LogManager;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/**
 * A Tomcat service whose one request has five steps. It prints its port. For each line of input it
 * gets ready for a round of requests, and prints the CPU time of Tomcat's and the agent's threads.
 */
public final class FiveSteps extends HttpServlet {
    private static final long serialVersionUID = 1;
    static final int ROUND = 1_000;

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
            far.getOutputStream().write(new byte[ROUND - near.getInputStream().available()]);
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

    private FiveSteps() throws IOException {
        // At the exit H2 would wait for each of HikariCP's connections, a minute in all.
        db.setJdbcUrl("jdbc:h2:mem:;DB_CLOSE_ON_EXIT=FALSE");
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

    public static void main(String[] arguments) throws Exception {
        LogManager.getLogManager().reset();
        FiveSteps service = new FiveSteps();
        Connector connector = new Connector();
        connector.setPort(0);
        connector.setProperty("address", "127.0.0.1");
        connector.setProperty("maxKeepAliveRequests", "-1");
        connector.setProperty("keepAliveTimeout", "-1");
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(".");
        tomcat.setConnector(connector);
        Tomcat.addServlet(tomcat.addContext("", null), "service", service).addMapping("/*");
        tomcat.start();
        System.out.println(connector.getLocalPort());
        while (System.in.read() == '\n') {
            service.database.prepareRound();
            service.partner.prepareRound();
            service.holdLong = true;
            System.out.println(countedCpu());
        }
        System.exit(0);
    }
}
