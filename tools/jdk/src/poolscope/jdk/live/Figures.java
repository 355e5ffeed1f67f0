package poolscope.jdk.live;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import poolscope.jdk.scenario.Request;

/** What a trace adds up to. The JVM's and poolscope's go through the same code. */
final class Figures {
    /** A request's last answer, and how long after its first attempt was due that came. */
    record Reply(String source, boolean succeeded, long latency) {}

    private static final Set<String> SUBMITTING_CALLS = Set.of("execute", "submit");

    /** Each attempt's request, by the id of its task. */
    private final Map<String, Request> requests = new HashMap<>();
    private final List<Reply> replies = new ArrayList<>();
    private final Map<String, String> outcomes = new LinkedHashMap<>();
    private final List<Long> ends = new ArrayList<>();
    private final Map<String, Integer> threads = new HashMap<>();
    private final Map<String, Integer> peakThreads = new HashMap<>();
    private final long warmUp;
    private long lastActivity;

    Figures(List<Request> load, long warmUp) {
        this.warmUp = warmUp;
        load.forEach(request -> request.attempts().forEach(one -> requests.put(one.id(), request)));
    }

    void add(JsonObject line) {
        long time = line.get("t").getAsLong();
        switch (text(line, "event")) {
            case "worker_start" -> peakThreads.merge(text(line, "pool"),
                    threads.merge(text(line, "pool"), 1, Integer::sum), Math::max);
            case "worker_exit" -> threads.merge(text(line, "pool"), -1, Integer::sum);
            case "response" -> addResponse(line, time);
            case "return" -> addReturn(line, time);
            case "discard" -> setOutcome(line, "discarded", time);
            case "task_start" -> setOutcome(line, "unfinished", time);
            case "task_end" -> {
                if (setOutcome(line, text(line, "outcome"), time)) {
                    ends.add(time);
                }
            }
            default -> { }
        }
    }

    /** Of the requests that were due after the warm-up, and were answered. */
    List<Reply> replies() {
        return replies;
    }

    /** Of the timeline's tasks, by id. */
    Map<String, String> outcomes() {
        return outcomes;
    }

    /** When the timeline's tasks ended, in order. */
    List<Long> ends() {
        return ends.stream().sorted().toList();
    }

    int peakThreads(String pool) {
        return peakThreads.getOrDefault(pool, 0);
    }

    /** The time of the last call, answer, or start or end of a task. */
    long lastActivity() {
        return lastActivity;
    }

    private void addResponse(JsonObject line, long time) {
        Request request = requests.get(text(line, "task"));
        String answer = text(line, "answer");
        if (answer.equals("unanswered")) {
            return;
        }
        lastActivity = Math.max(lastActivity, time);
        if (request.at() >= warmUp && !text(line, "retries").equals("true")) {
            replies.add(new Reply(
                    request.source(), answer.equals(Answer.SUCCEEDED.word()), time - request.at()));
        }
    }

    /** A task may have started before the call that submitted it returns. */
    private void addReturn(JsonObject line, long time) {
        lastActivity = Math.max(lastActivity, time);
        if (SUBMITTING_CALLS.contains(text(line, "call")) && line.has("error")
                && !outcomes.containsKey(text(line, "task"))) {
            setOutcome(line, "rejected", time);
        }
    }

    /** False if the task is a request's, or none of the scenario's. */
    private boolean setOutcome(JsonObject line, String outcome, long time) {
        lastActivity = Math.max(lastActivity, time);
        String id = text(line, "task");
        if (id.isEmpty() || isOfRequest(id)) {
            return false;
        }
        outcomes.put(id, outcome);
        return true;
    }

    private boolean isOfRequest(String id) {
        int parentEnd = id.lastIndexOf('/');
        return requests.containsKey(id) || parentEnd > 0 && isOfRequest(id.substring(0, parentEnd));
    }

    private static String text(JsonObject line, String key) {
        return line.has(key) ? line.get(key).getAsString() : "";
    }
}
