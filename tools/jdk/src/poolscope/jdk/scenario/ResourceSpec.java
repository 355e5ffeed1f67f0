package poolscope.jdk.scenario;

import java.util.OptionalLong;

/** The timeout is that of each wait for a permit. */
public record ResourceSpec(int permits, boolean lock, OptionalLong timeout) {
    static ResourceSpec read(Fields all, String name) {
        return all.hasObject(name)
                ? all.object(name, one -> new ResourceSpec(
                        one.integer("permits", 1), one.flag("lock", false), one.time("timeout")))
                : new ResourceSpec(all.integer(name, 0), false, OptionalLong.empty());
    }
}
