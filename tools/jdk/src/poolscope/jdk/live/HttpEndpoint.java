package poolscope.jdk.live;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.catalina.Context;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.Wrapper;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.http11.Http11NioProtocol;
import org.apache.tomcat.SimpleInstanceManager;
import poolscope.jdk.play.Calls;
import poolscope.jdk.play.Task;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.Request.Attempt;
import poolscope.jdk.scenario.Scenario;

/**
 * An embedded Tomcat whose connector runs on the pool, and its client. It listens on a free port of
 * the loopback address. Each attempt has a connection of its own.
 */
final class HttpEndpoint implements Endpoint {
    /** Linux ignores a connection that finds the backlog full. Any other is accepted at once. */
    private static final int CONNECT_MILLIS = 20;

    private final class Servlet extends HttpServlet {
        private static final long serialVersionUID = 1;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            Attempt attempt = sent.remove(request.getQueryString());
            boolean succeeded = attempt != null && run(calls.newTask(attempt.call(), 0, ""));
            response.setStatus(succeeded
                    ? HttpServletResponse.SC_OK
                    : HttpServletResponse.SC_INTERNAL_SERVER_ERROR);
        }
    }

    private final Calls calls;
    private final InetSocketAddress address;
    private final Map<String, Attempt> sent = new ConcurrentHashMap<>();
    private final AtomicLong numbers = new AtomicLong();

    HttpEndpoint(PoolSpec spec, Calls calls, Path scratch) throws IOException {
        this.calls = calls;
        Http11NioProtocol protocol = new Http11NioProtocol();
        protocol.setAddress(InetAddress.getLoopbackAddress());
        protocol.setExecutor(calls.executor(spec.name()));
        int connections = spec.connector().maxConnections();
        protocol.setMaxConnections(connections == Scenario.UNLIMITED ? -1 : connections);
        // Tomcat takes 0 to mean its default.
        protocol.setAcceptCount(Math.max(spec.connector().acceptCount(), 1));
        Connector connector = new Connector(protocol);
        connector.setPort(0);
        connector.setThrowOnFailure(true);

        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(Files.createTempDirectory(scratch, "tomcat").toString());
        tomcat.setConnector(connector);
        Context context = newContext();
        tomcat.getHost().addChild(context);
        Wrapper servlet = Tomcat.addServlet(context, "task", new Servlet());
        servlet.setLoadOnStartup(1);
        servlet.addMapping("/");
        try {
            tomcat.start();
        } catch (LifecycleException failure) {
            throw new IllegalStateException("Tomcat does not start", failure);
        }
        address = new InetSocketAddress(InetAddress.getLoopbackAddress(), connector.getLocalPort());
    }

    @Override
    public Answer send(Attempt attempt, OptionalLong timeout) {
        String key = String.valueOf(numbers.incrementAndGet());
        sent.put(key, attempt);
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
            socket.connect(address, CONNECT_MILLIS);
            socket.setSoTimeout(timeout.isPresent() ? millis(timeout.getAsLong()) : 0);
            return exchange(socket, key);
        } catch (IOException refusedOrReset) {
            return Answer.REJECTED;
        }
    }

    /** Tomcat.addContext would look for annotations, whose classes are not in Tomcat's jar. */
    private static Context newContext() {
        Context context = new StandardContext();
        context.setName("");
        context.setPath("");
        context.setInstanceManager(new SimpleInstanceManager());
        context.addLifecycleListener(event -> {
            if (event.getType().equals(Lifecycle.CONFIGURE_START_EVENT)) {
                context.setConfigured(true);
            }
        });
        return context;
    }

    private static Answer exchange(Socket socket, String key) throws IOException {
        String request =
                "GET /?" + key + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
        socket.getOutputStream().write(request.getBytes(US_ASCII));
        try {
            String response = new String(socket.getInputStream().readAllBytes(), US_ASCII);
            if (response.isEmpty()) {
                return Answer.REJECTED;
            }
            return response.startsWith("HTTP/1.1 200") ? Answer.SUCCEEDED : Answer.FAILED;
        } catch (SocketTimeoutException late) {
            return Answer.TIMED_OUT;
        }
    }

    private static int millis(long nanos) {
        return (int) Math.min(Math.max(NANOSECONDS.toMillis(nanos), 1), Integer.MAX_VALUE);
    }

    private static boolean run(Task task) {
        try {
            task.run();
            return task.completed().join();
        } catch (RuntimeException failure) {
            return false;
        }
    }
}
