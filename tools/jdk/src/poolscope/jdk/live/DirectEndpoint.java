package poolscope.jdk.live;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import poolscope.jdk.play.Calls;
import poolscope.jdk.play.Task;
import poolscope.jdk.scenario.Request.Attempt;
import poolscope.jdk.scenario.Scenario;
import poolscope.jdk.scenario.Source;

/** The source's callers give each request to the pool, with no network between. */
final class DirectEndpoint implements Endpoint {
    private final Source source;
    private final Calls calls;
    private final Executor callers;

    DirectEndpoint(Source source, Calls calls, ThreadFactory threads) {
        this.source = source;
        this.calls = calls;
        callers = source.callers() == Scenario.UNLIMITED
                ? Executors.newCachedThreadPool(threads)
                : Executors.newFixedThreadPool(source.callers(), threads);
    }

    @Override
    public Answer send(Attempt attempt, OptionalLong timeout) {
        Task task = calls.newTask(attempt.call(), 0, "");
        CompletableFuture<Answer> answer = task.completed().handle((completed, thrown) ->
                Boolean.TRUE.equals(completed) ? Answer.SUCCEEDED : Answer.FAILED);
        callers.execute(() -> calls.submit(attempt.call().verb(), task)
                .ifPresent(thrown -> answer.complete(Answer.REJECTED)));
        timeout.ifPresent(nanos -> answer.completeOnTimeout(Answer.TIMED_OUT, nanos, NANOSECONDS));
        if (answer.join() == Answer.TIMED_OUT && source.cancelOnTimeout() && task.hasFuture()) {
            task.cancel(true);
        }
        return answer.join();
    }
}
