import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Packs the agent with ASM, which it moves to a package of the agent's: on the boot class path it
 * would otherwise take the place of the application's own copy.
 *
 * <p>Arguments: the jar to write, its manifest, the folder of classes, and ASM's jars.
 */
final class Pack extends Remapper {
    /** The same sources give the same bytes. */
    private static final LocalDateTime STAMP = LocalDateTime.of(2000, 1, 1, 0, 0);

    @Override
    public String map(String name) {
        return name.replace("org/objectweb/asm/", "poolscope/agent/asm/");
    }

    public static void main(String[] arguments) throws IOException {
        try (var jar = new JarOutputStream(Files.newOutputStream(Path.of(arguments[0])))) {
            add(jar, JarFile.MANIFEST_NAME, Files.readAllBytes(Path.of(arguments[1])));
            addAll(jar, Path.of(arguments[2]));
            for (int i = 3; i < arguments.length; i++) {
                try (FileSystem library = FileSystems.newFileSystem(Path.of(arguments[i]))) {
                    addAll(jar, library.getPath("org"));
                }
            }
        }
    }

    private static void addAll(JarOutputStream jar, Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                if (file.toString().endsWith(".class")) {
                    addClass(jar, file);
                } else {
                    add(jar, folder.relativize(file).toString(), Files.readAllBytes(file));
                }
            }
        }
    }

    private static void addClass(JarOutputStream jar, Path file) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            ClassReader reader = new ClassReader(bytes);
            ClassWriter writer = new ClassWriter(0);
            Pack names = new Pack();
            reader.accept(new ClassRemapper(writer, names), 0);
            add(jar, names.map(reader.getClassName()) + ".class", writer.toByteArray());
        }
    }

    private static void add(JarOutputStream jar, String name, byte[] bytes) throws IOException {
        JarEntry entry = new JarEntry(name);
        entry.setTimeLocal(STAMP);
        jar.putNextEntry(entry);
        jar.write(bytes);
    }
}
