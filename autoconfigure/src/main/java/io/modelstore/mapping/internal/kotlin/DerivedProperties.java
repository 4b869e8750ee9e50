package io.modelstore.mapping.internal.kotlin;

import io.modelstore.mapping.internal.reflect.ClassFiles;
import java.lang.reflect.Constructor;
import java.util.HashSet;
import java.util.Set;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Finds the fields whose initial value a primary constructor makes from its arguments or from other properties. */
public final class DerivedProperties extends MethodVisitor {

    private final Set<String> fields = new HashSet<>();
    private final String owner;
    private final int firstLocal;
    private boolean derived;

    private DerivedProperties(Constructor<?> constructor) {
        super(SpringAsmInfo.ASM_VERSION);
        this.owner = Type.getInternalName(constructor.getDeclaringClass());
        this.firstLocal = ClassFiles.firstLocalOf(constructor);
    }

    public static Set<String> of(PrimaryConstructor primary) {
        DerivedProperties reader = new DerivedProperties(primary.constructor());
        ClassFiles.read(primary.constructor(), reader);
        return reader.fields;
    }

    @Override
    public void visitVarInsn(int opcode, int slot) {
        derived |= slot > 0 && slot < firstLocal;
    }

    @Override
    public void visitMethodInsn(int opcode, String methodOwner, String name, String descriptor, boolean onInterface) {
        derived |= methodOwner.equals(owner);
    }

    @Override
    public void visitInsn(int opcode) {
        // What was read so far was read for a check in an init block.
        if (opcode == Opcodes.ATHROW) {
            derived = false;
        }
    }

    @Override
    public void visitFieldInsn(int opcode, String fieldOwner, String name, String descriptor) {
        derived |= opcode == Opcodes.GETFIELD;
        if (opcode == Opcodes.PUTFIELD && derived) {
            fields.add(name);
            derived = false;
        }
    }
}
