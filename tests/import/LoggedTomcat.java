import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.AccessLogValve;
import org.apache.tomcat.SimpleInstanceManager;

/** Sends a few seconds of requests to its own Tomcat, which writes FOLDER/access.log. */
public final class LoggedTomcat {
    private static final int REQUESTS = 200;
    private static final int SPAN_MILLIS = 5_000;
    private static final int WORK_MILLIS = 200;
    private static final long DEADLINE_SECONDS = 120;
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private LoggedTomcat() {}

    private static final class Sleeper extends HttpServlet {
        private static final long serialVersionUID = 1;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            try {
                Thread.sleep(WORK_MILLIS);
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    public static void main(String[] arguments) throws Exception {
        Thread watchdog = new Thread(LoggedTomcat::haltAtDeadline);
        watchdog.setDaemon(true);
        watchdog.start();

        Tomcat tomcat = tomcatIn(Path.of(arguments[0]).toAbsolutePath().toString());
        ScheduledExecutorService clients = Executors.newScheduledThreadPool(40);
        try {
            tomcat.start();
            Callable<Long> request = () -> get(tomcat.getConnector().getLocalPort());
            Random random = new Random(1);
            List<Future<Long>> answers = new ArrayList<>();
            for (int i = 0; i < REQUESTS; i++) {
                int due = random.nextInt(SPAN_MILLIS);
                answers.add(clients.schedule(request, due, TimeUnit.MILLISECONDS));
            }
            for (Future<Long> answer : answers) {
                answer.get();
            }
        } finally {
            clients.shutdownNow();
            tomcat.stop();
            tomcat.destroy();
        }
    }

    private static Tomcat tomcatIn(String folder) {
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(folder);
        tomcat.setPort(0);
        Connector connector = tomcat.getConnector();
        connector.setProperty("address", LOOPBACK.getHostAddress());
        connector.setProperty("maxThreads", "50");

        AccessLogValve log = new AccessLogValve();
        log.setDirectory(folder);
        log.setPrefix("access");
        log.setSuffix(".log");
        log.setRotatable(false);
        log.setPattern("%h %l %u %t \"%r\" %s %b %D");
        tomcat.getHost().getPipeline().addValve(log);
        // The default instance manager needs annotations' classes that Tomcat's jar lacks.
        StandardContext context = new StandardContext();
        context.setPath("");
        context.setInstanceManager(new SimpleInstanceManager());
        context.addLifecycleListener(event -> context.setConfigured(true));
        tomcat.getHost().addChild(context);
        Tomcat.addServlet(context, "work", new Sleeper()).addMapping("/work");
        return tomcat;
    }

    private static long get(int port) throws IOException {
        try (Socket socket = new Socket(LOOPBACK, port)) {
            byte[] request = "GET /work HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII);
            socket.getOutputStream().write(request);
            return socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        }
    }

    private static void haltAtDeadline() {
        try {
            TimeUnit.SECONDS.sleep(DEADLINE_SECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        Runtime.getRuntime().halt(1);
    }
}
