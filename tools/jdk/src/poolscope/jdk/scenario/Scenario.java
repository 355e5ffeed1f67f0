package poolscope.jdk.scenario;

import com.google.gson.JsonParser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A scenario as data. Its maps are in the order of the file. */
public record Scenario(Map<String, PoolSpec> pools, List<Entry> timeline, List<Source> sources,
        Machine machine, Map<String, ResourceSpec> resources, Map<String, Dependency> dependencies,
        long warmUp, long until) {

    public static final int UNLIMITED = Integer.MAX_VALUE;

    public record Entry(long at, long every, String caller, Call call) {}

    /**
     * Reads what {@code poolscope expand} prints, which is valid and plainly spelt.
     *
     * @throws Unplayable if it has a key or a value that is not known here
     */
    public static Scenario parse(String json) {
        return Fields.read(JsonParser.parseString(json), Scenario::read);
    }

    /** The timeline's calls, and every step within them. */
    public Stream<Call> calls() {
        return timeline.stream().flatMap(entry -> entry.call().withSteps());
    }

    String firstPool() {
        return pools.keySet().iterator().next();
    }

    private static Scenario read(Fields fields) {
        fields.ignore("$schema", "version", "name", "description", "seed", "windows", "expect",
                "assumes");
        Map<String, PoolSpec> pools = readPools(fields);
        String firstPool = pools.keySet().iterator().next();
        return new Scenario(
                pools,
                fields.list("timeline", (entry, place) -> readEntry(entry, place, firstPool)),
                fields.list("sources", (source, place) -> Source.read(source, place, firstPool)),
                fields.object("machine", Machine::read),
                fields.object("resources", all -> byKey(all, name -> ResourceSpec.read(all, name))),
                fields.object("dependencies",
                        all -> byKey(all, name -> all.object(name, Dependency::read))),
                fields.time("warmUp", 0),
                fields.time("until", Long.MAX_VALUE));
    }

    private static Map<String, PoolSpec> readPools(Fields fields) {
        if (fields.has("pool")) {
            return Map.of("pool", readPool(fields, "pool"));
        }
        return fields.object("pools", all -> byKey(all, name -> readPool(all, name)));
    }

    private static PoolSpec readPool(Fields parent, String name) {
        return parent.object(name, pool -> PoolSpec.read(name, pool));
    }

    private static Entry readEntry(Fields fields, int place, String firstPool) {
        return new Entry(fields.time("at", 0), fields.time("every", 0),
                fields.text("caller", "main"), Call.read(fields, "t" + place, firstPool));
    }

    private static <T> Map<String, T> byKey(Fields fields, Function<String, T> reader) {
        Map<String, T> values = new LinkedHashMap<>();
        fields.keys().forEach(key -> values.put(key, reader.apply(key)));
        return values;
    }
}
