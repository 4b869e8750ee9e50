package io.modelstore.mapping.internal.reflect;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** What the code of a constructor or method does with a field. Code that cannot be read is taken to do anything. */
public final class MethodCode {

    private enum Kind {
        LOAD,
        STORE,
        GET_FIELD,
        PUT_FIELD,
        CALL,
        LAMBDA,
        BRANCH,
        RETURN,
        OTHER
    }

    /** The subject is a variable's number, a field's name, or the class whose method is called. */
    private record Step(Kind kind, Object subject) {}

    private static final Step LOAD_THIS = new Step(Kind.LOAD, 0);
    private static final Step RETURN = new Step(Kind.RETURN, "");

    private final Executable member;
    private final List<Step> steps = new ArrayList<>();

    public MethodCode(Executable member) {
        this.member = member;
        ClassFiles.read(member, new Recorder());
    }

    /** Whether it is {@code return this.field} and nothing more. */
    public boolean onlyReturns(Field field) {
        return steps.equals(List.of(LOAD_THIS, new Step(Kind.GET_FIELD, field.getName()), RETURN));
    }

    /** Whether its one assignment to the field is {@code this.field = parameter}, with the parameter as it came. */
    public boolean assignsUnchanged(Field field, int parameter) {
        Step put = new Step(Kind.PUT_FIELD, field.getName());
        int variable = variableOf(parameter);
        int at = steps.indexOf(put);
        return at >= 2
                && at == steps.lastIndexOf(put)
                && steps.subList(at - 2, at).equals(List.of(LOAD_THIS, new Step(Kind.LOAD, variable)))
                && !steps.contains(new Step(Kind.STORE, variable));
    }

    /** Whether it uses the parameter just once, and so cannot also edit it. */
    public boolean usesOnce(int parameter) {
        Step load = new Step(Kind.LOAD, variableOf(parameter));
        return steps.contains(load) && steps.indexOf(load) == steps.lastIndexOf(load);
    }

    public boolean branches() {
        return steps.stream().anyMatch(step -> step.kind == Kind.BRANCH);
    }

    public boolean mayAssign(Field field) {
        return steps.isEmpty() || steps.contains(new Step(Kind.PUT_FIELD, field.getName()));
    }

    /** Whether it calls code that the type declares or inherits, other than a constructor. */
    public boolean callsInto(Class<?> type) {
        List<String> owners = new ArrayList<>();
        for (Class<?> owner = type; owner != null && owner != Object.class; owner = owner.getSuperclass()) {
            owners.add(Type.getInternalName(owner));
        }
        ClassUtils.getAllInterfacesForClassAsSet(type).forEach(owner -> owners.add(Type.getInternalName(owner)));
        boolean ownLambdas = member.getDeclaringClass().isAssignableFrom(type);
        return steps.stream()
                .anyMatch(step -> (step.kind == Kind.CALL && owners.contains(step.subject.toString()))
                        || (step.kind == Kind.LAMBDA && ownLambdas));
    }

    /** Parameters come after {@code this}, and a long or a double takes two variables. */
    private int variableOf(int parameter) {
        int variable = 1;
        for (int i = 0; i < parameter; i++) {
            variable += Type.getType(member.getParameterTypes()[i]).getSize();
        }
        return variable;
    }

    private final class Recorder extends MethodVisitor {

        Recorder() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        private void add(Kind kind) {
            steps.add(new Step(kind, ""));
        }

        @Override
        public void visitVarInsn(int opcode, int variable) {
            steps.add(new Step(opcode <= Opcodes.ALOAD ? Kind.LOAD : Kind.STORE, variable));
        }

        @Override
        public void visitIincInsn(int variable, int increment) {
            steps.add(new Step(Kind.STORE, variable));
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            switch (opcode) {
                case Opcodes.GETFIELD -> steps.add(new Step(Kind.GET_FIELD, name));
                case Opcodes.PUTFIELD -> steps.add(new Step(Kind.PUT_FIELD, name));
                default -> add(Kind.OTHER);
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            steps.add(new Step(name.equals("<init>") ? Kind.OTHER : Kind.CALL, owner));
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            add(Kind.LAMBDA);
        }

        @Override
        public void visitInsn(int opcode) {
            add(opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN ? Kind.RETURN : Kind.OTHER);
        }

        @Override
        public void visitJumpInsn(int opcode, Label label) {
            add(Kind.BRANCH);
        }

        @Override
        public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... labels) {
            add(Kind.BRANCH);
        }

        @Override
        public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] labels) {
            add(Kind.BRANCH);
        }

        @Override
        public void visitTryCatchBlock(Label start, Label end, Label handler, String type) {
            add(Kind.BRANCH);
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            add(Kind.OTHER);
        }

        @Override
        public void visitTypeInsn(int opcode, String type) {
            add(Kind.OTHER);
        }

        @Override
        public void visitLdcInsn(Object value) {
            add(Kind.OTHER);
        }

        @Override
        public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
            add(Kind.OTHER);
        }
    }
}
