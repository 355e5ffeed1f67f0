import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Sends some routes to a port of the loopback address, over kept-alive connections. */
final class Load implements AutoCloseable {
    private static final double SECOND = 1e9;
    private static final int PATIENCE_MILLIS = 30_000;

    private record Line(Socket socket, BufferedReader answers) {}

    private final int port;
    private final List<String> routes;
    private final AtomicInteger sent = new AtomicInteger();
    private final Deque<Line> idle = new ConcurrentLinkedDeque<>();
    private final ExecutorService users = Executors.newCachedThreadPool();
    private final Random random = new Random();

    Load(int port, List<String> routes) {
        this.port = port;
        this.routes = routes;
    }

    /** The next route in turn. Gives its latency in milliseconds. No answer may have a body. */
    double request() throws IOException {
        return request(sent.getAndIncrement());
    }

    private double request(int number) throws IOException {
        long began = System.nanoTime();
        Line line = idle.pollFirst();
        if (line == null) {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout(PATIENCE_MILLIS);
            line = new Line(socket,
                    new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII)));
        }
        line.socket.getOutputStream().write(("GET /" + routes.get(number % routes.size()) + "/"
                + number + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(US_ASCII));
        String header = line.answers.readLine();
        if (header == null || !header.startsWith("HTTP/1.1 20")) {
            throw new IOException("the service answered " + header);
        }
        while (header != null && !header.isEmpty()) {
            header = line.answers.readLine();
        }
        idle.addLast(line);
        return (System.nanoTime() - began) / 1e6;
    }

    /** The mean latency of requests that come at random times, for random routes. */
    double atRate(double rate, int seconds) throws InterruptedException, ExecutionException {
        List<Future<Double>> latencies = new ArrayList<>();
        long start = System.nanoTime();
        for (double due = 0; due < seconds; due += random.nextExponential() / rate) {
            LockSupport.parkNanos(start + (long) (due * SECOND) - System.nanoTime());
            int number = random.nextInt(Integer.MAX_VALUE);
            latencies.add(users.submit(() -> request(number)));
        }
        double sum = 0;
        for (Future<Double> latency : latencies) {
            sum += latency.get();
        }
        return sum / latencies.size();
    }

    /** The answers a second that so many clients get with no pause, after their first seconds. */
    double flatOut(int clients, int skipped, int seconds)
            throws InterruptedException, ExecutionException {
        long from = System.nanoTime() + (long) (skipped * SECOND);
        long to = from + (long) (seconds * SECOND);
        Callable<Integer> client = () -> {
            int counted = 0;
            while (System.nanoTime() < to) {
                request();
                long now = System.nanoTime();
                counted += now > from && now < to ? 1 : 0;
            }
            return counted;
        };
        double answers = 0;
        for (Future<Integer> counted : users.invokeAll(Collections.nCopies(clients, client))) {
            answers += counted.get();
        }
        return answers / seconds;
    }

    @Override
    public void close() throws IOException {
        users.shutdownNow();
        for (Line line : idle) {
            line.socket.close();
        }
    }
}
