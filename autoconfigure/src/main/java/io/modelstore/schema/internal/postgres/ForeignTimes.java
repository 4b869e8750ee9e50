package io.modelstore.schema.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.legacy.TimeLosses;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Times in columns that have no companions, and so keep no zone and at most microseconds. */
final class ForeignTimes {
    private static final Codec INSTANTS = requireNonNull(Scalars.of(Instant.class));
    private static final Codec DATE_TIMES = requireNonNull(Scalars.of(LocalDateTime.class));
    private static final Codec TIMES = requireNonNull(Scalars.of(LocalTime.class));
    private static final int MOST_DIGITS = 6;
    private static final int NANO_DIGITS = 9;

    private final ForeignColumn column;
    private final TimeLosses losses;

    ForeignTimes(ForeignColumn column, String place, LossWarnings warnings) {
        this.column = column;
        this.losses = new TimeLosses(place, column.jpa(), warnings);
    }

    /** Null if the column does not suit the type. */
    @Nullable
    Codec adapt(Codec codec, NativeType wanted) {
        String type = column.column().baseType();
        if (type.equals(wanted.sql())) {
            return switch (wanted) {
                case TIME -> ForeignCodec.checking(NativeType.PLAIN_TIME.kind(), codec, stored -> cut(TIMES, stored));
                case DATE_TIME ->
                    ForeignCodec.checking(NativeType.PLAIN_DATE_TIME.kind(), codec, stored -> cut(DATE_TIMES, stored));
                case INSTANT ->
                    ForeignCodec.checking(NativeType.PLAIN_INSTANT.kind(), codec, stored -> cut(INSTANTS, stored));
                default -> withoutZone(codec);
            };
        }
        return wanted == NativeType.INSTANT && type.equals(NativeType.DATE_TIME.sql()) ? asLocalTime(codec) : null;
    }

    /** It is read at UTC. */
    private Codec withoutZone(Codec codec) {
        UnaryOperator<Object> fit = stored -> {
            String[] parts = stored.toString().split("[\\[\\]]", -1);
            if (!ZoneId.of(parts[1]).equals(ZoneOffset.UTC)) {
                losses.report("zone", "keeps no zone or offset", "Save it at ZoneOffset.UTC, or use an Instant");
            }
            return cut(INSTANTS, parts[0]);
        };
        return new ForeignCodec(
                NativeType.PLAIN_INSTANT.kind(),
                StorageType.TEXT,
                codec,
                stored -> stored,
                stored -> stored + "[+00:00]",
                fit);
    }

    /** Hibernate writes a Date as the JVM's clock shows it. Any other instant is taken to be in UTC. */
    private Codec asLocalTime(Codec codec) {
        ZoneId zone =
                column.jpa() && Date.class.isAssignableFrom(codec.type()) ? ZoneId.systemDefault() : ZoneOffset.UTC;
        return new ForeignCodec(
                NativeType.PLAIN_DATE_TIME.kind(),
                StorageType.TEXT,
                codec,
                stored -> encode(DATE_TIMES, LocalDateTime.ofInstant((Instant) decode(INSTANTS, stored), zone)),
                stored -> encode(
                        INSTANTS,
                        ((LocalDateTime) decode(DATE_TIMES, stored))
                                .atZone(zone)
                                .toInstant()),
                stored -> cut(DATE_TIMES, stored));
    }

    /** The server would round, even into the next day. */
    private Object cut(Codec form, Object stored) {
        Temporal time = (Temporal) decode(form, stored);
        int digits = column.size(1) < 0 ? MOST_DIGITS : column.size(1);
        long nanos = time.getLong(ChronoField.NANO_OF_SECOND);
        long excess = nanos % (long) Math.pow(10, NANO_DIGITS - digits);
        boolean isInfinite = time.equals(Instant.MAX) || time.equals(LocalDateTime.MAX);
        if (excess == 0 || isInfinite) {
            return stored;
        }

        losses.report("precision", "keeps " + digits + " digits of a second", "Truncate the time before it is saved");
        return encode(form, time.with(ChronoField.NANO_OF_SECOND, nanos - excess));
    }

    private static Object encode(Codec codec, Object value) {
        return requireNonNull(codec.encode(value));
    }

    private static Object decode(Codec codec, Object stored) {
        return requireNonNull(codec.decode(stored));
    }
}
