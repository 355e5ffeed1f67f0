package poolscope.agent.weave;

import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;
import poolscope.agent.track.Event;
import poolscope.agent.track.Hooks;
import poolscope.agent.weave.Probe.Report;
import poolscope.agent.weave.Probe.Value;

/**
 * Puts calls of the hooks into one method. It adds no local variable and no branch, so the stack
 * map frames stay true, and no class has to be loaded to work them out again.
 */
final class Advice implements Opcodes {
    static final String HOOKS = Type.getInternalName(Hooks.class);

    private static final Type EVENT = Type.getType(Event.class);
    private static final String REPORTED =
            "Ljava/lang/Object;Ljava/lang/Object;J" + EVENT.getDescriptor() + ")V";
    /** The most that a report pushes. */
    private static final int STACK = 6;

    private final ClassNode owner;
    private final MethodNode method;

    Advice(ClassNode owner, MethodNode method) {
        this.owner = owner;
        this.method = method;
        method.maxStack += STACK;
    }

    void apply(Probe probe) {
        if (probe.after() != null) {
            atReturns(probe.after());
        }
        if (probe.onThrow() != null) {
            atThrows(probe.onThrow());
        }
        if (probe.before() != null) {
            method.instructions.insert(call(probe.before(), false));
        }
    }

    void atReturns(Report report) {
        boolean mayFail = method.desc.endsWith(")Z") && report.subject() != Value.NOTHING;
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
            if (instruction.getOpcode() >= IRETURN && instruction.getOpcode() <= RETURN) {
                method.instructions.insertBefore(instruction, call(report, mayFail));
            }
        }
    }

    /** Covers the code that the method has now, and not what is later put before it. */
    void atThrows(Event event) {
        LabelNode start = new LabelNode();
        LabelNode handler = new LabelNode();
        method.instructions.insert(start);
        method.instructions.add(handler);
        if ((owner.version & 0xFFFF) >= V1_6) {
            method.instructions.add(new FrameNode(F_FULL, 0, new Object[0], 1,
                    new Object[] {"java/lang/Throwable"}));
        }
        method.instructions.add(call(Probe.report(event), false));
        method.instructions.add(new InsnNode(ATHROW));
        method.tryCatchBlocks.add(new TryCatchBlockNode(start, handler, handler, null));
    }

    InsnList call(Report report, boolean mayFail) {
        InsnList code = new InsnList();
        if (mayFail) {
            code.add(new InsnNode(DUP));
        }
        code.add(object(report.detail()));
        code.add(object(report.subject()));
        if (report.amount() == Value.NOTHING) {
            code.add(new InsnNode(LCONST_1));
        } else {
            code.add(argument(report.amount(), false));
        }
        code.add(finish(report.event(), mayFail));
        return code;
    }

    /** With the detail, the subject and the amount on the stack. */
    static InsnList finish(Event event, boolean mayFail) {
        InsnList code = new InsnList();
        code.add(new FieldInsnNode(GETSTATIC, EVENT.getInternalName(), event.name(),
                EVENT.getDescriptor()));
        code.add(new MethodInsnNode(INVOKESTATIC, HOOKS, "on", (mayFail ? "(Z" : "(") + REPORTED));
        return code;
    }

    private InsnList object(Value value) {
        return switch (value) {
            case NOTHING -> list(new InsnNode(ACONST_NULL));
            case RESULT -> list(new InsnNode(require(method.desc.endsWith(";"), DUP)));
            case THIS -> list(isStatic() ? new InsnNode(ACONST_NULL) : new VarInsnNode(ALOAD, 0));
            case SYNC -> list(new VarInsnNode(ALOAD, 0), syncField());
            case FIRST, SECOND, THIRD -> argument(value, true);
        };
    }

    private InsnList argument(Value which, boolean isObject) {
        Type[] types = Type.getArgumentTypes(method.desc);
        int index = which.ordinal() - Value.FIRST.ordinal();
        int slot = isStatic() ? 0 : 1;
        for (int i = 0; i < index; i++) {
            slot += types[i].getSize();
        }
        int load = types[index].getOpcode(ILOAD);
        InsnList code = list(new VarInsnNode(
                require(isObject ? load == ALOAD : load == ILOAD || load == LLOAD, load), slot));
        if (load == ILOAD) {
            code.add(new InsnNode(I2L));
        }
        return code;
    }

    private FieldInsnNode syncField() {
        for (FieldNode field : owner.fields) {
            if (field.name.equals("sync")) {
                return new FieldInsnNode(GETFIELD, owner.name, field.name, field.desc);
            }
        }
        throw new IllegalStateException(owner.name + " has no field sync");
    }

    /** A method that is not as expected leaves its whole class as it was. */
    private int require(boolean expected, int opcode) {
        if (!expected) {
            throw new IllegalStateException(owner.name + "." + method.name + method.desc);
        }
        return opcode;
    }

    private boolean isStatic() {
        return (method.access & ACC_STATIC) != 0;
    }

    static InsnList list(AbstractInsnNode... instructions) {
        InsnList code = new InsnList();
        for (AbstractInsnNode instruction : instructions) {
            code.add(instruction);
        }
        return code;
    }
}
