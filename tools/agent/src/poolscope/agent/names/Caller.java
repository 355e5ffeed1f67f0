package poolscope.agent.names;

import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;
import java.util.stream.Stream;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The line of code that is using a pool or a lock, which is how those get their names.
 *
 * @param outer what called that, in case it is a helper that was handed the thing; or null
 */
public record Caller(Class<?> type, String method, int line, Caller outer) {
    private static final StackWalker WALKER =
            StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Finder OF_LOCK = new Finder(List.of("poolscope.agent.",
            "java.util.concurrent.locks.", "java.util.concurrent.Semaphore"), Lock.class);
    private static final Finder OF_POOL = new Finder(List.of("poolscope.agent.", "java.", "jdk.",
            "org.springframework.", "com.google.common."), ExecutorService.class);

    /** It passes over these packages, and the thing's own classes, such as one that wraps it. */
    private record Finder(List<String> skipped, Class<?> ownType)
            implements Function<Stream<StackFrame>, Caller> {
        @Override
        public Caller apply(Stream<StackFrame> stack) {
            for (Iterator<StackFrame> frames = stack.iterator(); frames.hasNext();) {
                StackFrame frame = frames.next();
                if (!isSkipped(frame)) {
                    return of(frame, frames.hasNext() ? of(frames.next(), null) : null);
                }
            }
            return null;
        }

        private static Caller of(StackFrame frame, Caller outer) {
            return new Caller(frame.getDeclaringClass(), frame.getMethodName(),
                    frame.getLineNumber(), outer);
        }

        private boolean isSkipped(StackFrame frame) {
            for (String prefix : skipped) {
                if (frame.getClassName().startsWith(prefix)) {
                    return true;
                }
            }
            return ownType.isAssignableFrom(frame.getDeclaringClass());
        }
    }

    /** Each takes microseconds, and gives null if there is no such frame. */
    public static Caller ofLock() {
        return WALKER.walk(OF_LOCK);
    }

    public static Caller ofPool() {
        return WALKER.walk(OF_POOL);
    }

    public String key() {
        return type.getName() + "#" + method + ":" + line;
    }

    /**
     * "Shop.searchers", for the field that the code last read whose type has one of these words in
     * its name; or else the class and method. This reads the class file, so no hook may call it.
     */
    public String name(String... typeWords) {
        String field = fieldRead(typeWords);
        if (field == null && outer != null && !Reflect.isOfTheJdk(outer.type)) {
            field = outer.fieldRead(typeWords);
        }
        return field != null ? field : TaskNames.ofMember(type.getName(), method);
    }

    private String fieldRead(String... typeWords) {
        String name = null;
        ClassNode code = ClassFiles.parse(ClassFiles.bytesOf(type));
        int nearest = -1;
        for (MethodNode each : code == null ? List.<MethodNode>of() : code.methods) {
            int at = 0;
            for (AbstractInsnNode instruction : each.instructions) {
                if (instruction instanceof LineNumberNode number) {
                    at = number.line;
                } else if (instruction instanceof FieldInsnNode field && each.name.equals(method)
                        && at <= line && at > nearest
                        && Stream.of(typeWords).anyMatch(field.desc::contains)) {
                    nearest = at;
                    name = TaskNames.ofMember(field.owner.replace('/', '.'), field.name);
                }
            }
        }
        return name;
    }
}
