package poolscope.jdk.play;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import poolscope.jdk.scenario.Call;
import poolscope.jdk.scenario.Call.Batch;
import poolscope.jdk.scenario.Call.Claim;
import poolscope.jdk.scenario.Call.Draw;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Call.Remote;
import poolscope.jdk.scenario.Call.Target;
import poolscope.jdk.scenario.Dependency;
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
    private final TaskNames names = new TaskNames();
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
            return submit(call.verb(), newTask(call, call.numberOf(repeat), scope));
        }
        if (call.arguments() instanceof Target target) {
            return names.forEach(scope, target.task(), task -> callOnTask(call, task, target));
        }
        if (call.arguments() instanceof Batch) {
            return attempt(call.verb(), null,
                    () -> environment.block(call.waiting(), () -> invoke(call, repeat, scope)));
        }
        return attempt(call.verb(), null,
                () -> environment.block(call.waiting(), () -> pool.control(call)));
    }

    /** A number other than 0 becomes part of the id. */
    public Task newTask(Call call, int number, String scope) {
        TaskSpec spec = call.arguments(TaskSpec.class);
        return new Task(scope + spec.id() + (number == 0 ? "" : "#" + number), spec,
                pools.get(call.pool()), tasksMade.getAndIncrement(), this);
    }

    /** Gives what the call threw. */
    public Optional<Throwable> submit(Verb verb, Task task) {
        return attempt(verb, task.id(), () -> {
            task.setFuture(task.pool().submit(verb, task));
            names.add(task);
            return null;
        });
    }

    Environment environment() {
        return environment;
    }

    /** Gives what releases the permit again, or forgets to. */
    Runnable acquire(Claim claim) throws InterruptedException, TimeoutException {
        OptionalLong usual = scenario.resources().get(claim.resource()).timeout();
        Runnable release = resources.get(claim.resource())
                .acquire(claim.timeout().isPresent() ? claim.timeout() : usual);
        return claim.leaks() ? () -> {} : release;
    }

    Void callDependency(Remote call) throws InterruptedException, TimeoutException {
        Dependency dependency = scenario.dependencies().get(call.dependency());
        Draw answer = dependency.answerTo(call, environment.now());
        environment.callDependency(dependency, new Pause(answer.latency(), call.interruptible()),
                call.timeout().orElse(Long.MAX_VALUE));
        if (answer.fails()) {
            throw new IllegalStateException(call.dependency() + " fails");
        }
        return null;
    }

    private Optional<Throwable> attempt(Verb verb, String task, Callable<Object> call) {
        Object result;
        try {
            result = call.call();
        } catch (Exception | OutOfMemoryError | StackOverflowError caught) {
            // The put handler can pass an interrupt on only inside another exception.
            Throwable thrown = caught instanceof RejectedExecutionException
                    && caught.getCause() instanceof InterruptedException interrupt
                    ? interrupt
                    : caught;
            String error = thrown.getClass().getSimpleName();
            environment.record("return", "call", verb.word(), "task", task, "error", error);
            return Optional.of(thrown);
        }
        environment.record("return", "call", verb.word(), "task", task, "result", result);
        return Optional.empty();
    }

    private Object invoke(Call call, int ownRepeat, String scope) throws Exception {
        Batch batch = call.arguments(Batch.class);
        List<Task> tasks = new ArrayList<>();
        for (Call part : batch.tasks()) {
            for (int repeat = 0; repeat < part.repeats(); repeat++) {
                int number = call.count().isPresent()
                        ? call.numberOf(ownRepeat * part.repeats() + repeat)
                        : part.numberOf(repeat);
                Task task = newTask(part, number, scope);
                task.onFirstExecute(execute -> submitInvoked(call.verb(), task, execute));
                tasks.add(task);
            }
        }
        pools.get(call.pool()).invoke(call.verb(), tasks, batch.timeout());
        return null;
    }

    /** Only invokeAll returns its futures, so only its tasks can be named later. */
    private void submitInvoked(Verb verb, Task task, Runnable execute) {
        task.setSerial(tasksMade.getAndIncrement());
        Throwable thrown =
                attempt(Verb.SUBMIT, task.id(), Executors.callable(execute)).orElse(null);
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown != null) {
            throw thrown instanceof RuntimeException failure
                    ? failure
                    : new RejectedExecutionException(thrown);
        }
        if (verb == Verb.INVOKE_ALL) {
            names.add(task);
        }
    }

    /** The task is null if none has the target's name. */
    private Optional<Throwable> callOnTask(Call call, Task task, Target target) {
        return attempt(call.verb(), task == null ? target.task() : task.id(), () -> {
            if (task == null) {
                throw new NoSuchTask();
            }
            return switch (call.verb()) {
                case CANCEL -> task.cancel(target.interrupt());
                case REMOVE -> task.pool().remove(task);
                default -> task.get(call.waiting(), target.timeout());
            };
        });
    }
}
