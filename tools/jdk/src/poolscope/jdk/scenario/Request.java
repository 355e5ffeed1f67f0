package poolscope.jdk.scenario;

import com.google.gson.JsonParser;
import java.util.List;

/** A request as poolscope drew it, with every attempt that its client may come to make. */
public record Request(String source, long at, List<Attempt> attempts) {

    /** The backoff is the pause after this attempt, if it fails. */
    public record Attempt(Call call, long backoff) {
        public String id() {
            return call.arguments(TaskSpec.class).id();
        }
    }

    /** Reads a line of {@code poolscope expand --requests}. */
    public static Request parse(String line, Scenario scenario) {
        return Fields.read(JsonParser.parseString(line), fields -> new Request(
                fields.text("source", null),
                fields.time("at", 0),
                fields.list("attempts", (attempt, place) -> new Attempt(
                        attempt.object("call", call -> Call.read(call, "t1", scenario.firstPool())),
                        attempt.time("backoff", 0)))));
    }
}
