package io.modelstore.schema.internal.convert;

import io.modelstore.mapping.internal.bean.Property;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.util.ClassUtils;

/**
 * The fields that a class's constructors fill from the clock or by chance. Two objects cannot show that: both may well
 * get the same {@code LocalDate.now().plusDays(30)} or {@code random.nextBoolean()}. So this reads the class file.
 */
final class VaryingFields {

    private static final Pattern VARYING_CALL = Pattern.compile(
            ".*\\.(now|currentTimeMillis|nanoTime|random)\\(.*"
                    + "|.*Random[\\w$]*\\.next.*|java/time/Clock\\..*|java/util/Date\\.<init>\\(\\)V|java/util/Calendar\\.getInstance.*");

    private final Set<String> fields = new HashSet<>();

    VaryingFields(Class<?> type) {
        for (Class<?> level = type; level != null && level != Object.class; level = level.getSuperclass()) {
            scan(level);
        }
    }

    boolean include(Property property) {
        return fields.stream().anyMatch(property::isNamed);
    }

    /** The call is given as {@code owner.name(descriptor)}. */
    static boolean isVaryingCall(String call) {
        return VARYING_CALL.matcher(call).matches();
    }

    private void scan(Class<?> type) {
        try (InputStream classFile = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (classFile != null) {
                new ClassReader(classFile).accept(new Constructors(), ClassReader.SKIP_DEBUG);
            }
        } catch (IOException | IllegalArgumentException e) {
            // Without a class file that can be read, comparing two objects has to do.
        }
    }

    private final class Constructors extends ClassVisitor {

        Constructors() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, String signature, String[] exceptions) {
            if (name.startsWith(DeclaredDefaults.LOMBOK_PREFIX)) {
                return new BuilderDefault(name.substring(DeclaredDefaults.LOMBOK_PREFIX.length()));
            }
            return name.equals("<init>") ? new Assignments() : null;
        }
    }

    private final class BuilderDefault extends MethodVisitor {

        private final String field;

        BuilderDefault(String field) {
            super(SpringAsmInfo.ASM_VERSION);
            this.field = field;
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (isVaryingCall(owner + "." + name + descriptor)) {
                fields.add(field);
            }
        }
    }

    /** A field varies if anything that varies was used since the assignment before. */
    private final class Assignments extends MethodVisitor {

        private boolean varies;

        Assignments() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            varies |= isVaryingCall(owner + "." + name + descriptor);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            if (opcode == Opcodes.GETFIELD) {
                varies |= fields.contains(name);
            } else if (opcode == Opcodes.PUTFIELD && varies) {
                fields.add(name);
                varies = false;
            }
        }
    }
}
