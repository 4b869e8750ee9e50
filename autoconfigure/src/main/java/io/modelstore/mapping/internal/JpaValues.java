package io.modelstore.mapping.internal;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import io.modelstore.mapping.internal.jpa.JpaEnumCodec;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Finds the codec of an argument or a result in a user's SQL. Under JPA's annotations that depends on the column, and
 * not on the type alone: an enum may be a number in one and a name in another.
 */
public final class JpaValues {

    private JpaValues() {}

    /** JPA's codec for a result column of this name and type, or null. */
    public static @Nullable Codec codecOf(EntityType entity, Class<?> type, String name) {
        return columnsOf(entity, type)
                .filter(column -> column.name().equalsIgnoreCase(name) || hasProperty(column, name))
                .map(Column::codec)
                .filter(JpaValues::isJpas)
                .findFirst()
                .orElseGet(() -> codecOf(entity, type));
    }

    /** JPA's codec for an argument that is compared with no column, or null. */
    public static @Nullable Codec codecOfArgument(EntityType entity, @Nullable Object value) {
        if (value instanceof Enum<?> constant) {
            return codecOf(entity, constant.getDeclaringClass());
        }
        return value == null ? null : codecOf(entity, value.getClass());
    }

    /** The codec of one of the application's own types, if all columns that the model leads to agree on it. */
    private static @Nullable Codec codecOf(EntityType entity, Class<?> type) {
        if (Scalars.of(type) != null) {
            return null;
        }
        List<Codec> codecs = columnsOf(entity, type).map(Column::codec).toList();
        boolean agree = !codecs.isEmpty()
                && codecs.stream()
                        .allMatch(codec -> isJpas(codec)
                                && codec.kind().equals(codecs.get(0).kind()));
        return agree ? codecs.get(0) : null;
    }

    private static Stream<Column> columnsOf(EntityType entity, Class<?> type) {
        if (!entity.id().property().followsJpa()) {
            return Stream.empty();
        }
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
        return entity.reachable().stream()
                .flatMap(table -> table.columns().stream())
                .filter(column -> column.codec().type() == boxed);
    }

    private static boolean hasProperty(Column column, String name) {
        return column.property() != null && column.property().isNamed(name);
    }

    private static boolean isJpas(Codec codec) {
        return codec instanceof JpaEnumCodec || codec instanceof ConvertedCodec;
    }
}
