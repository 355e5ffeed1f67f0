package poolscope.jdk.scenario;

import java.util.OptionalLong;

/** How the clients of a source behave. What they send, and when, is in its {@link Request}s. */
public record Source(String name, String pool, boolean closedLoop, int callers,
        OptionalLong timeout, boolean cancelOnTimeout) {

    static Source read(Fields fields, int place, String firstPool) {
        Source source = new Source(
                fields.text("name", place == 1 ? "source" : "source" + place),
                fields.text("pool", firstPool),
                fields.has("clients"),
                fields.integer("callers", Scenario.UNLIMITED),
                fields.time("timeout"),
                fields.flag("cancelOnTimeout", false));
        fields.keys().forEach(fields::ignore);
        return source;
    }
}
