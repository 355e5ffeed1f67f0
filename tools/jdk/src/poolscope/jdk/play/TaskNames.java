package poolscope.jdk.play;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tasks that pools have accepted, by the names that calls can give them. */
final class TaskNames {
    private static final Pattern NUMBERED = Pattern.compile("(.*)#([1-9]\\d{0,8})", Pattern.DOTALL);

    private final Map<String, Task> byId = new ConcurrentHashMap<>();
    private final Map<String, NavigableMap<Integer, Task>> byStem = new ConcurrentHashMap<>();

    void add(Task task) {
        byId.put(task.id(), task);
        Matcher id = NUMBERED.matcher(task.id());
        if (id.matches()) {
            byStem.computeIfAbsent(id.group(1), stem -> new ConcurrentSkipListMap<>())
                    .put(Integer.valueOf(id.group(2)), task);
        }
    }

    /**
     * Makes the call on the task of that name; or else on name#1, name#2, ... until it throws; or
     * else on null. Those in the scope come before others.
     */
    Optional<Throwable> forEach(
            String scope, String name, Function<Task, Optional<Throwable>> call) {
        List<String> ids = List.of(scope + name, name);
        Task only = ids.stream().filter(byId::containsKey).findFirst().map(byId::get).orElse(null);
        NavigableMap<Integer, Task> several =
                ids.stream().filter(byStem::containsKey).findFirst().map(byStem::get).orElse(null);
        if (only != null || several == null) {
            return call.apply(only);
        }
        Optional<Throwable> thrown = Optional.empty();
        for (var next = several.firstEntry(); next != null && thrown.isEmpty();
                next = several.higherEntry(next.getKey())) {
            thrown = call.apply(next.getValue());
        }
        return thrown;
    }
}
