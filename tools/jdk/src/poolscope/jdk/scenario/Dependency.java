package poolscope.jdk.scenario;

import java.util.List;
import java.util.OptionalLong;
import poolscope.jdk.scenario.Call.Draw;
import poolscope.jdk.scenario.Call.Remote;

/** A remote service. Its phases are its usual state, and then each of its outages. */
public record Dependency(List<Phase> phases, int capacity, double contention) {

    /** A latency, which has no value if it is drawn at random. */
    public record Latency(boolean given, OptionalLong fixed) {
        static Latency read(Fields fields) {
            if (fields.hasObject("latency")) {
                fields.ignore("latency");
                return new Latency(true, OptionalLong.empty());
            }
            return new Latency(fields.has("latency"), OptionalLong.of(fields.time("latency", 0)));
        }

        Latency orElse(Latency other) {
            return given ? this : other;
        }
    }

    record Phase(long from, long to, Latency latency, double failureRate) {}

    static Dependency read(Fields fields) {
        double failureRate = fields.number("failureRate", 0);
        List<Phase> phases = fields.list("outages", (outage, place) -> new Phase(
                outage.time("from", 0), outage.time("to", Long.MAX_VALUE), Latency.read(outage),
                outage.number("failureRate", failureRate)));
        phases.add(0, new Phase(0, Long.MAX_VALUE, Latency.read(fields), failureRate));
        return new Dependency(phases, fields.integer("capacity", Scenario.UNLIMITED),
                fields.number("contention", 0));
    }

    public boolean hasCapacity() {
        return capacity != Scenario.UNLIMITED;
    }

    /** What a call meets if it begins at this time. */
    public Draw answerTo(Remote call, long time) {
        int index = phases.size() - 1;
        while (time < phases.get(index).from() || time >= phases.get(index).to()) {
            index--;
        }
        Phase phase = phases.get(index);
        return call.drawn().isEmpty()
                ? new Draw(latencyOf(call, phase).orElseThrow(), phase.failureRate() == 1)
                : call.drawn().get(index);
    }

    boolean answersAtRandom(Remote call) {
        return call.drawn().isEmpty() && phases.stream().anyMatch(phase ->
                latencyOf(call, phase).isEmpty() || phase.failureRate() % 1 != 0);
    }

    private OptionalLong latencyOf(Remote call, Phase phase) {
        Latency usual = call.latency().orElse(phases.get(0).latency());
        return (phase == phases.get(0) ? usual : phase.latency().orElse(usual)).fixed();
    }
}
