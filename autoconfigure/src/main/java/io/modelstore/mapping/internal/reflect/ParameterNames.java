package io.modelstore.mapping.internal.reflect;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Names the parameters of a constructor or factory, also in a class that was compiled without {@code -parameters}. Their
 * order is never taken as a hint: it would swap two arguments of one type.
 */
public final class ParameterNames {

    private ParameterNames() {}

    /** The declared names, else those in the debug information, else those of the fields they are put in; else null. */
    public static @Nullable List<String> of(Executable member) {
        Parameter[] parameters = member.getParameters();
        if (Arrays.stream(parameters).allMatch(Parameter::isNamePresent)) {
            return Arrays.stream(parameters).map(Parameter::getName).toList();
        }
        Reader reader = new Reader(member.getDeclaringClass());
        ClassFiles.read(member, reader);
        List<String> names = inOrder(member, reader.variables);
        if (names == null && member instanceof Constructor<?> && !reader.ambiguous) {
            return inOrder(member, reader.fields);
        }
        return names;
    }

    private static @Nullable List<String> inOrder(Executable member, Map<Integer, String> bySlot) {
        List<String> names = new ArrayList<>();
        int slot = Modifier.isStatic(member.getModifiers()) ? 0 : 1;
        for (Class<?> type : member.getParameterTypes()) {
            String name = bySlot.get(slot);
            if (name == null) {
                return null;
            }
            names.add(name);
            slot += Type.getType(type).getSize();
        }
        return names;
    }

    /** Collects the names of variables, and each {@code this.field = parameter}. */
    private static final class Reader extends MethodVisitor {

        private static final int NONE = -1;

        private final Map<Integer, String> variables = new HashMap<>();
        private final Map<Integer, String> fields = new HashMap<>();
        private final Set<String> assigned = new HashSet<>();
        private final String owner;
        private boolean ambiguous;

        // The variables that the last two instructions loaded.
        private int beforeLast = NONE;
        private int last = NONE;

        Reader(Class<?> owner) {
            super(SpringAsmInfo.ASM_VERSION);
            this.owner = Type.getInternalName(owner);
        }

        @Override
        public void visitLocalVariable(
                String name, String descriptor, String signature, Label start, Label end, int slot) {
            variables.put(slot, name);
        }

        @Override
        public void visitVarInsn(int opcode, int slot) {
            beforeLast = last;
            last = opcode <= Opcodes.ALOAD ? slot : NONE;
        }

        @Override
        public void visitFieldInsn(int opcode, String fieldOwner, String name, String descriptor) {
            if (opcode == Opcodes.PUTFIELD && fieldOwner.equals(owner) && beforeLast == 0 && last > 0) {
                ambiguous |= fields.put(last, name) != null || !assigned.add(name);
            }
            last = NONE;
        }

        @Override
        public void visitInsn(int opcode) {
            last = NONE;
        }

        @Override
        public void visitJumpInsn(int opcode, Label target) {
            last = NONE;
        }

        @Override
        public void visitMethodInsn(
                int opcode, String methodOwner, String name, String descriptor, boolean onInterface) {
            last = NONE;
        }
    }
}
