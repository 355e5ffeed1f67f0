import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.apache.commons.dbcp2.BasicDataSource;

/** A service with a route for each way in which Java code waits. It calls each, and then ends. */
public final class Idioms {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final int ROUNDS = 8;
    private static final int PAUSE_MILLIS = 8;

    private interface Work {
        void run() throws Exception;
    }

    private final ServerSocket remote = new ServerSocket(0, 50, LOOPBACK);
    private final URI remoteUri = URI.create("http://127.0.0.1:" + remote.getLocalPort() + "/");
    private final HttpClient client = HttpClient.newHttpClient();
    private final HikariDataSource orders = new HikariDataSource();
    private final BasicDataSource archive = new BasicDataSource();
    private final Object prices = new Object();
    private final Lock stock = new ReentrantLock();
    private final ReadWriteLock catalog = new ReentrantReadWriteLock();
    private final Semaphore bulkhead = new Semaphore(5);
    private final Semaphore inFlight = new Semaphore(6);
    private final BlockingQueue<String> clients =
            new ArrayBlockingQueue<>(9, false, List.of("a", "b"));
    private final BlockingQueue<String> parsers = new LinkedBlockingDeque<>(List.of("a", "b", "c"));
    private final BlockingQueue<String> messages = new LinkedBlockingDeque<>(List.of("a"));
    private final Map<Object, Object> rates = Collections.synchronizedMap(new HashMap<>());
    private final ExecutorService shards = Executors.newFixedThreadPool(3);
    private final ExecutorService mailer = new ThreadPoolExecutor(2, 4, 30, TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(25), new ThreadPoolExecutor.CallerRunsPolicy());
    private final ForkJoinPool stages = new ForkJoinPool(2);
    private final Map<String, Work> routes = new TreeMap<>();
    private int counter;

    private Idioms() throws IOException {
        orders.setJdbcUrl("jdbc:h2:mem:orders");
        orders.setPassword("secret");
        orders.setMaximumPoolSize(7);
        orders.setPoolName("orders");
        archive.setUrl("jdbc:h2:mem:archive");
        archive.setMaxTotal(3);

        routes.put("hikari", () -> {
            try (Connection connection = orders.getConnection()) {
                connection.createStatement().execute("select 'secret'");
                client.send(HttpRequest.newBuilder(remoteUri).build(), BodyHandlers.discarding());
            }
        });
        routes.put("dbcp", () -> {
            try (Connection connection = archive.getConnection()) {
                connection.createStatement().execute("select 1");
                TimeUnit.MILLISECONDS.sleep(PAUSE_MILLIS);
            }
        });
        routes.put("block", () -> {
            synchronized (prices) {
                overUrl();
            }
        });
        routes.put("method", this::synchronizedMethod);
        routes.put("lock", () -> holding(stock, this::overSocket));
        routes.put("write", () -> holding(catalog.writeLock(), this::overSocket));
        routes.put("read", () -> holding(catalog.readLock(), this::overSocket));
        routes.put("semaphore", () -> {
            if (bulkhead.tryAcquire(2, TimeUnit.SECONDS)) {
                overChannel();
                bulkhead.release();
            }
        });
        routes.put("handed", () -> {
            inFlight.acquire();
            shards.submit(unchecked(() -> {
                overSocket();
                inFlight.release();
            })).get();
        });
        routes.put("collections", () -> {
            String borrowed = clients.take();
            String parser = parsers.poll(3, TimeUnit.SECONDS);
            synchronized (Work.class) {
                rates.computeIfAbsent(new Object(), key -> {
                    unchecked(this::overSocket).run();
                    return key;
                });
            }
            parsers.add(parser);
            clients.put(borrowed);
        });
        routes.put("fork", () -> {
            CountDownLatch stolen = new CountDownLatch(1);
            ForkJoinTask<?> part = ForkJoinTask.adapt(unchecked(() -> {
                stolen.countDown();
                overSocket();
            })).fork();
            stolen.await();
            part.join();
        });
        routes.put("own-lock", () -> {
            String message = messages.take();
            synchronized (new Object()) {
                overSocket();
            }
            messages.put(message + ".");
        });
        routes.put("fan-out", () -> shards.invokeAll(Collections.nCopies(4, (Callable<Void>) () -> {
            overSocket();
            return null;
        })));
        routes.put("future", () -> {
            mailer.execute(unchecked(() -> Thread.sleep(PAUSE_MILLIS)));
            shards.submit(unchecked(this::overSocket)).get();
        });
        routes.put("chain", () -> CompletableFuture.runAsync(unchecked(this::overSocket), shards)
                .thenRunAsync(unchecked(() -> Thread.sleep(PAUSE_MILLIS)), stages).join());
        routes.put("async", () -> client
                .sendAsync(HttpRequest.newBuilder(remoteUri).build(), BodyHandlers.discarding())
                .join());
        routes.put("thrown", () -> {
            try {
                synchronized (prices) {
                    throw new IllegalStateException("secret");
                }
            } catch (IllegalStateException expected) {
                overSocket();
            }
        });
    }

