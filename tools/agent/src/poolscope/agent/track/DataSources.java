package poolscope.agent.track;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import poolscope.agent.names.Reflect;
import poolscope.agent.names.TaskNames;

/** The DataSources that have lent a connection. */
final class DataSources {
    private static final int MOST = 100;

    private static final ClassValue<Boolean> LENDS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            // Spring's own only wrap or choose among others, or pool nothing.
            return Reflect.isA(type, "javax.sql.DataSource")
                    && !Reflect.isA(type, "org.springframework.jdbc.datasource.AbstractDataSource")
                    && !Reflect.isA(type, "org.springframework.jdbc.datasource.DelegatingDataSource")
                    && !Reflect.isA(type, "org.springframework.aop.SpringProxy");
        }
    };

    static final class Connections implements Described {
        private final WeakReference<Object> dataSource;
        final boolean hasLimit;
        private Map<String, Object> description;

        Connections(Object dataSource) {
            this.dataSource = new WeakReference<>(dataSource);
            hasLimit = limitOf(dataSource) != null;
            describe();
        }

        @Override
        public String noun() {
            return "resource";
        }

        @Override
        public Map<String, Object> describe() {
            Object source = dataSource.get();
            if (source != null) {
                description = new LinkedHashMap<>();
                description.put("name", Reflect.call(source, "getPoolName") instanceof String name
                        && !name.startsWith("HikariPool-") && !name.startsWith("Tomcat Connection")
                        ? name : "db");
                description.put("kind", "connections");
                description.put("class", TaskNames.shortName(source.getClass().getName()));
                Long limit = limitOf(source);
                description.put("permits",
                        limit != null && limit <= 0 ? (Long) (long) Integer.MAX_VALUE : limit);
                description.put("timeout", timeoutOf(source));
            }
            return description;
        }
    }

    private final List<Connections> all = new CopyOnWriteArrayList<>();

    /** Null if it is no DataSource. */
    Connections of(Object source) {
        if (source == null || !LENDS.get(source.getClass())) {
            return null;
        }
        Connections found = find(source);
        if (found != null || all.size() >= MOST) {
            return found;
        }
        // Made outside the lock, since it calls the DataSource, which may have a lock of its own.
        Connections made = new Connections(source);
        synchronized (this) {
            if (find(source) == null) {
                all.add(made);
            }
        }
        return find(source);
    }

    private Connections find(Object source) {
        for (Connections connections : all) {
            if (connections.dataSource.refersTo(source)) {
                return connections;
            }
        }
        return null;
    }

    /** As HikariCP, DBCP 2, Druid and Tomcat JDBC, c3p0 and UCP, and H2 name it. */
    private static Long limitOf(Object source) {
        Long limit = Reflect.number(source, "getMaximumPoolSize", "getMaxTotal", "getMaxActive",
                "getMaxPoolSize", "getMaxConnections");
        // DBCP's PoolingDataSource leaves it to its pool.
        return limit != null ? limit : Reflect.number(Reflect.field(source, "pool"), "getMaxTotal");
    }

    /** In microseconds, or null for none. */
    private static Long timeoutOf(Object source) {
        Long millis = Reflect.call(source, "getMaxWaitDuration") instanceof Duration wait
                ? (Long) wait.toMillis()
                : Reflect.number(source, "getConnectionTimeout", "getMaxWaitMillis", "getMaxWait",
                        "getCheckoutTimeout");
        return millis == null || millis <= 0 || millis >= Integer.MAX_VALUE ? null : millis * 1_000;
    }
}
