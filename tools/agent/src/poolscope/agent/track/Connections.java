package poolscope.agent.track;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import poolscope.agent.names.Reflect;
import poolscope.agent.names.TaskNames;

/** Those of a DataSource or a pool of objects, or those of an HTTP client to one host. */
final class Connections implements Described {
    final boolean isDataSource;
    final boolean hasLimit;

    private final WeakReference<Object> pool;
    private final Object route;
    private Map<String, Object> description;
    private long mostFree;

    Connections(Object pool, Object route) {
        this.pool = new WeakReference<>(pool);
        this.route = route;
        isDataSource = Reflect.isA(pool.getClass(), "javax.sql.DataSource");
        hasLimit = describe().get("permits") != null;
    }

    boolean are(Object lender, Object host) {
        return pool.refersTo(lender) && Objects.equals(route, host);
    }

    @Override
    public String noun() {
        return "resource";
    }

    @Override
    public Map<String, Object> describe() {
        Object lender = pool.get();
        if (lender != null) {
            description = new LinkedHashMap<>();
            description.put("name", nameOf(lender));
            description.put("kind", "connections");
            description.put("class", TaskNames.shortName(lender.getClass().getName()));
            Long limit = limitOf(lender);
            description.put("permits",
                    limit != null && limit <= 0 ? (Long) (long) Integer.MAX_VALUE : limit);
            description.put("timeout", timeoutOf(lender));
        }
        return description;
    }

    private String nameOf(Object lender) {
        if (route != null) {
            return "connections to "
                    + Reflect.call(Reflect.call(route, "getTargetHost"), "toHostString");
        }
        if (!isDataSource) {
            Object factory = Reflect.call(lender, "getFactory");
            return TaskNames.shortName((factory == null ? lender : factory).getClass().getName());
        }
        return Reflect.call(lender, "getPoolName") instanceof String name
                && !name.startsWith("HikariPool-") && !name.startsWith("Tomcat Connection")
                ? name : "db";
    }

    private Long limitOf(Object lender) {
        // As HikariCP, Apache's pools, Druid and Tomcat JDBC, c3p0 and UCP, and H2 name it.
        Long limit = Reflect.number(lender, "getMaximumPoolSize", "getMaxTotal", "getMaxActive",
                "getMaxPoolSize", "getMaxConnections");
        if (route != null && limit != null
                && Reflect.call(lender, "getMaxPerRoute", route) instanceof Integer ofRoute) {
            return Math.min(limit, ofRoute);
        }
        if (limit == null) {
            // DBCP's PoolingDataSource leaves it to its pool.
            limit = Reflect.number(Reflect.field(lender, "pool"), "getMaxTotal");
        }
        return limit != null ? limit : limitInFields(lender);
    }

    /** A pool that is written by hand usually has a semaphore, or a bounded queue. */
    private Long limitInFields(Object lender) {
        if (Reflect.fieldOfType(lender, Semaphore.class) instanceof Semaphore permits) {
            mostFree = Math.max(mostFree, permits.availablePermits());
            return mostFree == 0 ? null : (Long) mostFree;
        }
        return Reflect.fieldOfType(lender, BlockingQueue.class) instanceof BlockingQueue<?> idle
                ? Pool.capacityOf(idle) : null;
    }

    /** In microseconds, or null for none. */
    private static Long timeoutOf(Object lender) {
        Long millis = Reflect.call(lender, "getMaxWaitDuration") instanceof Duration wait
                ? (Long) wait.toMillis()
                : Reflect.number(lender, "getConnectionTimeout", "getMaxWaitMillis", "getMaxWait",
                        "getCheckoutTimeout");
        return millis == null || millis <= 0 || millis >= Integer.MAX_VALUE ? null : millis * 1_000;
    }
}
