package poolscope.jdk.scenario;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * One object of what {@code poolscope expand} prints. A key that its reader does not take is a
 * feature that the check does not know, and is refused: ignoring it would run another scenario.
 */
final class Fields {
    private final Map<String, JsonElement> untaken = new LinkedHashMap<>();

    private Fields(JsonObject object) {
        object.entrySet().forEach(entry -> untaken.put(entry.getKey(), entry.getValue()));
    }

    static <T> T read(JsonElement object, Function<Fields, T> reader) {
        Fields fields = new Fields(object.getAsJsonObject());
        T value = reader.apply(fields);
        if (!fields.untaken.isEmpty()) {
            throw new Unplayable("the key \"" + fields.untaken.keySet().iterator().next() + "\"");
        }
        return value;
    }

    boolean has(String key) {
        return untaken.containsKey(key);
    }

    boolean hasObject(String key) {
        return has(key) && untaken.get(key).isJsonObject();
    }

    List<String> keys() {
        return List.copyOf(untaken.keySet());
    }

    void ignore(String... keys) {
        untaken.keySet().removeAll(List.of(keys));
    }

    String text(String key, String otherwise) {
        return has(key) ? untaken.remove(key).getAsString() : otherwise;
    }

    int integer(String key, int otherwise) {
        return has(key) ? untaken.remove(key).getAsInt() : otherwise;
    }

    double number(String key, double otherwise) {
        return has(key) ? untaken.remove(key).getAsDouble() : otherwise;
    }

    boolean flag(String key, boolean otherwise) {
        return has(key) ? untaken.remove(key).getAsBoolean() : otherwise;
    }

    long time(String key, long otherwise) {
        if (hasObject(key)) {
            throw new Unplayable("a distribution as a \"" + key + "\" in the timeline");
        }
        return has(key) ? Times.parse(untaken.remove(key).getAsString()) : otherwise;
    }

    OptionalLong time(String key) {
        return has(key) ? OptionalLong.of(time(key, 0)) : OptionalLong.empty();
    }

    /** The constant that the value names: "callerRuns" is CALLER_RUNS. */
    <E extends Enum<E>> E choice(String key, E otherwise) {
        if (!has(key)) {
            return otherwise;
        }
        String word = text(key, null);
        String constant = word.replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT);
        try {
            return Enum.valueOf(otherwise.getDeclaringClass(), constant);
        } catch (IllegalArgumentException unknown) {
            throw new Unplayable("\"" + key + "\": \"" + word + "\"");
        }
    }

    /** An absent object reads as an empty one. */
    <T> T object(String key, Function<Fields, T> reader) {
        return read(has(key) ? untaken.remove(key) : new JsonObject(), reader);
    }

    /** Reads a list of objects. The reader also gets each one's place, counted from 1. */
    <T> List<T> list(String key, BiFunction<Fields, Integer, T> reader) {
        List<T> items = new ArrayList<>();
        if (has(key)) {
            for (JsonElement item : untaken.remove(key).getAsJsonArray()) {
                items.add(read(item, fields -> reader.apply(fields, items.size() + 1)));
            }
        }
        return items;
    }
}
