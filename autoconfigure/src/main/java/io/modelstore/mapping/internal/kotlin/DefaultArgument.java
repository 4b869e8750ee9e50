package io.modelstore.mapping.internal.kotlin;

import io.modelstore.mapping.internal.reflect.ClassFiles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The expression that gives a parameter its default, as the class file has it. Kotlin offers no way to ask for a default
 * without building an object, which takes arguments that the class accepts.
 */
public final class DefaultArgument {

    private final List<String> calls = new ArrayList<>();
    private final List<Object> constants = new ArrayList<>();
    private boolean readsArguments;
    private boolean computed;

    private DefaultArgument() {}

    /** By parameter name. Empty if the class file cannot be read. */
    public static Map<String, DefaultArgument> of(PrimaryConstructor primary) {
        Constructor<?> withDefaults = primary.withDefaults();
        Reader reader = new Reader(primary);
        if (withDefaults != null) {
            ClassFiles.read(withDefaults, reader);
        }
        return reader.found;
    }

    /** The methods that it calls, each as {@code owner.name(descriptor)}. */
    public List<String> calls() {
        return calls;
    }

    /** Whether it depends on other arguments, and so differs between objects. */
    public boolean readsArguments() {
        return readsArguments;
    }

    /** Its value if it is just a number, a text, a boolean or an enum constant; else null. */
    public @Nullable Object literal(Class<?> type) {
        if (computed || readsArguments || constants.size() != 1) {
            return null;
        }
        Object constant = constants.get(0);
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
        // The class file has an int for each of the smaller types.
        if (constant instanceof Integer number && boxed == Boolean.class) {
            return number != 0;
        }
        if (constant instanceof Integer number && (boxed == Byte.class || boxed == Short.class)) {
            return NumberUtils.convertNumberToTargetClass(number, boxed.asSubclass(Number.class));
        }
        return boxed == constant.getClass() || (type.isEnum() && type.isInstance(constant)) ? constant : null;
    }

    /** For each default the compiler writes: load a mask, test one bit, and jump over the expression if it is clear. */
    private static final class Reader extends MethodVisitor {

        /** What the instructions from ICONST_M1 to DCONST_1 push. */
        private static final List<Object> SHORT_CONSTANTS = List.of(-1, 0, 1, 2, 3, 4, 5, 0L, 1L, 0f, 1f, 2f, 0d, 1d);

        private final Map<String, DefaultArgument> found = new HashMap<>();
        private final PrimaryConstructor primary;
        private final int firstMask;
        private int mask;
        private DefaultArgument current = new DefaultArgument();
        private @Nullable Label end;

        Reader(PrimaryConstructor primary) {
            super(SpringAsmInfo.ASM_VERSION);
            this.primary = primary;
            this.firstMask = ClassFiles.firstLocalOf(primary.constructor());
        }

        @Override
        public void visitVarInsn(int opcode, int variable) {
            if (end == null) {
                mask = variable - firstMask;
                current = new DefaultArgument();
            } else if (opcode <= Opcodes.ALOAD && variable < firstMask) {
                current.readsArguments = true;
            }
        }

        @Override
        public void visitJumpInsn(int opcode, Label target) {
            if (end != null || current.constants.size() != 1 || !(current.constants.get(0) instanceof Integer bit)) {
                current.computed = true;
                return;
            }
            int index = mask * Integer.SIZE + Integer.numberOfTrailingZeros(bit);
            current = new DefaultArgument();
            end = target;
            if (index >= 0 && index < primary.parameters().size()) {
                found.put(primary.parameters().get(index).name(), current);
            }
        }

        @Override
        public void visitLabel(Label label) {
            if (label.equals(end)) {
                end = null;
                current = new DefaultArgument();
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.DCONST_1) {
                current.constants.add(SHORT_CONSTANTS.get(opcode - Opcodes.ICONST_M1));
            } else {
                current.computed = true;
            }
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            current.constants.add(operand);
            current.computed |= opcode == Opcodes.NEWARRAY;
        }

        @Override
        public void visitLdcInsn(Object value) {
            current.constants.add(value);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            Object constant = opcode == Opcodes.GETSTATIC ? enumConstant(owner, name) : null;
            if (constant == null) {
                current.computed = true;
            } else {
                current.constants.add(constant);
            }
        }

        private @Nullable Object enumConstant(String owner, String name) {
            for (Class<?> type : primary.constructor().getParameterTypes()) {
                Field field = Type.getInternalName(type).equals(owner) ? ReflectionUtils.findField(type, name) : null;
                if (field != null && field.isEnumConstant() && field.trySetAccessible()) {
                    return ReflectionUtils.getField(field, null);
                }
            }
            return null;
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            boolean boxes = owner.startsWith("java/lang/") && (name + descriptor).matches("valueOf\\([ZBSIJFD]\\).*");
            current.calls.add(owner + "." + name + descriptor);
            current.computed |= !boxes || owner.equals("java/lang/String");
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle factory, Object... arguments) {
            current.computed = true;
        }
    }
}
