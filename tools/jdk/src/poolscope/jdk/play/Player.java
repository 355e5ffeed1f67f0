package poolscope.jdk.play;

import java.util.List;
import java.util.function.Function;
import poolscope.jdk.clock.Scheduler;
import poolscope.jdk.clock.SimThread;
import poolscope.jdk.play.Timeline.Due;
import poolscope.jdk.scenario.Scenario;
import poolscope.jdk.trace.Event;

/**
 * Runs a scenario's timeline on the virtual clock, and gives the events.
 *
 * <p>This package is plain code against {@code java.util.concurrent}. It is on the virtual clock
 * only when a {@link poolscope.jdk.loader.Relinker} has loaded it; a live run uses it as it is.
 */
public final class Player implements Function<Scenario, List<Event>> {
    public Player() {}

    @Override
    public List<Event> apply(Scenario scenario) {
        Scheduler scheduler = new Scheduler(scenario.machine(), scenario.until());
        VirtualEnvironment environment = new VirtualEnvironment(scheduler);
        Calls calls = new Calls(scenario, environment);
        Timeline.byCaller(scenario).forEach((caller, dues) -> scheduler.addCaller(
                caller, dues.get(0).time(), dues.get(0).place(), () -> makeCalls(calls, dues)));
        scheduler.run();
        return environment.events();
    }

    private static void makeCalls(Calls calls, List<Due> dues) {
        for (Due due : dues) {
            SimThread.current().awaitCall(due.time(), due.place());
            calls.make(due.call(), due.repeat(), "");
        }
    }
}
