package poolscope.jdk.command;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A running program, which is stopped when it is closed or takes too long. */
public final class Child implements AutoCloseable {
    private static final int PATIENCE_SECONDS = 120;

    private final Process process;
    private final Path errors;
    private volatile boolean timedOut;

    /** Standard error goes to the file {@code errors}, so that it can never fill a pipe. */
    Child(List<String> command, Path errors) throws IOException {
        this.errors = errors;
        try {
            process = new ProcessBuilder(command).redirectError(errors.toFile()).start();
        } catch (IOException absent) {
            throw new IOException("cannot run " + command.get(0)
                    + ": build it with tools/run, or name it with --poolscope FILE", absent);
        }
        process.getOutputStream().close();
        process.onExit().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).exceptionally(late -> {
            timedOut = true;
            return process.destroyForcibly();
        });
    }

    InputStream output() {
        return process.getInputStream();
    }

    /** Its output as JSON Lines. */
    public Stream<JsonObject> lines() {
        return new BufferedReader(new InputStreamReader(output(), StandardCharsets.UTF_8)).lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject());
    }

    /** Waits for its end. */
    public int exitStatus() throws InterruptedException {
        return process.waitFor();
    }

    /** What it has to say about a failure. */
    public String complaint() throws IOException, InterruptedException {
        if (timedOut) {
            return "no answer in " + PATIENCE_SECONDS + " s";
        }
        String said = new String(Files.readAllBytes(errors), StandardCharsets.UTF_8).strip();
        return said.isEmpty() ? "exit status " + exitStatus() : said;
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
