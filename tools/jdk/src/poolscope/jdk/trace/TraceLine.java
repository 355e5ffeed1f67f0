package poolscope.jdk.trace;

import com.google.gson.Gson;
import com.google.gson.JsonObject;

/** An event that was recorded on the JDK. */
public record TraceLine(long time, String thread, String kind, Object... keysAndValues) {
    private static final Gson GSON = new Gson();

    /** As poolscope's trace would have it. A key whose value is null is left out. */
    public JsonObject toJson() {
        JsonObject line = new JsonObject();
        line.addProperty("t", time);
        line.addProperty("thread", thread);
        line.addProperty("event", kind);
        for (int i = 0; i < keysAndValues.length; i += 2) {
            if (keysAndValues[i + 1] instanceof String text) {
                line.addProperty((String) keysAndValues[i], text);
            } else if (keysAndValues[i + 1] != null) {
                line.add((String) keysAndValues[i], GSON.toJsonTree(keysAndValues[i + 1]));
            }
        }
        return line;
    }
}
