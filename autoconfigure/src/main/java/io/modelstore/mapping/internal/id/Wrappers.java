package io.modelstore.mapping.internal.id;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.OptionalCodec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.json.JsonCodec;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** Finds the classes that wrap one value which can be an id. Whether they are meant as ids is not asked here. */
public final class Wrappers {

    private final BeanShapes shapes;
    private final Function<JavaType, @Nullable Codec> plainCodecs;
    private final Map<JavaType, Optional<WrapperCodec>> known = new ConcurrentHashMap<>();

    /** The function gives the codec of a type that Jackson writes as one plain value, or null. */
    public Wrappers(BeanShapes shapes, Function<JavaType, @Nullable Codec> plainCodecs) {
        this.shapes = shapes;
        this.plainCodecs = plainCodecs;
    }

    /** Whether values of this form can be an id, or a part of one. */
    public static boolean canIdentify(Codec codec) {
        return (codec.storage() == StorageType.INTEGER || codec.storage() == StorageType.TEXT)
                && !codec.kind().equals(JsonCodec.KIND)
                && !(codec instanceof OptionalCodec);
    }

    /** The codec that stores the type as the value it wraps, or null if it is no such class. */
    public @Nullable WrapperCodec find(JavaType type) {
        Optional<WrapperCodec> codec = known.get(type);
        if (codec == null) {
            codec = Optional.ofNullable(inspect(type, new HashSet<>()));
            known.put(type, codec);
        }
        return codec.orElse(null);
    }

    private @Nullable WrapperCodec inspect(JavaType type, Set<Class<?>> enclosing) {
        BeanShape shape = shapes.find(type);
        if (shape == null || shape.properties().size() != 1 || !enclosing.add(type.getRawClass())) {
            return null;
        }
        Codec content = contentOf(shape.properties().get(0).type(), enclosing);
        if (content == null || !canIdentify(content)) {
            return null;
        }
        return new WrapperCodec(shape, content, new Equivalence(shapes));
    }

    private @Nullable Codec contentOf(JavaType type, Set<Class<?>> enclosing) {
        if (type.hasRawClass(OptionalInt.class) || type.hasRawClass(OptionalLong.class)) {
            return null;
        }
        if (shapes.find(type) == null) {
            return plainCodecs.apply(type);
        }
        return inspect(type, enclosing);
    }
}