    private synchronized void synchronizedMethod() throws Exception {
        counter++;
        Thread.sleep(PAUSE_MILLIS);
    }

    private static void holding(Lock lock, Work work) throws Exception {
        lock.lock();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    private static Runnable unchecked(Work work) {
        return () -> {
            try {
                work.run();
            } catch (Exception failure) {
                throw new IllegalStateException(failure);
            }
        };
    }

    private void overUrl() throws IOException {
        try (InputStream answer = remoteUri.toURL().openStream()) {
            answer.readAllBytes();
        }
    }

    private void overSocket() throws IOException {
        get(remote.getLocalPort(), "/");
    }

    private void overChannel() throws IOException {
        try (SocketChannel channel = SocketChannel.open(remote.getLocalSocketAddress())) {
            channel.write(ByteBuffer.wrap(request("/")));
            channel.read(ByteBuffer.allocate(200));
        }
    }

    private static byte[] request(String target) {
        return ("GET " + target + " HTTP/1.0\r\nCookie: secret\r\n\r\n")
                .getBytes(StandardCharsets.US_ASCII);
    }

    private static String get(int port, String target) throws IOException {
        try (Socket socket = new Socket(InetAddress.getByName("127.0.0.1"), port)) {
            socket.getOutputStream().write(request(target));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
        }
    }

    /** The agent takes no subclass of Thread for a task, so this stays out of the recording. */
    private static void inBackground(Work work) {
        Thread thread = new Thread() {
            @Override
            public void run() {
                unchecked(work).run();
            }
        };
        thread.setDaemon(true);
        thread.start();
    }

    private void answerRemoteCalls() throws IOException {
        while (true) {
            Socket socket = remote.accept();
            inBackground(() -> {
                try (socket) {
                    socket.getInputStream().read(new byte[4096]);
                    Thread.sleep(PAUSE_MILLIS);
                    socket.getOutputStream().write(
                            "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
                                    .getBytes(StandardCharsets.US_ASCII));
                }
            });
        }
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            unchecked(routes.get(exchange.getRequestURI().getPath().split("/")[1])).run();
            exchange.sendResponseHeaders(204, -1);
        }
    }

    /** With an argument, it says "ready" and waits for a line before it begins. */
    public static void main(String[] arguments) throws Exception {
        Idioms service = new Idioms();
        inBackground(service::answerRemoteCalls);
        HttpServer server = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
        ExecutorService web = Boolean.getBoolean("virtual")
                ? (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null)
                : Executors.newFixedThreadPool(6, work -> new Thread(work, "web-1"));
        server.setExecutor(web);
        server.createContext("/", service::handle);
        server.start();
        int port = server.getAddress().getPort();
        if (arguments.length > 0) {
            for (String route : service.routes.keySet()) {
                get(port, "/" + route);
            }
            System.out.println("ready");
            System.in.read();
        }

        CountDownLatch runs = new CountDownLatch(3);
        Executors.newScheduledThreadPool(1, work -> new Thread(work, "timer-1"))
                .scheduleAtFixedRate(unchecked(() -> {
                    holding(service.stock, service::overSocket);
                    runs.countDown();
                }), 0, 200, TimeUnit.MILLISECONDS);
        int answered = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (String route : service.routes.keySet()) {
                String answer = get(port, "/" + route + "/" + round + "?token=secret");
                answered += answer.startsWith("HTTP/1.1 204") ? 1 : 0;
            }
        }
        runs.await();
        web.shutdown();
        web.awaitTermination(1, TimeUnit.MINUTES);
        System.out.println(answered + " answered, " + service.counter + " counted");
        System.exit(0);
    }
}
