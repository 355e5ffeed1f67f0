package poolscope.jdk.scenario;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import poolscope.jdk.scenario.Call.Draw;
import poolscope.jdk.scenario.Call.Remote;

/** A remote service: its usual state, and then each of its outages. */
public record Dependency(List<Phase> phases) {

    /** It has an answer of its own only if that leaves nothing to chance. */
    record Phase(long from, long to, Optional<Draw> answer) {}

    static Dependency read(Fields fields) {
        OptionalLong latency = fixedLatency(fields, OptionalLong.of(0));
        double failureRate = fields.number("failureRate", 0);
        List<Phase> phases = fields.list("outages", (outage, place) -> new Phase(
                outage.time("from", 0), outage.time("to", Long.MAX_VALUE),
                answer(fixedLatency(outage, latency), outage.number("failureRate", failureRate))));
        phases.add(0, new Phase(0, Long.MAX_VALUE, answer(latency, failureRate)));
        return new Dependency(phases);
    }

    /** What a call meets if it begins at this time. */
    public Draw answerTo(Remote call, long time) {
        int index = phases.size() - 1;
        while (time < phases.get(index).from() || time >= phases.get(index).to()) {
            index--;
        }
        return call.drawn().isEmpty()
                ? phases.get(index).answer().orElseThrow()
                : call.drawn().get(index);
    }

    boolean drawsAtRandom() {
        return phases.stream().anyMatch(phase -> phase.answer().isEmpty());
    }

    private static OptionalLong fixedLatency(Fields fields, OptionalLong otherwise) {
        if (fields.hasObject("latency")) {
            fields.ignore("latency");
            return OptionalLong.empty();
        }
        return fields.has("latency") ? fields.time("latency") : otherwise;
    }

    private static Optional<Draw> answer(OptionalLong latency, double failureRate) {
        return latency.isPresent() && (failureRate == 0 || failureRate == 1)
                ? Optional.of(new Draw(latency.getAsLong(), failureRate == 1))
                : Optional.empty();
    }
}
