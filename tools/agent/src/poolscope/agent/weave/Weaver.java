package poolscope.agent.weave;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;
import poolscope.agent.names.ClassFiles;
import poolscope.agent.names.Reflect;
import poolscope.agent.track.Hooks;

/** Puts the hooks into the JVM's classes, and takes them out again. */
public final class Weaver implements ClassFileTransformer {
    /** The JVM pauses for each batch of classes that it replaces. */
    private static final int BATCH = 100;

    private final Instrumentation jvm;
    private final Consumer<String> onDriver;
    private final ClassLoader platform = ClassLoader.getPlatformClassLoader();
    private final Map<ClassLoader, Boolean> seesHooks =
            Collections.synchronizedMap(new WeakHashMap<>());
    private final Set<String> woven = ConcurrentHashMap.newKeySet();
    private final AtomicInteger failures = new AtomicInteger();

    /** {@code onDriver} gets the name of each class that is a JDBC driver. */
    public Weaver(Instrumentation jvm, Consumer<String> onDriver) {
        this.jvm = jvm;
        this.onDriver = onDriver;
    }

    /** How many classes could not be changed, and so go unwatched. */
    public int failures() {
        return failures.get();
    }

    public void install() {
        // Loads what transform() needs, which it could not do while one of those is being loaded.
        weave("java/lang/Thread", ClassFiles.bytesOf(Thread.class), false);
        jvm.addTransformer(this, true);
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> type : jvm.getAllLoadedClasses()) {
            if (jvm.isModifiableClass(type) && needsHooks(type)) {
                classes.add(type);
            }
        }
        retransform(classes);
    }

    /**
     * A class that some thread is in keeps its idle hooks. The JIT never compiles a method that has
     * been replaced, so a loop such as a worker's would be interpreted from then on.
     */
    public void uninstall() {
        jvm.removeTransformer(this);
        for (StackTraceElement[] stack : Thread.getAllStackTraces().values()) {
            for (StackTraceElement frame : stack) {
                woven.remove(frame.getClassName().replace('.', '/'));
            }
        }
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> type : jvm.getAllLoadedClasses()) {
            if (jvm.isModifiableClass(type) && woven.contains(type.getName().replace('.', '/'))) {
                classes.add(type);
            }
        }
        retransform(classes);
    }

    /** Replacing a class discards its compiled code, so its file is looked at first. */
    private boolean needsHooks(Class<?> type) {
        String name = type.getName().replace('.', '/');
        boolean probed = !Probes.of(name).isEmpty() || Probes.waitsForItsCaller(name);
        if (probed || Reflect.isOfTheJdk(type) && !isProxy(name)) {
            return probed;
        }
        try {
            byte[] bytes = ClassFiles.bytesOf(type);
            return bytes == null
                    ? Reflect.isA(type, "java.sql.Connection")
                            || Reflect.isA(type, "javax.sql.DataSource")
                    : !survey(name, ClassFiles.reader(bytes)).foundNothing();
        } catch (RuntimeException | LinkageError unreadable) {
            failures.incrementAndGet();
            return false;
        }
    }

    /** A pool's proxy of a Connection may belong to the loader of that interface. */
    private static boolean isProxy(String name) {
        return name.contains("/$Proxy");
    }

    private void retransform(List<Class<?>> classes) {
        for (int from = 0; from < classes.size(); from += BATCH) {
            List<Class<?>> batch = classes.subList(from, Math.min(from + BATCH, classes.size()));
            if (refusalOf(batch.toArray(new Class<?>[0])) != null) {
                for (Class<?> type : batch) {
                    // An InternalError is for a class that failed to load, and so never runs.
                    Throwable refusal = refusalOf(type);
                    failures.addAndGet(refusal == null || refusal instanceof InternalError ? 0 : 1);
                }
            }
        }
    }

    /** Replaces the classes, and gives null; or else none of them. */
    private Throwable refusalOf(Class<?>... classes) {
        try {
            jvm.retransformClasses(classes);
            return null;
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError no) {
            return no;
        }
    }

    @Override
    public byte[] transform(ClassLoader loader, String name, Class<?> earlier,
            ProtectionDomain domain, byte[] bytes) {
        if (name == null || name.startsWith("poolscope/agent/")) {
            return null;
        }
        try {
            boolean ofTheJdk = loader == null || loader == platform;
            byte[] changed = weave(name, bytes, !ofTheJdk || isProxy(name));
            if (changed == null) {
                return null;
            }
            if (ofTheJdk || seesHooks(loader)) {
                woven.add(name);
                return changed;
            }
        } catch (RuntimeException | LinkageError unreadable) {
            // The class stays as it is, and is counted below.
        }
        failures.incrementAndGet();
        return null;
    }

    /** Some loaders, as in OSGi, hide the boot class path from their classes. */
    private boolean seesHooks(ClassLoader loader) {
        Boolean sees = seesHooks.get(loader);
        if (sees == null) {
            try {
                sees = Class.forName(Hooks.class.getName(), false, loader) == Hooks.class;
            } catch (ClassNotFoundException hidden) {
                sees = false;
            }
            seesHooks.put(loader, sees);
        }
        return sees;
    }

    private Survey survey(String name, ClassReader reader) {
        Survey survey = new Survey(reader);
        if (survey.isDriver) {
            onDriver.accept(name.replace('/', '.'));
        }
        return survey;
    }

    /** Null if there is nothing to change. */
    private byte[] weave(String name, byte[] bytes, boolean ofTheApplication) {
        List<Probe> probes = new ArrayList<>(Probes.of(name));
        boolean surveyed = ofTheApplication || Probes.waitsForItsCaller(name);
        if (probes.isEmpty() && !surveyed) {
            return null;
        }
        ClassReader reader = ClassFiles.reader(bytes);
        Survey survey = survey(name, reader);
        if (probes.isEmpty() && survey.foundNothing()) {
            return null;
        }
        probes.addAll(survey.probes);
        ClassNode type = new ClassNode();
        reader.accept(type, 0);
        for (MethodNode method : type.methods) {
            boolean brief = Probes.locksAroundFunctions(name)
                    && !method.desc.contains("java/util/function/");
            weave(type, method, probes,
                    surveyed && !brief && survey.blocking.contains(method.name + method.desc));
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        type.accept(writer);
        byte[] changed = writer.toByteArray();
        changed[ClassFiles.VERSION_AT] = bytes[ClassFiles.VERSION_AT];
        return changed;
    }

    private static void weave(ClassNode type, MethodNode method, List<Probe> probes,
            boolean blocks) {
        if (method.instructions.size() == 0) {
            return;
        }
        if (blocks) {
            Advice advice = new Advice(type, method);
            Monitors.watchWaits(method);
            Monitors.watchBlocks(type, method, advice);
            Monitors.watchMethod(type, method, advice);
        }
        for (Probe probe : probes) {
            if (probe.matches(method.name, method.desc)) {
                new Advice(type, method).apply(probe);
            }
        }
    }
}
