package poolscope.agent.weave;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A quick look at one of the application's classes, since most have nothing to watch. */
final class Survey extends ClassVisitor {
    /** The probes for a DataSource or a Connection. The hooks make sure that it is one. */
    final List<Probe> probes = new ArrayList<>();
    /** The names and descriptors of the methods that lock, wait or sleep. */
    final Set<String> blocking = new HashSet<>();
    boolean isDriver;

    private boolean lends;
    private boolean closes;
    private boolean isConnection;

    Survey(ClassReader reader) {
        super(Opcodes.ASM9);
        List<String> interfaces = List.of(reader.getInterfaces());
        isDriver = interfaces.contains("java/sql/Driver");
        isConnection = interfaces.contains("java/sql/Connection")
                || reader.getSuperName() != null && reader.getSuperName().endsWith("Connection");
        reader.accept(this, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        if (lends) {
            probes.add(Probes.GET_CONNECTION);
        }
        if (closes && isConnection) {
            probes.add(Probes.CLOSE_CONNECTION);
        }
    }

    boolean foundNothing() {
        return probes.isEmpty() && blocking.isEmpty();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature,
            String[] exceptions) {
        if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) != 0) {
            return null;
        }
        closes |= Probes.CLOSE_CONNECTION.matches(name, descriptor);
        isConnection |= descriptor.equals("(Ljava/lang/String;)Ljava/sql/PreparedStatement;");
        lends |= Probes.GET_CONNECTION.matches(name, descriptor)
                && descriptor.endsWith("Connection;");
        if ((access & Opcodes.ACC_SYNCHRONIZED) != 0) {
            blocking.add(name + descriptor);
        }
        return new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitInsn(int opcode) {
                if (opcode == Opcodes.MONITORENTER) {
                    blocking.add(name + descriptor);
                }
            }

            @Override
            public void visitMethodInsn(int opcode, String owner, String called, String type,
                    boolean isInterface) {
                if (Monitors.isNativeWait(opcode, owner, called, type)) {
                    blocking.add(name + descriptor);
                }
            }
        };
    }
}
