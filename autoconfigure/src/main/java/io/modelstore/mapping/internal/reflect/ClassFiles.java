package io.modelstore.mapping.internal.reflect;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** Reads the code of a constructor or method, for what reflection does not tell. */
public final class ClassFiles {

    private ClassFiles() {}

    /** The visitor sees nothing if there is no class file that can be read. */
    public static void read(Executable member, MethodVisitor visitor) {
        String wanted = signatureOf(member);
        ClassVisitor finder = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, String signature, String[] exceptions) {
                return wanted.equals(name + descriptor) ? visitor : null;
            }
        };
        Class<?> type = member.getDeclaringClass();
        try (InputStream classFile = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (classFile != null) {
                new ClassReader(classFile).accept(finder, ClassReader.SKIP_FRAMES);
            }
        } catch (IOException | IllegalArgumentException e) {
            // Callers take it as they take a missing file.
        }
    }

    /** The first variable after {@code this} and the parameters, of which a long or a double takes two. */
    public static int firstLocalOf(Constructor<?> constructor) {
        return Type.getArgumentsAndReturnSizes(Type.getConstructorDescriptor(constructor)) >> 2;
    }

    private static String signatureOf(Executable member) {
        if (member instanceof Method method) {
            return method.getName() + Type.getMethodDescriptor(method);
        }
        return "<init>" + Type.getConstructorDescriptor((Constructor<?>) member);
    }
}
