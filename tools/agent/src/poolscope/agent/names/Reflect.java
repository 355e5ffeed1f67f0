package poolscope.agent.names;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Reads objects of classes that the boot class path cannot name. What is not there is null. */
public final class Reflect {
    /** By their names. */
    private static final ClassValue<Map<String, Optional<Field>>> FIELDS = new Caches<>();
    private static final ClassValue<Map<String, Optional<Method>>> METHODS = new Caches<>();

    private static final class Caches<T> extends ClassValue<Map<String, T>> {
        @Override
        protected Map<String, T> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    }

    private Reflect() {}

    /** Calls a public method with one argument or none. Each name has one use. */
    public static Object call(Object target, String name, Object... arguments) {
        if (target == null) {
            return null;
        }
        try {
            Map<String, Optional<Method>> methods = METHODS.get(target.getClass());
            Optional<Method> method = methods.get(name);
            if (method == null) {
                method = Optional.ofNullable(callable(target.getClass(), name, arguments));
                methods.put(name, method);
            }
            return method.isPresent() ? method.get().invoke(target, arguments) : null;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError unreadable) {
            return null;
        }
    }

    /** What the first of these getters gives that gives a number. */
    public static Long number(Object target, String... getters) {
        for (String getter : getters) {
            if (call(target, getter) instanceof Number number) {
                return number.longValue();
            }
        }
        return null;
    }

    public static Object field(Object target, String name) {
        if (target == null) {
            return null;
        }
        try {
            Map<String, Optional<Field>> fields = FIELDS.get(target.getClass());
            Optional<Field> field = fields.get(name);
            if (field == null) {
                field = Optional.ofNullable(readable(target.getClass(), name));
                fields.put(name, field);
            }
            return field.isPresent() ? field.get().get(target) : null;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError unreadable) {
            return null;
        }
    }

    /** The value of the first field that its own class declares with such a type. */
    public static Object fieldOfType(Object target, Class<?> type) {
        try {
            for (Field field : target.getClass().getDeclaredFields()) {
                if (type.isAssignableFrom(field.getType())) {
                    return field(target, field.getName());
                }
            }
            return null;
        } catch (LinkageError missingClass) {
            return null;
        }
    }

    /** Whether it is, extends or implements the class of that name. */
    public static boolean isA(Class<?> type, String name) {
        if (type == null || type.getName().equals(name)) {
            return type != null;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (isA(implemented, name)) {
                return true;
            }
        }
        return isA(type.getSuperclass(), name);
    }

    public static boolean isOfTheJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    /** A class that its module hides can still be called through what it extends. */
    private static Method callable(Class<?> type, String name, Object[] arguments) {
        if (type == null) {
            return null;
        }
        for (Method method : type.getMethods()) {
            if (method.getName().equals(name) && method.getParameterCount() == arguments.length
                    && (arguments.length == 0
                            || method.getParameterTypes()[0].isInstance(arguments[0]))
                    && method.trySetAccessible()) {
                return method;
            }
        }
        return callable(type.getSuperclass(), name, arguments);
    }

    private static Field readable(Class<?> type, String name) {
        if (type == null) {
            return null;
        }
        for (Field field : type.getDeclaredFields()) {
            if (field.getName().equals(name) && !Modifier.isStatic(field.getModifiers())) {
                return field.trySetAccessible() ? field : null;
            }
        }
        return readable(type.getSuperclass(), name);
    }
}
