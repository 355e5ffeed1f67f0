package poolscope.agent.weave;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import poolscope.agent.track.Event;

/**
 * Watches what has no Java method to put a probe in: synchronized, Object.wait and Thread.sleep.
 *
 * <p>The JIT gives up on a method in which a call could throw past a monitor that is held. So the
 * hook after monitorenter goes inside the block's handler, and the one after monitorexit outside.
 */
final class Monitors implements Opcodes {
    private Monitors() {}

    static boolean isNativeWait(int opcode, String owner, String name, String descriptor) {
        boolean timed = descriptor.equals("(J)V") || descriptor.equals("(JI)V");
        return opcode == INVOKESTATIC
                ? owner.equals("java/lang/Thread") && name.equals("sleep")
                        && (timed || descriptor.equals("(Ljava/time/Duration;)V"))
                : name.equals("wait") && (timed || descriptor.equals("()V"));
    }

    static void watchWaits(MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof MethodInsnNode call
                    && isNativeWait(call.getOpcode(), call.owner, call.name, call.desc)) {
                if (call.getOpcode() != INVOKESTATIC) {
                    call.name = "waitOn";
                    call.desc = "(Ljava/lang/Object;" + call.desc.substring(1);
                }
                call.setOpcode(INVOKESTATIC);
                call.owner = Advice.HOOKS;
                call.itf = false;
            }
        }
    }

    static void watchMethod(ClassNode owner, MethodNode method, Advice advice) {
        boolean isStatic = (method.access & ACC_STATIC) != 0;
        boolean canNameItsClass = (owner.version & 0xFFFF) >= V1_5;
        if ((method.access & ACC_SYNCHRONIZED) == 0 || isStatic && !canNameItsClass) {
            return;
        }
        advice.atReturns(Probe.report(Event.MONITOR_EXITED));
        advice.atThrows(Event.MONITOR_EXITED);
        InsnList code = Advice.list(isStatic ? new LdcInsnNode(Type.getObjectType(owner.name))
                : new VarInsnNode(ALOAD, 0));
        code.add(entered(owner.name + "#"));
        method.instructions.insert(code);
    }

    /** Leaves alone a method whose blocks are not laid out as compilers do it. */
    static void watchBlocks(ClassNode owner, MethodNode method, Advice advice) {
        List<AbstractInsnNode> uses = new ArrayList<>();
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction.getOpcode() == MONITORENTER && guardOf(method, instruction) == null) {
                return;
            }
            if (instruction.getOpcode() == MONITORENTER || instruction.getOpcode() == MONITOREXIT) {
                uses.add(instruction);
            }
        }
        for (AbstractInsnNode use : uses) {
            LabelNode boundary = new LabelNode();
            InsnList code = Advice.list(boundary);
            if (use.getOpcode() == MONITORENTER) {
                guardOf(method, use).start = boundary;
                code.add(entered(siteOf(owner, method, use)));
                method.instructions.insertBefore(use, new InsnNode(DUP));
            } else {
                for (TryCatchBlockNode block : method.tryCatchBlocks) {
                    if (block.end == use.getNext()) {
                        block.end = boundary;
                    }
                }
                code.add(advice.call(Probe.report(Event.MONITOR_EXITED), false));
            }
            method.instructions.insert(use, code);
        }
    }

    /** The handler that releases the monitor: the outermost that starts right after it is taken. */
    private static TryCatchBlockNode guardOf(MethodNode method, AbstractInsnNode enter) {
        TryCatchBlockNode guard = null;
        for (TryCatchBlockNode block : method.tryCatchBlocks) {
            if (block.start == enter.getNext() && block.type == null) {
                guard = block;
            }
        }
        return guard;
    }

    /** "com/shop/Rates#lock" if the block names a field or a class, and else its method and line. */
    private static String siteOf(ClassNode owner, MethodNode method, AbstractInsnNode enter) {
        AbstractInsnNode source = enter.getPrevious();
        while (source != null && (source.getOpcode() == DUP || source.getOpcode() == ASTORE)) {
            source = source.getPrevious();
        }
        if (source instanceof FieldInsnNode field) {
            return owner.name + "#" + field.name;
        }
        if (source instanceof LdcInsnNode constant && constant.cst instanceof Type named) {
            return named.getInternalName() + "#";
        }
        boolean isThis = source instanceof VarInsnNode variable && variable.var == 0
                && (method.access & ACC_STATIC) == 0;
        return owner.name + "#" + (isThis ? "" : method.name + lineOf(enter));
    }

    private static String lineOf(AbstractInsnNode instruction) {
        for (AbstractInsnNode each = instruction; each != null; each = each.getPrevious()) {
            if (each instanceof LineNumberNode number) {
                return ":" + number.line;
            }
        }
        return "";
    }

    /** With the monitor on the stack. */
    private static InsnList entered(String site) {
        InsnList code = Advice.list(new LdcInsnNode(site.replace('/', '.')), new InsnNode(SWAP),
                new InsnNode(LCONST_1));
        code.add(Advice.finish(Event.MONITOR_ENTERED, false));
        return code;
    }
}
