package poolscope.jdk.live;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolscope.jdk.command.BadInput;
import poolscope.jdk.scenario.Unplayable;

/**
 * A new PostgreSQL in a scratch folder, on the loopback address and on some of the CPUs. If the JVM
 * dies before it is closed, the kernel stops it.
 */
final class PostgresServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final String USER = "live";
    /** PostgreSQL refuses to run as root. */
    private static final String USER_FOR_ROOT = "nobody";
    private static final long PATIENCE_MILLIS = 60_000;
    private static final long POLL_MILLIS = 50;
    private static final List<String> SETTINGS = List.of("listen_addresses=" + HOST,
            "unix_socket_directories=", "max_connections=1000", "fsync=off", "jit=off",
            "enable_seqscan=off");

    private final Path programs = Path.of(System.getProperty("poolscope.postgres", ""));
    private final boolean asRoot = new UnixSystem().getUid() == 0;
    private final String password = UUID.randomUUID().toString();
    private final Path folder;
    private final int port;
    private final Process server;

    /** Returns when it takes connections. */
    PostgresServer(int cpus, Path scratch) throws IOException, InterruptedException {
        if (!Files.isExecutable(programs.resolve("initdb")) || DriverManager.drivers()
                .noneMatch(driver -> driver.getClass().getName().contains("postgresql"))) {
            throw new Unplayable("a dependency with a capacity without PostgreSQL and its driver "
                    + "(tools/install-packages live)");
        }
        String cpuList = lastCpus(cpus);
        folder = Files.createDirectory(scratch.resolve("postgres"));
        createCluster();
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
            port = free.getLocalPort();
        }
        List<String> command = new ArrayList<>(List.of("taskset", "--cpu-list", cpuList,
                programs.resolve("postgres").toString(), "-D", "data", "-p", String.valueOf(port)));
        SETTINGS.forEach(setting -> command.addAll(List.of("-c", setting)));
        server = start(command);
        awaitReady();
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://" + HOST + ":" + port + "/postgres", USER, password);
    }

    /** SIGQUIT is the shutdown that waits for no client. */
    @Override
    public void close() throws IOException {
        new ProcessBuilder("sh", "-c", "kill -QUIT " + server.pid()).start().onExit().join();
        server.onExit().join();
    }

    private void createCluster() throws IOException, InterruptedException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        Path secret = Files.writeString(folder.resolve("password"), password);
        if (asRoot) {
            Files.setPosixFilePermissions(
                    folder.getParent(), PosixFilePermissions.fromString("rwx--x--x"));
            Files.setOwner(folder, folder.getFileSystem().getUserPrincipalLookupService()
                    .lookupPrincipalByName(USER_FOR_ROOT));
            Files.setOwner(secret, Files.getOwner(folder));
        }
        Process initdb = start(List.of(programs.resolve("initdb").toString(), "--pgdata=data",
                "--username=" + USER, "--pwfile=password", "--auth=md5", "--no-sync",
                "--no-locale"));
        if (initdb.waitFor() != 0) {
            throw failure();
        }
    }

    private Process start(List<String> command) throws IOException {
        List<String> words = new ArrayList<>(List.of("setpriv", "--pdeathsig=QUIT"));
        if (asRoot) {
            words.add("--reuid=" + USER_FOR_ROOT);
            words.addAll(List.of("--regid=65534", "--clear-groups"));
        }
        words.addAll(command);
        return new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true)
                .redirectOutput(folder.resolveSibling("postgres.log").toFile()).start();
    }

    private void awaitReady() throws IOException {
        for (long waited = 0; server.isAlive() && waited < PATIENCE_MILLIS; waited += POLL_MILLIS) {
            try {
                connect().close();
                return;
            } catch (SQLException notYet) {
                LockSupport.parkNanos(MILLISECONDS.toNanos(POLL_MILLIS));
            }
        }
        throw failure();
    }

    private BadInput failure() throws IOException {
        return new BadInput("PostgreSQL does not start:\n"
                + Files.readString(folder.resolveSibling("postgres.log")).strip());
    }

    /** Of those that this process may use, which Linux lists as in "0-3,8". */
    private static String lastCpus(int count) throws IOException {
        List<String> allowed = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("Cpus_allowed_list:"))
                .flatMap(line -> Stream.of(line.split("\\s+")[1].split(",")))
                .map(range -> range.split("-"))
                .flatMapToInt(ends -> IntStream.rangeClosed(
                        Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])))
                .mapToObj(String::valueOf).toList();
        if (count > allowed.size()) {
            throw new Unplayable("a capacity of " + count + " on " + allowed.size() + " CPUs");
        }
        return String.join(",", allowed.subList(allowed.size() - count, allowed.size()));
    }
}
