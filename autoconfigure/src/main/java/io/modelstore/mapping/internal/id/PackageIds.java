package io.modelstore.mapping.internal.id;

import io.modelstore.internal.IdRule;
import io.modelstore.internal.value.BadValueException;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/**
 * The types that the classes of one package have as their ids. They are read from the class files, so the answer is the
 * same whichever of those classes a program uses, and in whatever order.
 */
final class PackageIds {

    private static final Map<Package, PackageIds> BY_PACKAGE = new ConcurrentReferenceHashMap<>();

    private static final Set<String> ID_ANNOTATIONS = Set.of(
            "Lorg/springframework/data/annotation/Id;", "Ljakarta/persistence/Id;", "Ljakarta/persistence/EmbeddedId;");

    private final Set<String> idDescriptors = new HashSet<>();
    /** The generic signatures of the classes that declare no id, and may inherit one; by class name. */
    private final Map<String, String> signatures = new HashMap<>();

    private PackageIds(Class<?> member) {
        String folder = member.getPackageName().replace('.', '/');
        try {
            for (Resource file : new PathMatchingResourcePatternResolver(member.getClassLoader())
                    .getResources("classpath*:" + folder + "/*.class")) {
                new ClassReader(file.getContentAsByteArray()).accept(new IdFinder(), ClassReader.SKIP_CODE);
            }
        } catch (IOException e) {
            throw new BadValueException(
                    "the classes beside " + member.getSimpleName() + " cannot be read, to see"
                            + " whether it is an id. Mark it @Inline if it is one, and @Model if not",
                    e);
        }
    }

    /** Whether a class in the type's own package has it as its id. */
    static boolean contain(Class<?> type) {
        PackageIds ids = BY_PACKAGE.computeIfAbsent(type.getPackage(), unseen -> new PackageIds(type));
        String descriptor = Type.getDescriptor(type);
        return ids.idDescriptors.contains(descriptor)
                || ids.signatures.entrySet().stream()
                        .anyMatch(heir -> heir.getValue().contains(descriptor) && inherits(heir.getKey(), type));
    }

    /** As {@code class Book extends Entity<Isbn>} does. */
    private static boolean inherits(String className, Class<?> idType) {
        Class<?> heir = ClassUtils.resolveClassName(className, idType.getClassLoader());
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(heir, fields::add, field -> !Modifier.isStatic(field.getModifiers()));
        Field id = IdRule.pick(
                fields, PackageIds::isMarked, (field, name) -> field.getName().equals(name));
        return id != null && ResolvableType.forField(id, heir).toClass() == idType;
    }

    private static boolean isMarked(Field field) {
        return Arrays.stream(field.getAnnotations())
                .anyMatch(annotation -> ID_ANNOTATIONS.contains(Type.getDescriptor(annotation.annotationType())));
    }

    /** Notes the id of one class. */
    private final class IdFinder extends ClassVisitor {

        private final Map<String, String> fieldTypes = new HashMap<>();
        private @Nullable String markedType;
        private String className = "";
        private @Nullable String classSignature;

        IdFinder() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public void visit(
                int version, int access, String name, @Nullable String signature, String parent, String[] interfaces) {
            className = name.replace('/', '.');
            classSignature = "java/lang/Object".equals(parent) ? null : signature;
        }

        @Override
        public @Nullable FieldVisitor visitField(
                int access, String name, String descriptor, @Nullable String signature, @Nullable Object value) {
            if ((access & Opcodes.ACC_STATIC) != 0) {
                return null;
            }
            fieldTypes.put(name, descriptor);
            return new FieldVisitor(api) {
                @Override
                public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                    note(annotation, descriptor);
                    return null;
                }
            };
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            return new MethodVisitor(api) {
                @Override
                public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                    note(annotation, Type.getReturnType(descriptor).getDescriptor());
                    return null;
                }
            };
        }

        private void note(String annotation, String type) {
            if (markedType == null && ID_ANNOTATIONS.contains(annotation)) {
                markedType = type;
            }
        }

        @Override
        public void visitEnd() {
            String named = fieldTypes.getOrDefault("id", fieldTypes.get("uuid"));
            String id = markedType == null ? named : markedType;
            if (id != null) {
                idDescriptors.add(id);
            } else if (classSignature != null) {
                signatures.put(className, classSignature);
            }
        }
    }
}
