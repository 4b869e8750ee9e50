package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ser.Serializers;

/**
 * Lets a record, or a class like one, be a map's key, as its own JSON. Jackson would write its {@code toString()}, which
 * nothing can read.
 */
final class RecordKeys extends JacksonModule {

    private final Function<JavaType, Codec> codecs;

    RecordKeys(Function<JavaType, Codec> codecs) {
        this.codecs = codecs;
    }

    @Override
    public String getModuleName() {
        return "ModelStore record keys";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addKeySerializers(new Serializers.Base() {
            @Override
            public @Nullable ValueSerializer<?> findSerializer(
                    SerializationConfig config,
                    JavaType type,
                    BeanDescription.Supplier description,
                    JsonFormat.Value format) {
                if (!applies(type, description)) {
                    return null;
                }
                return CodecWriter.forKeys(lazily(type));
            }
        });
        context.addKeyDeserializers((type, config, description) -> {
            if (!applies(type, description)) {
                return null;
            }
            return new CodecKeyReader(lazily(type));
        });
    }

    private static boolean applies(JavaType type, BeanDescription.Supplier description) {
        return (type.isRecordType() || isLikeRecord(type.getRawClass()))
                && description.get().findJsonValueAccessor() == null
                && description.get().findJsonKeyAccessor() == null;
    }

    /** A final class of the user's, such as a data class, that has no way to be built from a key's text. */
    private static boolean isLikeRecord(Class<?> type) {
        if (ValueClass.of(type) != null) {
            return true;
        }
        if (StoreIntrospector.isPlatform(type)
                || type.isEnum()
                || type.isArray()
                || !Modifier.isFinal(type.getModifiers())) {
            return false;
        }
        Stream<Method> factories = Arrays.stream(type.getDeclaredMethods())
                .filter(method -> Modifier.isStatic(method.getModifiers()) && method.getReturnType() == type);
        return Stream.<Executable>concat(Arrays.stream(type.getDeclaredConstructors()), factories)
                .noneMatch(creator -> Arrays.equals(creator.getParameterTypes(), new Class<?>[] {String.class}));
    }

    // Not while Jackson is still working out the type, which may hold such a map itself.
    private Supplier<Codec> lazily(JavaType type) {
        return SingletonSupplier.of(() -> codecs.apply(type));
    }
}
