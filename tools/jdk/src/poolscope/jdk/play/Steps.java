package poolscope.jdk.play;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import poolscope.jdk.scenario.Call;
import poolscope.jdk.scenario.Call.Claim;
import poolscope.jdk.scenario.Call.Pause;
import poolscope.jdk.scenario.Call.Remote;

/** One run of a task's steps, and the permits that it holds. */
final class Steps {
    private record Permit(String resource, Runnable release) {}

    private final Calls calls;
    private final Environment environment;
    private final String scope;
    /** The latest first, which is the order in which they go back. */
    private final Deque<Permit> held = new ArrayDeque<>();

    Steps(Calls calls, String scope) {
        this.calls = calls;
        this.environment = calls.environment();
        this.scope = scope;
    }

    /** An error that no step catches comes out as a RuntimeException. */
    void run(List<Call> steps) throws InterruptedException {
        for (Call step : steps) {
            for (int repeat = 0; repeat < step.repeats(); repeat++) {
                environment.countStep();
                try {
                    run(step, repeat);
                } catch (InterruptedException interrupt) {
                    throw interrupt;
                } catch (Exception error) {
                    if (!step.catches()) {
                        throw new RuntimeException(error);
                    }
                }
            }
        }
    }

    void releaseAll() {
        List.copyOf(held).forEach(this::release);
    }

    private void run(Call step, int repeat) throws Exception {
        switch (step.verb()) {
            case SLEEP -> environment.block(step.waiting(), () -> {
                environment.sleep(step.arguments(Pause.class));
                return null;
            });
            case COMPUTE -> environment.compute(step.arguments(Pause.class).nanos());
            case CALL -> environment.block(
                    step.waiting(), () -> calls.callDependency(step.arguments(Remote.class)));
            case ACQUIRE -> acquire(step);
            case RELEASE -> releaseLatest(step.arguments(Claim.class).resource());
            case USE -> use(step);
            default -> call(step, repeat);
        }
    }

    private void acquire(Call step) throws Exception {
        Claim claim = step.arguments(Claim.class);
        held.push(new Permit(
                claim.resource(), environment.block(step.waiting(), () -> calls.acquire(claim))));
    }

    private void use(Call step) throws Exception {
        Claim claim = step.arguments(Claim.class);
        acquire(step);
        try {
            run(claim.steps());
        } finally {
            releaseLatest(claim.resource());
        }
    }

    private void releaseLatest(String resource) {
        held.stream().filter(permit -> permit.resource.equals(resource))
                .findFirst().ifPresent(this::release);
    }

    private void release(Permit permit) {
        held.remove(permit);
        permit.release.run();
    }

    private void call(Call step, int repeat) throws Exception {
        Throwable thrown = calls.make(step, repeat, scope).orElse(null);
        if (thrown != null) {
            throw thrown instanceof Exception exception ? exception : new Exception(thrown);
        }
    }
}
