package poolscope.agent.names;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;

/** Names a task by the class that its owner wrote, from under the wrappers of libraries. */
public final class TaskNames {
    private static final int MOST_WRAPPERS = 8;
    private static final List<String> WRAPPING_PACKAGES = List.of("java.util.concurrent.",
            "org.springframework.", "io.micrometer.", "io.opentelemetry.", "com.google.common.");

    /** The field in which a wrapper keeps what it runs. */
    private static final ClassValue<Optional<Field>> WRAPPED = new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
            try {
                return Optional.ofNullable(isWrapper(type) ? wrappedField(type) : null);
            } catch (LinkageError missingClass) {
                return Optional.empty();
            }
        }
    };

    private static final ClassValue<String> NAMES = new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
            return shortName(type.getName());
        }
    };

    private TaskNames() {}

    /** The innermost task, or the Method that Spring calls. */
    public static Object unwrapped(Object task) throws IllegalAccessException {
        Object inner = task;
        for (int i = 0; i < MOST_WRAPPERS; i++) {
            Optional<Field> field = WRAPPED.get(inner.getClass());
            Object next = field.isPresent() ? field.get().get(inner) : null;
            if (next == null) {
                break;
            }
            inner = next;
        }
        return inner;
    }

    public static String of(Object unwrapped) {
        return unwrapped instanceof Method method
                ? NAMES.get(method.getDeclaringClass()) + "." + method.getName()
                : NAMES.get(unwrapped.getClass());
    }

    /** A lambda goes by the method that it is in, and an empty member by its class. */
    public static String ofMember(String className, String member) {
        return shortName(className) + (member.isEmpty() ? ""
                : "." + (member.startsWith("lambda$") ? member.split("\\$")[1] : member));
    }

    /** Without its package, or the suffix of a lambda or a generated proxy. */
    public static String shortName(String className) {
        int generated = className.indexOf("$$");
        String name = generated > 0 ? className.substring(0, generated) : className;
        return name.substring(name.lastIndexOf('.') + 1).replace('$', '.')
                + (className.contains("$$Lambda") ? " lambda" : "");
    }

    private static boolean isWrapper(Class<?> type) {
        for (String prefix : WRAPPING_PACKAGES) {
            if (type.getName().startsWith(prefix)) {
                return true;
            }
        }
        return false;
    }

    private static Field wrappedField(Class<?> type) {
        if (type == null) {
            return null;
        }
        for (Field field : type.getDeclaredFields()) {
            String kind = field.getType().getName();
            boolean runs = kind.equals("java.lang.Runnable") || kind.equals(Method.class.getName())
                    || kind.equals("java.util.concurrent.Callable")
                    || kind.startsWith("java.util.function.");
            if (runs && !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                return field;
            }
        }
        return wrappedField(type.getSuperclass());
    }
}
