package poolscope.jdk.play;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import poolscope.jdk.scenario.Call;
import poolscope.jdk.scenario.Scenario;

/** Puts every repeat of a timeline's entries in order: by time, and then as in the file. */
public final class Timeline {
    /** The place is that among the calls of all callers. */
    public record Due(long time, int place, Call call, int repeat) {}

    private record Repeat(long time, Scenario.Entry entry, int number) {}

    private Timeline() {}

    public static Map<String, List<Due>> byCaller(Scenario scenario) {
        List<Repeat> repeats = new ArrayList<>();
        for (Scenario.Entry entry : scenario.timeline()) {
            for (int number = 0; number < entry.call().repeats(); number++) {
                repeats.add(new Repeat(entry.at() + number * entry.every(), entry, number));
            }
        }
        repeats.sort(Comparator.comparingLong(Repeat::time));
        Map<String, List<Due>> calls = new LinkedHashMap<>();
        for (int place = 0; place < repeats.size(); place++) {
            Repeat repeat = repeats.get(place);
            calls.computeIfAbsent(repeat.entry().caller(), caller -> new ArrayList<>())
                    .add(new Due(repeat.time(), place, repeat.entry().call(), repeat.number()));
        }
        return calls;
    }
}
