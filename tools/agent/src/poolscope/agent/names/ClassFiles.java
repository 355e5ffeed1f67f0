package poolscope.agent.names;

import java.io.IOException;
import java.io.InputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/** Reads class files, also those of a Java that is newer than ASM. */
public final class ClassFiles {
    /** Where the low byte of the major version is. */
    public static final int VERSION_AT = 7;

    private ClassFiles() {}

    /** Null for a class that was generated. */
    public static byte[] bytesOf(Class<?> type) {
        try (InputStream file =
                type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return file == null ? null : file.readAllBytes();
        } catch (IOException | RuntimeException unreadable) {
            return null;
        }
    }

    /** ASM refuses a version that it has not met, though the format is still the same. */
    public static ClassReader reader(byte[] bytes) {
        if (bytes[VERSION_AT] <= Opcodes.V17) {
            return new ClassReader(bytes);
        }
        byte[] older = bytes.clone();
        older[VERSION_AT] = Opcodes.V17;
        return new ClassReader(older);
    }

    /** Null if there are no bytes, or they cannot be read. */
    static ClassNode parse(byte[] bytes) {
        if (bytes == null) {
            return null;
        }
        try {
            ClassNode code = new ClassNode();
            reader(bytes).accept(code, ClassReader.SKIP_FRAMES);
            return code;
        } catch (RuntimeException unreadable) {
            return null;
        }
    }
}
