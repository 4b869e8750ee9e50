package io.modelstore.store.internal.sql;

import static java.util.stream.Collectors.joining;

import io.modelstore.Ref;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.json.JsonCodec;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes SQL compare a column, and a parameter meant for it, the way Java would. */
public final class Comparisons {

    /** The kind of a value inside JSON that no class describes. */
    public static final String UNTYPED = "untyped";

    private Comparisons() {}

    /** False for decimals and times, whose stored forms can differ where their values are the same. */
    public static boolean comparesAsStored(Codec codec) {
        return !Scalars.DECIMAL_KINDS.contains(codec.kind())
                && !Scalars.ZONED_KINDS.contains(codec.kind())
                && !codec.kind().equals(Scalars.LEGACY_TIME);
    }

    /** The expression by which values are put in order. */
    public static String ordered(SqlDialect dialect, String expression, Codec codec) {
        List<String> order = codec.unwrapped().order();
        if (order.isEmpty()) {
            return dialect.comparable(expression, codec);
        }
        return placeAmong(order, expression);
    }

    /** The place of a value among an enum's stored names, from 0; null for any other value. */
    public static String placeAmong(List<String> order, String expression) {
        return IntStream.range(0, order.size())
                .mapToObj(i -> " WHEN " + SqlText.literal(order.get(i)) + " THEN " + i)
                .collect(joining("", "CASE " + expression, " END"));
    }

    /** Encodes a parameter that is compared with a column that has this codec, or with none. */
    public static @Nullable Object encode(Models models, @Nullable Codec columnCodec, @Nullable Object parameter) {
        Object value = parameter instanceof Optional<?> optional ? optional.orElse(null) : parameter;
        Codec codec = columnCodec == null ? null : WrapperCodec.innermost(columnCodec);
        if (value != null && codec != null && !codec.type().isInstance(value) && holdsPlainValues(codec)) {
            value = models.plainValueOf(value);
        }
        if (value == null) {
            return null;
        }
        Object special = codec == null ? null : codec.encodeParameter(value);
        if (special != null) {
            return special;
        }
        if (codec != null && codec.type().isInstance(value)) {
            return codec.encode(value);
        }
        if (codec != null && Scalars.DECIMAL_KINDS.contains(codec.kind()) && value instanceof Number) {
            return value.toString();
        }
        if (codec != null
                && codec.kind().equals("instant")
                && (value instanceof OffsetDateTime || value instanceof ZonedDateTime)) {
            return models.encode(Instant.from((TemporalAccessor) value));
        }
        // Against anything but a decimal column, text would count as greater than every number.
        if (value instanceof BigDecimal || value instanceof BigInteger) {
            return asNumber(new BigDecimal(value.toString()));
        }
        return models.encode(value);
    }

    private static boolean holdsPlainValues(Codec codec) {
        return !codec.kind().equals(JsonCodec.KIND) && !codec.kind().equals(UNTYPED);
    }

    /** The key of a model, a Ref or an id. */
    public static Object keyOf(EntityType target, Object value) {
        Object id = value;
        if (value instanceof Ref<?> ref) {
            id = ref.id();
        } else if (target.type().getRawClass().isInstance(value)) {
            id = target.idOf(value);
        }
        if (id == null) {
            throw new BadValueException("the " + target.name() + " has no id. Save it first");
        }
        return target.id().toKey(id);
    }

    private static Object asNumber(BigDecimal value) {
        if (BigDecimal.valueOf(value.longValue()).compareTo(value) == 0) {
            return value.longValue();
        }
        return value.doubleValue();
    }
}
