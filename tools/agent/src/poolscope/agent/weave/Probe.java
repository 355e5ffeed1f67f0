package poolscope.agent.weave;

import java.util.List;
import poolscope.agent.track.Event;

/**
 * Hooks to put at the start and the end of some methods.
 *
 * @param methods the beginnings of their names with their descriptors, such as "get("
 * @param before null, or what is reported on entry
 * @param after null, or what is reported on return
 * @param onThrow null, or what is reported when the method throws, with no values
 */
record Probe(List<String> methods, Report before, Report after, Event onThrow) {
    /** What a hook can be given. SYNC is the field of that name, which a lock's views share. */
    enum Value { NOTHING, THIS, SYNC, FIRST, SECOND, THIRD, RESULT }

    /**
     * A call of Hooks.on. Only the detail may be the RESULT. An amount of NOTHING is 1, and any
     * amount is 0 if the method returns false.
     */
    record Report(Event event, Value subject, Value detail, Value amount) {}

    static Report report(Event event, Value... values) {
        return new Report(event, values.length > 0 ? values[0] : Value.NOTHING,
                values.length > 1 ? values[1] : Value.NOTHING,
                values.length > 2 ? values[2] : Value.NOTHING);
    }

    static Probe before(Report report, String... methods) {
        return new Probe(List.of(methods), report, null, null);
    }

    static Probe after(Report report, String... methods) {
        return new Probe(List.of(methods), null, report, null);
    }

    static Probe around(Report report, Event end, String... methods) {
        return new Probe(List.of(methods), report, report(end), end);
    }

    boolean matches(String name, String descriptor) {
        for (String method : methods) {
            if (method.startsWith(name) && (name + descriptor).startsWith(method)) {
                return true;
            }
        }
        return false;
    }
}
