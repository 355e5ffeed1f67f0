package poolscope.agent.record;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import poolscope.agent.track.Described;
import poolscope.agent.track.Request;
import poolscope.agent.track.Session;
import poolscope.agent.track.Step;
import poolscope.agent.track.Task;

/** Writes the format that docs/recording.md describes. Its arguments are in nanoseconds. */
final class RecordingFile implements Closeable {
    private static final String OPENING = "{\"poolscope\":\"recording\",\"version\":";
    private static final int VERSION = 1;
    /** Kept free for the lines that end the file. */
    private static final long CLOSING_BYTES = 48 << 10;

    private record Known(int id, Map<String, Object> description) {}

    private final OutputStream out;
    private final Map<Described, Known> known = new IdentityHashMap<>();
    private final StringBuilder line = new StringBuilder();
    private long room;
    private long lastAnswer;

    RecordingFile(Path path, long maxSize) {
        room = maxSize - CLOSING_BYTES;
        try {
            refuseOtherFile(path);
            out = new BufferedOutputStream(new FileOutputStream(path.toFile()), 1 << 16);
            writeLine(OPENING + VERSION + ",\"java\":" + Runtime.version().feature()
                    + ",\"cpus\":" + Runtime.getRuntime().availableProcessors() + "}");
            out.flush();
        } catch (IOException failure) {
            throw new IllegalArgumentException("cannot write " + failure.getMessage()
                    + "; choose another output", failure);
        }
    }

    private static void refuseOtherFile(Path path) throws IOException {
        if (!Files.exists(path)) {
            return;
        }
        if (!Files.isRegularFile(path)) {
            throw new IOException(path + " (it is no plain file)");
        }
        try (InputStream earlier = new FileInputStream(path.toFile())) {
            byte[] start = earlier.readNBytes(OPENING.length());
            if (start.length > 0 && !Arrays.equals(start, OPENING.getBytes(US_ASCII))) {
                throw new IOException(path + " (it exists, and is no recording)");
            }
        }
    }

    boolean isFull() {
        return room <= 0;
    }

    /** When the latest request in the file was answered. */
    long lastAnswer() {
        return lastAnswer;
    }

    void write(Request request, long begin) throws IOException {
        if (isFull()) {
            return;
        }
        List<Task> tasks = request.finishedTasks();
        long due = tasks.get(0).submittedAt();
        line.setLength(0);
        quote(request.name(), line.append(request.isHttp() ? "{\"route\":" : "{\"job\":"));
        line.append(",\"at\":").append(micros(due - begin));
        optional("weight", request.weight(), 1);
        optional(request.period() < 0 ? "delay" : "period", micros(Math.abs(request.period())), 0);
        optional("failed", request.failed() ? 1 : 0, 0);
        optional("async", request.isAsync() ? 1 : 0, 0);
        line.append(",\"tasks\":[");
        for (Task task : tasks) {
            append(task, due);
        }
        endList().append('}');
        if (line.length() >= room) {
            room = 0;
            return;
        }
        writeLine(line.toString());
        lastAnswer = Math.max(lastAnswer, request.answeredAt() - begin);
    }

    private void append(Task task, long due) throws IOException {
        line.append('[').append(idOf(task.pool())).append(',').append(task.parentNumber());
        append(task.submittedAt() - due, task.startedAt() - due, task.endedAt() - due);
        line.append(',').append(micros(task.cpu())).append(",[");
        for (Step step : task.steps()) {
            int subject = step.subject() instanceof Task other ? other.number()
                    : idOf((Described) step.subject());
            if (subject == 0 && step.kind().needsSubject()) {
                continue;
            }
            line.append("[\"").append(step.kind().word()).append('"');
            append(step.at() - due, step.cpu(), step.took());
            line.append(',').append(subject);
            if (step.kind() == Step.Kind.CALL) {
                line.append(',').append(micros(step.share()));
            }
            line.append("],");
        }
        endList().append("],");
    }

    private void append(long first, long second, long third) {
        line.append(',').append(Math.max(0, micros(first))).append(',')
                .append(Math.max(0, micros(second))).append(',').append(Math.max(0, micros(third)));
    }

    private StringBuilder endList() {
        if (line.charAt(line.length() - 1) == ',') {
            line.setLength(line.length() - 1);
        }
        return line.append(']');
    }

    private void optional(String key, long value, long usual) {
        if (value != usual) {
            line.append(",\"").append(key).append("\":").append(value);
        }
    }

    /** After this, all that has been written is in the file even if the JVM is killed. */
    void writeProgress(long clock, CpuMeter.Reading cpu, Session session) throws IOException {
        for (Map.Entry<Described, Known> entry : known.entrySet()) {
            Map<String, Object> description = entry.getKey().describe();
            if (!isFull() && !description.equals(entry.getValue().description)) {
                entry.setValue(define(entry.getKey(), entry.getValue().id, description));
            }
        }
        writeLine("{\"clock\":" + micros(clock) + ",\"processCpu\":" + micros(cpu.process())
                + ",\"threadCpu\":" + micros(cpu.threads()) + ",\"gc\":" + micros(cpu.collector())
                + ",\"carrierCpu\":" + micros(cpu.byName().getOrDefault(session.carrierStem(), 0L))
                + ",\"missed\":" + session.missed() + "}");
        out.flush();
    }

    void writeEnd(String reason, Map<String, Long> cpuByName, Session session, int unreadClasses)
            throws IOException {
        for (Described pool : session.pools()) {
            if (!isFull()) {
                idOf(pool);
            }
        }
        for (Map.Entry<String, Long> threads : cpuByName.entrySet()) {
            if (!session.hasRunTasks(threads.getKey())) {
                writeLine(quote(threads.getKey(), new StringBuilder("{\"threads\":"))
                        + ",\"cpu\":" + micros(threads.getValue()) + "}");
            }
        }
        writeLine("{\"end\":\"" + reason + "\",\"unreadClasses\":" + unreadClasses + "}");
    }

    /** Describes the thing in a line of its own if this is its first use. Null is 0. */
    private int idOf(Described thing) throws IOException {
        if (thing == null) {
            return 0;
        }
        Known found = known.get(thing);
        if (found == null) {
            found = define(thing, known.size() + 1, thing.describe());
            known.put(thing, found);
        }
        return found.id;
    }

    private Known define(Described thing, int id, Map<String, Object> description)
            throws IOException {
        StringBuilder text = new StringBuilder("{\"").append(thing.noun()).append("\":").append(id);
        for (Map.Entry<String, Object> member : description.entrySet()) {
            if (member.getValue() instanceof String words) {
                quote(words, quote(member.getKey(), text.append(',')).append(':'));
            } else if (member.getValue() != null) {
                quote(member.getKey(), text.append(',')).append(':').append(member.getValue());
            }
        }
        writeLine(text.append('}').toString());
        return new Known(id, description);
    }

    private void writeLine(String text) throws IOException {
        out.write(text.getBytes(US_ASCII));
        out.write('\n');
        room -= text.length() + 1;
    }

    /** The format's strings have no escapes: what would need one becomes "?". */
    private static StringBuilder quote(String text, StringBuilder out) {
        out.append('"');
        for (int i = 0; i < Math.min(text.length(), Described.LONGEST_NAME); i++) {
            char c = text.charAt(i);
            out.append(c < ' ' || c > '~' || c == '"' || c == '\\' ? '?' : c);
        }
        return out.append('"');
    }

    private static long micros(long nanos) {
        return nanos / 1_000;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
