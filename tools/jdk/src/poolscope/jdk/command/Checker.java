package poolscope.jdk.command;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import poolscope.jdk.command.Verdict.Kind;
import poolscope.jdk.loader.Relinker;
import poolscope.jdk.scenario.Playability;
import poolscope.jdk.scenario.Scenario;
import poolscope.jdk.scenario.Unplayable;
import poolscope.jdk.trace.Difference;
import poolscope.jdk.trace.Event;

/** Has poolscope expand a file, runs the result on the JDK and in poolscope, and compares. */
final class Checker {
    private final Options options;
    private final Poolscope poolscope;
    private final Function<Scenario, List<Event>> player = loadPlayer();

    Checker(Options options, Poolscope poolscope) {
        this.options = options;
        this.poolscope = poolscope;
    }

    Verdict check(Path file) throws IOException, InterruptedException {
        try {
            String expanded = poolscope.expand(file, options.overrides);
            Scenario scenario = Scenario.parse(expanded);
            Playability.requireOnVirtualClock(scenario);
            return compare(player.apply(scenario), expanded);
        } catch (Unplayable unplayable) {
            return new Verdict(Kind.SKIPPED, "cannot run " + unplayable.getMessage());
        } catch (BadInput refusal) {
            return new Verdict(Kind.INVALID, "poolscope cannot expand it",
                    refusal.getMessage().lines().toList());
        }
    }

    private Verdict compare(List<Event> jdk, String expanded)
            throws IOException, InterruptedException {
        Path file = Files.writeString(poolscope.scratch().resolve("expanded.json"), expanded);
        try (Child run = poolscope.trace(file, List.of())) {
            Optional<Difference> difference = Difference.between(jdk, eventsOf(run));
            boolean readToEnd = difference.map(found -> found.poolscope().isEmpty()).orElse(true);
            if (readToEnd && run.exitStatus() > Poolscope.EXPECTATION_FAILED) {
                return new Verdict(Kind.DIFFERENT, "the JDK runs it, but poolscope fails",
                        run.complaint().lines().toList());
            }
            return difference
                    .map(found -> new Verdict(Kind.DIFFERENT,
                            "first at event " + (found.shared() + 1), found.lines()))
                    .orElse(new Verdict(Kind.SAME, "no difference in " + jdk.size() + " events"));
        } catch (JsonParseException garbled) {
            return new Verdict(Kind.DIFFERENT, "poolscope's trace is not JSON Lines");
        }
    }

    private static Iterator<Event> eventsOf(Child run) {
        return run.lines().map(Event::of).filter(Optional::isPresent).map(Optional::get).iterator();
    }

    @SuppressWarnings("unchecked")
    private static Function<Scenario, List<Event>> loadPlayer() {
        try {
            return (Function<Scenario, List<Event>>) new Relinker()
                    .loadClass("poolscope.jdk.play.Player").getConstructor().newInstance();
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("the player cannot be loaded", failure);
        }
    }
}
