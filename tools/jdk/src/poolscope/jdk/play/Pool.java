package poolscope.jdk.play;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import poolscope.jdk.scenario.Call;
import poolscope.jdk.scenario.Policy;
import poolscope.jdk.scenario.PoolSpec;
import poolscope.jdk.scenario.Unplayable;
import poolscope.jdk.scenario.Verb;

/** A real executor, and the method of it that each verb stands for. */
final class Pool {
    private final PoolSpec spec;
    private final Hooks hooks;
    private final Rejections rejections;
    private final ExecutorService executor;
    private final Controls controls;

    Pool(PoolSpec spec, Environment environment) {
        this.spec = spec;
        hooks = new Hooks(spec.name(), environment);
        rejections = new Rejections(hooks, spec.rejection());
        executor = switch (spec.kind()) {
            case SCHEDULED -> new ScheduledExecutor(spec, hooks, rejections);
            case TOMCAT -> newTomcatExecutor();
            case FORK_JOIN, VIRTUAL -> environment.newExecutor(spec);
            default -> new PlainExecutor(spec, hooks, rejections);
        };
        controls = Controls.of(executor);
        if (spec.allowCoreThreadTimeOut()) {
            controls.allowCoreThreadTimeOut(true);
        }
    }

    String name() {
        return spec.name();
    }

    ExecutorService executor() {
        return executor;
    }

    /** Gives the task's future, which is null for execute. */
    Future<?> submit(Verb verb, Task task) {
        if (verb == Verb.EXECUTE) {
            executor.execute(task);
            return null;
        }
        return verb == Verb.SUBMIT ? executor.submit(task) : schedule(verb, task);
    }

    void invoke(Verb verb, List<Task> tasks, OptionalLong timeout)
            throws InterruptedException, ExecutionException, TimeoutException {
        List<Callable<Object>> callables = tasks.stream().map(Task::asCallable).toList();
        if (verb == Verb.INVOKE_ALL && timeout.isPresent()) {
            executor.invokeAll(callables, timeout.getAsLong(), NANOSECONDS);
        } else if (verb == Verb.INVOKE_ALL) {
            executor.invokeAll(callables);
        } else if (timeout.isPresent()) {
            executor.invokeAny(callables, timeout.getAsLong(), NANOSECONDS);
        } else {
            executor.invokeAny(callables);
        }
    }

    boolean remove(Task task) {
        return controls.remove(task.future() == null ? task : (Runnable) task.future());
    }

    /** Makes a call that concerns no one task. Gives its result, or null if it has none. */
    Object control(Call call) throws Exception {
        return switch (call.verb()) {
            case SHUTDOWN_NOW -> idsOf(executor.shutdownNow());
            case AWAIT_TERMINATION ->
                executor.awaitTermination(call.arguments(Long.class), NANOSECONDS);
            case PRESTART_CORE_THREAD -> controls.prestartCoreThread();
            case PRESTART_ALL_CORE_THREADS -> controls.prestartAllCoreThreads();
            case STATS -> spec.isThreadPoolExecutor() ? stats() : null;
            default -> {
                command(call);
                yield null;
            }
        };
    }

    private void command(Call call) throws Exception {
        switch (call.verb()) {
            case PURGE -> controls.purge();
            case SHUTDOWN -> executor.shutdown();
            case CLOSE -> ((AutoCloseable) executor).close();
            case SET_CORE_POOL_SIZE -> controls.setCorePoolSize(call.arguments(Integer.class));
            case SET_MAXIMUM_POOL_SIZE ->
                controls.setMaximumPoolSize(call.arguments(Integer.class));
            case SET_KEEP_ALIVE_TIME ->
                controls.setKeepAliveTime(call.arguments(Long.class), NANOSECONDS);
            case ALLOW_CORE_THREAD_TIME_OUT ->
                controls.allowCoreThreadTimeOut(call.arguments(Boolean.class));
            case SET_REJECTION -> rejections.setPolicy(call.arguments(Policy.class));
            case FAIL_THREAD_CREATION -> hooks.refuseThreads(call.arguments(Integer.class));
            default -> throw new AssertionError(call.verb() + " is not a call on a pool");
        }
    }

    private Future<?> schedule(Verb verb, Task task) {
        ScheduledExecutorService timer = (ScheduledExecutorService) executor;
        long delay = task.spec().delay();
        long period = task.spec().period();
        return switch (verb) {
            case SCHEDULE_AT_FIXED_RATE ->
                timer.scheduleAtFixedRate(task, delay, period, NANOSECONDS);
            case SCHEDULE_WITH_FIXED_DELAY ->
                timer.scheduleWithFixedDelay(task, delay, period, NANOSECONDS);
            default -> timer.schedule(task, delay, NANOSECONDS);
        };
    }

    private List<String> idsOf(List<Runnable> drained) {
        return drained.stream().map(hooks::idOf).toList();
    }

    private Map<String, Object> stats() {
        return Map.of(
                "poolSize", controls.getPoolSize(),
                "activeCount", controls.getActiveCount(),
                "largestPoolSize", controls.getLargestPoolSize(),
                "taskCount", controls.getTaskCount(),
                "completedTaskCount", controls.getCompletedTaskCount(),
                "queueSize", controls.getQueue().size(),
                "isShutdown", executor.isShutdown(),
                "isTerminated", executor.isTerminated());
    }

    /** By name, so that all else compiles and runs without Tomcat. */
    private ExecutorService newTomcatExecutor() {
        try {
            return (ExecutorService) Class.forName("poolscope.jdk.play.TomcatExecutor")
                    .getDeclaredConstructor(PoolSpec.class, Hooks.class, Rejections.class)
                    .newInstance(spec, hooks, rejections);
        } catch (ClassNotFoundException absent) {
            throw new Unplayable("a Tomcat pool without Tomcat's jar (see --help)");
        } catch (ReflectiveOperationException failure) {
            if (failure.getCause() instanceof OutOfMemoryError) {
                throw new Unplayable("a Tomcat pool whose core threads exceed machine.maxThreads");
            }
            throw new IllegalStateException("Tomcat's executor cannot be made", failure);
        }
    }
}
