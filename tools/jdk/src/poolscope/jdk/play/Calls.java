package poolscope.jdk.play;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import poolscope.jdk.scenario.Call;
import poolscope.jdk.scenario.Call.Batch;
import poolscope.jdk.scenario.Call.Claim;
import poolscope.jdk.scenario.Call.Draw;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Call.Remote;
import poolscope.jdk.scenario.Call.Target;
import poolscope.jdk.scenario.Scenario;
import poolscope.jdk.scenario.TaskSpec;
import poolscope.jdk.scenario.Verb;

/** Makes the Java call that a timeline entry or a step stands for, and records how it ends. */
public final class Calls {
    /** Its simple name is the call's error. */
    private static final class NoSuchTask extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private final Scenario scenario;
    private final Environment environment;
    private final Map<String, Pool> pools = new HashMap<>();
    private final Map<String, Resource> resources = new HashMap<>();
    private final Map<String, Task> submitted = new ConcurrentHashMap<>();
    /** The ids that have a count, with that count. */
    private final Map<String, Integer> groups = new ConcurrentHashMap<>();
    private final AtomicLong tasksMade = new AtomicLong();

    public Calls(Scenario scenario, Environment environment) {
        this.scenario = scenario;
        this.environment = environment;
        scenario.pools().forEach((name, spec) -> pools.put(name, new Pool(spec, environment)));
        scenario.resources().forEach(
                (name, spec) -> resources.put(name, environment.newResource(spec)));
    }

    public ExecutorService executor(String pool) {
        return pools.get(pool).executor();
    }

    /**
     * @param scope "parent/" in a step of the task "parent", and "" in the timeline
     * @return what the call threw
     */
    public Optional<Throwable> make(Call call, int repeat, String scope) {
        Pool pool = pools.get(call.pool());
        if (call.arguments() instanceof TaskSpec) {
            return submit(call.verb(), newTask(call, repeat, scope));
        }
        if (call.arguments() instanceof Target target) {
            return callOnTasks(call, target, scope);
        }
        if (call.arguments() instanceof Batch batch) {
            return attempt(call.verb(), null,
                    () -> environment.block(call.waiting(), () -> invoke(call, batch, scope)));
        }
        return attempt(call.verb(), null,
                () -> environment.block(call.waiting(), () -> pool.control(call)));
    }

    public Task newTask(Call call, int repeat, String scope) {
        TaskSpec spec = call.arguments(TaskSpec.class);
        call.count().ifPresent(count -> groups.put(scope + spec.id(), count));
        return new Task(scope + spec.id() + call.idSuffix(repeat), spec, pools.get(call.pool()),
                tasksMade.getAndIncrement(), this);
    }

    /** Gives what the call threw. */
    public Optional<Throwable> submit(Verb verb, Task task) {
        return attempt(verb, task.id(), () -> {
            task.setFuture(task.pool().submit(verb, task));
            submitted.put(task.id(), task);
            return null;
        });
    }

    Environment environment() {
        return environment;
    }

    /** Gives what releases the permit again. */
    Runnable acquire(Claim claim) throws InterruptedException, TimeoutException {
        OptionalLong usual = scenario.resources().get(claim.resource()).timeout();
        return resources.get(claim.resource())
                .acquire(claim.timeout().isPresent() ? claim.timeout() : usual);
    }

    Void callDependency(Remote call) throws InterruptedException, TimeoutException {
        Draw answer =
                scenario.dependencies().get(call.dependency()).answerTo(call, environment.now());
        long patience = call.timeout().orElse(Long.MAX_VALUE);
        environment.sleep(new Pause(Math.min(answer.latency(), patience), true));
        if (answer.latency() > patience) {
            throw new TimeoutException();
        }
        if (answer.fails()) {
            throw new IllegalStateException(call.dependency() + " fails");
        }
        return null;
    }

    private Optional<Throwable> attempt(Verb verb, String task, Callable<Object> call) {
        Object result;
        try {
            result = call.call();
        } catch (Exception | OutOfMemoryError | StackOverflowError thrown) {
            String error = thrown.getClass().getSimpleName();
            environment.record("return", "call", verb.word(), "task", task, "error", error);
            return Optional.of(thrown);
        }
        environment.record("return", "call", verb.word(), "task", task, "result", result);
        return Optional.empty();
    }

    private Object invoke(Call call, Batch batch, String scope) throws Exception {
        List<Task> tasks = new ArrayList<>();
        for (Call part : batch.tasks()) {
            for (int repeat = 0; repeat < part.repeats(); repeat++) {
                tasks.add(newTask(part, repeat, scope));
            }
        }
        pools.get(call.pool()).invoke(call.verb(), tasks, batch.timeout());
        return null;
    }

    /** A get of an id that has a count is a get of each task, until one throws. */
    private Optional<Throwable> callOnTasks(Call call, Target target, String scope) {
        String child = scope + target.task();
        boolean eachInTurn = call.verb() == Verb.GET;
        boolean isChild = submitted.containsKey(child) || eachInTurn && groups.containsKey(child);
        String id = isChild ? child : target.task();
        if (!eachInTurn || submitted.containsKey(id) || !groups.containsKey(id)) {
            return callOnTask(call, id, target);
        }
        Optional<Throwable> thrown = Optional.empty();
        for (int number = 1; number <= groups.get(id) && thrown.isEmpty(); number++) {
            thrown = callOnTask(call, id + "#" + number, target);
        }
        return thrown;
    }

    private Optional<Throwable> callOnTask(Call call, String id, Target target) {
        return attempt(call.verb(), id, () -> {
            Task task = Optional.ofNullable(submitted.get(id)).orElseThrow(NoSuchTask::new);
            return switch (call.verb()) {
                case CANCEL -> task.cancel(target.interrupt());
                case REMOVE -> task.pool().remove(task);
                default -> task.get(call.waiting(), target.timeout());
            };
        });
    }
}
