package io.modelstore.mapping.internal.kotlin;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Reads the {@code @kotlin.Metadata} of a class. Kotlin's own readers are libraries that an application may lack, and a
 * class must have the same columns either way. The numbers are those of the compiler's metadata.proto and
 * jvm_metadata.proto, which only ever gain fields.
 */
final class Metadata {

    private static final int KIND_OF_A_CLASS = 1;

    private static final int FLAGS = 1;
    private static final int NAME = 2;
    private static final int TYPE = 3;
    private static final int JVM_SIGNATURE = 100;

    private static final int CLASS_CONSTRUCTORS = 8;
    private static final int CLASS_PROPERTIES = 10;
    private static final int CLASS_SEALED_SUBCLASSES = 16;
    private static final int CLASS_KIND_SHIFT = 6;
    private static final int CLASS_KIND_OBJECT = 5;
    private static final int CLASS_KIND_COMPANION = 6;

    private static final int CONSTRUCTOR_PARAMETERS = 2;
    private static final int CONSTRUCTOR_SECONDARY_BIT = 4;
    private static final int PARAMETER_DEFAULT_BIT = 1;

    private static final int PROPERTY_FLAGS = 11;
    private static final int PROPERTY_LATEINIT_BIT = 12;
    private static final int PROPERTY_GETTER = 3;
    private static final int PROPERTY_SETTER = 4;
    private static final int METHOD_NAME = 1;
    private static final int METHOD_DESCRIPTOR = 2;

    private static final int TYPE_ARGUMENTS = 2;
    private static final int TYPE_NULLABLE = 3;
    private static final int TYPE_FROM_JAVA = 4;
    private static final int TYPE_CLASS = 6;
    private static final int ARGUMENT_TYPE = 2;

    private final Class<?> owner;
    private final Message root;
    private final String[] strings;

    private Metadata(Class<?> owner, String[] data, String[] strings) {
        this.owner = owner;
        this.strings = strings;
        // After a marker, each character is one byte. A block on how to spell the strings comes first.
        ByteBuffer bytes = ByteBuffer.wrap(String.join("", data).substring(1).getBytes(StandardCharsets.ISO_8859_1));
        Message.readBlock(bytes);
        this.root = new Message(bytes);
    }

    /** Null for a class that is not Kotlin's, or whose metadata was stripped. */
    static @Nullable Metadata of(Class<?> type) {
        for (Annotation annotation : type.getDeclaredAnnotations()) {
            if (annotation.annotationType().getName().equals("kotlin.Metadata")) {
                Map<String, @Nullable Object> values = AnnotationUtils.getAnnotationAttributes(annotation);
                String[] data = (String[]) requireNonNull(values.get("d1"));
                boolean readable = data.length > 0 && data[0].startsWith("\0");
                if (readable && Objects.equals(values.get("k"), KIND_OF_A_CLASS)) {
                    return new Metadata(type, data, (String[]) requireNonNull(values.get("d2")));
                }
            }
        }
        return null;
    }

    /** The static field that holds the only instance of an {@code object}, or null for any other class. */
    @Nullable
    Field instanceField() {
        return switch (root.number(FLAGS) >>> CLASS_KIND_SHIFT & 7) {
            case CLASS_KIND_OBJECT -> ReflectionUtils.findField(owner, "INSTANCE");
            case CLASS_KIND_COMPANION -> ReflectionUtils.findField(owner.getDeclaringClass(), owner.getSimpleName());
            default -> null;
        };
    }

    List<Class<?>> sealedSubclasses() {
        return root.numbers(CLASS_SEALED_SUBCLASSES).stream()
                .<Class<?>>map(this::classAt)
                .filter(Objects::nonNull)
                .toList();
    }

    List<KotlinProperty> properties() {
        return root.messages(CLASS_PROPERTIES).stream().map(this::property).toList();
    }

    private KotlinProperty property(Message property) {
        Message signature = property.message(JVM_SIGNATURE);
        return new KotlinProperty(
                strings[property.number(NAME)],
                isNullable(property.message(TYPE)),
                property.isBitSet(PROPERTY_FLAGS, PROPERTY_LATEINIT_BIT),
                string(signature.message(PROPERTY_GETTER), METHOD_NAME),
                string(signature.message(PROPERTY_SETTER), METHOD_NAME));
    }

    /** The JVM descriptor of the primary constructor, or null if there is none. */
    @Nullable
    String primaryDescriptor() {
        return primary().stream()
                .findFirst()
                .map(constructor -> string(constructor.message(JVM_SIGNATURE), METHOD_DESCRIPTOR))
                .orElse(null);
    }

    List<KotlinParameter> primaryParameters() {
        return primaryParameterMessages().stream().map(this::parameter).toList();
    }

    private List<Message> primary() {
        return root.messages(CLASS_CONSTRUCTORS).stream()
                .filter(constructor -> !constructor.isBitSet(FLAGS, CONSTRUCTOR_SECONDARY_BIT))
                .toList();
    }

    private List<Message> primaryParameterMessages() {
        return primary().stream()
                .flatMap(constructor -> constructor.messages(CONSTRUCTOR_PARAMETERS).stream())
                .toList();
    }

    private KotlinParameter parameter(Message parameter) {
        Message type = parameter.message(TYPE);
        Message element = type.message(TYPE_ARGUMENTS).message(ARGUMENT_TYPE);
        return new KotlinParameter(
                strings[parameter.number(NAME)],
                isNullable(type),
                isNullable(element),
                parameter.isBitSet(FLAGS, PARAMETER_DEFAULT_BIT));
    }

    /** Whether the JVM may hold null for the type, as it may for a type variable or a value class around null. */
    private boolean isNullable(Message type) {
        if (!type.has(TYPE_CLASS) || type.number(TYPE_NULLABLE) != 0 || type.has(TYPE_FROM_JAVA)) {
            return true;
        }
        Class<?> named = classAt(type.number(TYPE_CLASS));
        if (named == null || named == owner || ValueClass.of(named) == null) {
            return false;
        }
        Metadata wrapper = of(named);
        return wrapper != null
                && wrapper.primaryParameterMessages().stream()
                        .anyMatch(wrapped -> wrapper.isNullable(wrapped.message(TYPE)));
    }

    private @Nullable String string(Message message, int field) {
        return message.has(field) ? strings[message.number(field)] : null;
    }

    /** Null for Kotlin's built-in types, which have no descriptor among the strings. */
    private @Nullable Class<?> classAt(int index) {
        String descriptor = strings[index];
        if (!descriptor.startsWith("L") || !descriptor.endsWith(";")) {
            return null;
        }
        String name = descriptor.substring(1, descriptor.length() - 1).replace('/', '.');
        try {
            return ClassUtils.forName(name, owner.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            return null;
        }
    }
}
