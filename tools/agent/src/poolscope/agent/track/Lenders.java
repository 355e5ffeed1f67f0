package poolscope.agent.track;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import poolscope.agent.names.Reflect;

/** The pools that have lent a connection. */
final class Lenders {
    private static final int MOST = 100;
    private static final String SPRING = "org.springframework.";

    private static final ClassValue<Boolean> LENDS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            // Spring's own DataSources only wrap or choose among others, or pool nothing.
            return Reflect.isA(type, "org.apache.commons.pool2.impl.GenericObjectPool")
                    || Reflect.isA(type, "javax.sql.DataSource")
                            && !Reflect.isA(type, SPRING + "jdbc.datasource.AbstractDataSource")
                            && !Reflect.isA(type, SPRING + "jdbc.datasource.DelegatingDataSource")
                            && !Reflect.isA(type, SPRING + "aop.SpringProxy");
        }
    };

    private final List<Connections> all = new CopyOnWriteArrayList<>();

    /** Null if it is no pool. An HTTP client has a limit for each host, its {@code route}. */
    Connections of(Object lender, Object route) {
        if (lender == null || route == null && !LENDS.get(lender.getClass())) {
            return null;
        }
        Object manager = route == null ? null : Reflect.field(lender, "manager");
        Object pool = manager == null ? lender : manager;
        Connections found = find(pool, route);
        if (found != null || all.size() >= MOST) {
            return found;
        }
        // Made outside the lock, since it calls the pool, which may have a lock of its own.
        Connections made = new Connections(pool, route);
        synchronized (this) {
            if (find(pool, route) == null) {
                all.add(made);
            }
        }
        return find(pool, route);
    }

    private Connections find(Object pool, Object route) {
        for (Connections connections : all) {
            if (connections.are(pool, route)) {
                return connections;
            }
        }
        return null;
    }
}
