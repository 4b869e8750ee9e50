package io.modelstore.store.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.JpaValues;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.postgres.UserTable.Field;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;

/** Binds the parameters of a user's SQL: as the column that they meet, or else by their own class. */
record UserValues(Models models, EntityType entity) {

    static final Set<NativeType> TIMES =
            EnumSet.of(NativeType.TIME, NativeType.DATE_TIME, NativeType.INSTANT, NativeType.ZONED);

    private static final Set<NativeType> NUMBERS = EnumSet.of(
            NativeType.SMALLINT,
            NativeType.INTEGER,
            NativeType.BIGINT,
            NativeType.DOUBLE,
            NativeType.BIG_INTEGER,
            NativeType.DECIMAL);

    /** Written out, a null takes whatever type its place has, and needs none where there is no such type. */
    private static final BoundSql NULL = BoundSql.of("NULL");

    /** Null unless the value is a collection or an array. */
    static @Nullable Collection<?> elementsOf(@Nullable Object value) {
        if (value != null && value.getClass().isArray() && !(value instanceof byte[])) {
            return CollectionUtils.arrayToList(value);
        }
        return value instanceof Collection<?> collection ? collection : null;
    }

    /** A value with its type and its stored form. Text has no type, so that it is read as whatever it meets. */
    private record Typed(NativeColumn column, @Nullable Object stored) {

        List<BoundSql> parts() {
            if (column.type() == NativeType.TEXT) {
                return List.of(BoundSql.of("?", column.encode(stored == null ? null : stored.toString())));
            }
            return NativeValue.of(column, "").partsOf(stored);
        }
    }

    private Typed typed(@Nullable Field field, Object value) {
        if (field == null || (value instanceof Number && NUMBERS.contains(field.type()))) {
            return byClass(value);
        }
        if (field.target() != null && field.target().type().getRawClass().isInstance(value)) {
            return new Typed(field.column(), Comparisons.keyOf(field.target(), value));
        }
        Typed own = byClass(value, field.codec());
        boolean isOtherTime = TIMES.contains(own.column.type()) || own.column.type() == NativeType.DATE;
        boolean fieldIsTime = TIMES.contains(field.type()) || field.type() == NativeType.DATE;
        if (fieldIsTime && isOtherTime && field.type() == NativeType.DATE) {
            return own;
        }
        if (field.codec() == null && field.type() == NativeType.TEXT) {
            // The column may have any type that is none of ours.
            return value instanceof Number ? own : new Typed(field.column(), own.stored);
        }
        return new Typed(field.column(), own.stored);
    }

    private Typed byClass(Object value) {
        Object plain = requireNonNull(models.plainValueOf(value));
        Codec declared = JpaValues.codecOfArgument(entity, value);
        Codec codec = declared != null ? declared : Scalars.of(plain.getClass());
        if (codec != null) {
            // A float is stored as the double that has its digits.
            NativeColumn column = NativeColumn.of("", codec, /* key= */ plain instanceof Float);
            return new Typed(column, codec.encode(declared != null ? value : plain));
        }
        Object stored = Comparisons.encode(models, null, value);
        return new Typed(new NativeColumn("", stored instanceof Long ? NativeType.BIGINT : NativeType.TEXT), stored);
    }

    private Typed byClass(Object value, @Nullable Codec columnCodec) {
        if (columnCodec == null) {
            return byClass(value);
        }
        Codec scalar = Scalars.of(value.getClass());
        NativeType type = scalar == null ? NativeType.TEXT : NativeType.of(scalar.kind(), scalar.storage());
        return new Typed(new NativeColumn("", type), Comparisons.encode(models, columnCodec, value));
    }

    /** One expression, which for a time is exact to the microsecond. */
    BoundSql single(@Nullable Field field, @Nullable Object value) {
        return value == null ? NULL : typed(field, value).parts().get(0);
    }

    /** A time as a row with its nanoseconds. */
    BoundSql withNanos(Field field, @Nullable Object value) {
        return UserTokens.concat(parts(field, value).subList(0, 2), ", ").wrap("(", ")");
    }

    /** What to store in a column and in each of its companions. */
    List<BoundSql> parts(Field field, @Nullable Object value) {
        List<BoundSql> parts = new ArrayList<>(defaults(field));
        List<BoundSql> given =
                value == null ? List.of(NULL) : typed(field, value).parts();
        for (int i = 0; i < Math.min(given.size(), parts.size()); i++) {
            parts.set(i, given.get(i));
        }
        return parts;
    }

    /** The parts of a value that has nothing in its companions. */
    static List<BoundSql> defaults(Field field) {
        return field.column().literals(null).stream().map(BoundSql::of).toList();
    }

    /** A subquery for IN. A list of any length is one argument, or two if it has times with their nanoseconds. */
    BoundSql list(@Nullable Field field, Collection<?> elements, boolean withNanos) {
        List<@Nullable Typed> values = new ArrayList<>();
        elements.forEach(element -> values.add(element == null ? null : typed(field, element)));
        List<NativeType> types = values.stream()
                .filter(Objects::nonNull)
                .map(value -> value.column.type())
                .distinct()
                .toList();
        NativeType type = typeOfList(field, types);
        List<BoundSql> arrays = new ArrayList<>();
        for (int part = 0; part < (withNanos ? 2 : 1); part++) {
            List<@Nullable Object> parts = new ArrayList<>();
            for (Typed value : values) {
                parts.add(value == null ? null : value.column.encode(value.stored)[part]);
            }
            String sqlType = new NativeColumn("", type).types().get(part);
            arrays.add(BoundSql.of("?::" + sqlType + "[]", NativeValue.arrayOf(parts)));
        }
        return UserTokens.concat(arrays, ", ").wrap("SELECT * FROM unnest(", ")");
    }

    private static NativeType typeOfList(@Nullable Field field, List<NativeType> types) {
        if (types.isEmpty()) {
            return field == null ? NativeType.TEXT : field.type();
        }
        if (types.size() == 1) {
            return types.get(0);
        }
        return NUMBERS.containsAll(types) ? NativeType.DECIMAL : NativeType.TEXT;
    }
}
