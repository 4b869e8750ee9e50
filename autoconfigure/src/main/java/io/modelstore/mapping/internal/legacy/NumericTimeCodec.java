package io.modelstore.mapping.internal.legacy;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.internal.value.TimeCount;
import io.modelstore.internal.value.TimeCount.Part;
import io.modelstore.internal.value.TimeScale;
import io.modelstore.internal.value.TimeType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Stores a time as the number that its column counts in. What the number cannot hold is refused. A JPA entity gets a
 * warning instead, since it lost the same under Hibernate.
 */
public final class NumericTimeCodec extends Codec {

    private final Codec codec;
    private final TimeType time;
    private final TimeCount count;
    private final boolean jpa;
    private final boolean inferred;
    private final String place;
    private final LossWarnings warnings;
    private final TimeLosses losses;

    /** The codec of the time inside a type of the user's, or null if the values are times themselves. */
    private final @Nullable Codec inner;

    NumericTimeCodec(Codec codec, LegacyColumn column, String place, LossWarnings warnings) {
        super(TimeCount.KIND, StorageType.INTEGER, codec.type());
        this.codec = codec;
        this.count = requireNonNull(column.count());
        this.time = new TimeType(requireNonNull(TimeForms.typeOf(codec)).type(), count.part());
        this.jpa = column.jpa();
        this.inferred = column.form() == LegacyColumn.Form.INFERRED_UNIT;
        this.place = place;
        this.warnings = warnings;
        this.losses = new TimeLosses(place, jpa, warnings);
        this.inner = LegacyCodec.isBuiltIn(codec) ? null : Scalars.of(time.type());
    }

    public TimeCount count() {
        return count;
    }

    @Override
    protected @Nullable Object write(Object value) {
        Object plain = inner == null ? value : inner.decode(codec.encode(value));
        return plain == null ? null : store(plain);
    }

    /** The number to store for a value of any time type, or for ISO text. */
    public Number store(Object value) {
        try {
            LocalDateTime reading = readingOf(value);
            Instant instant = count.instantOf(reading);
            if (!count.part().of(count.readingAt(instant)).equals(reading)) {
                throw new BadValueException("its column cannot hold it, as when clocks skip it in the zone in which"
                        + " the column counts. Give a time that exists there");
            }
            Number number = count.scale().toNumber(instant);
            requireFitting(number);
            if (!count.scale().toInstant(number).equals(instant)) {
                losses.report("precision", "holds only " + count.scale().description(), "Round it with truncatedTo");
            }
            if (TimeType.hasOtherZone(value)) {
                losses.report("zone", "holds no zone or offset", "Give it in UTC, or declare an Instant");
            }
            return number;
        } catch (ArithmeticException | DateTimeException | IllegalArgumentException e) {
            throw BadValueException.redacted("its column cannot count that far. Use null for an open end", e);
        }
    }

    private LocalDateTime readingOf(Object value) {
        LocalDateTime reading = value instanceof String text ? count.parse(text) : time.readingOf(value);
        if (reading == null) {
            throw new BadValueException(
                    "a " + value.getClass().getSimpleName() + " is no time. Pass a " + type().getSimpleName());
        }
        return reading;
    }

    /** A number of another unit's size is either misread now, or would mislead the next start. */
    private void requireFitting(Number number) {
        if (inferred && !Magnitude.of(number).fits(count.scale())) {
            throw new BadValueException("its column seems to count in "
                    + count.scale().description() + ", but this time has the size of another unit. "
                    + TimeForms.DECLARE_UNIT);
        }
    }

    @Override
    protected @Nullable Object read(Object stored) {
        if (!(stored instanceof Number number)) {
            throw new BadValueException("its column counts time in numbers, but this value is none. Add a Migration"
                    + " bean that gives all its values one form");
        }
        requireFitting(number);
        Object value;
        try {
            LocalDateTime reading = count.read(number);
            if (count.part() == Part.DATE
                    && !count.instantOf(reading).equals(count.scale().toInstant(number))) {
                reportOtherZone();
            }
            value = time.valueAt(reading);
        } catch (ArithmeticException | DateTimeException | IllegalArgumentException e) {
            throw unreadable();
        }
        return inner == null ? value : codec.decode(inner.encode(value));
    }

    private void reportOtherZone() {
        String remedy = "Name the zone in which it was written with @NumericTime on the property";
        if (!jpa) {
            throw new BadValueException("the stored date is no midnight in the column's zone. " + remedy);
        }
        warnings.report(
                "midnight " + place,
                place + " has a date that is no midnight in the zone in which it is read, so it may be off by a day,"
                        + " and queries for it miss. " + remedy + ", or run the JVM in that zone.");
    }

    /** An entity's parameter is cut as its saved value was, so that it finds that value. */
    @Override
    public @Nullable Object encodeParameter(Object value) {
        if (value instanceof Number) {
            return null;
        }
        Object plain = value;
        if (inner != null && type().isInstance(value)) {
            plain = requireNonNull(inner.decode(codec.encode(value)));
        }
        Instant instant = TimeType.instantIn(plain);
        boolean ownType = time.type().isInstance(plain);
        if (instant == null || (ownType && count.part() != Part.INSTANT)) {
            instant = instantOfBound(readingOf(plain));
        }
        TimeScale scale = count.scale();
        try {
            return jpa ? scale.toNumber(instant) : scale.toBound(instant);
        } catch (ArithmeticException e) {
            // Such as Instant.MAX, for an open end.
            return instant.isAfter(Instant.EPOCH) ? Long.MAX_VALUE : Long.MIN_VALUE;
        }
    }

    /** The old calendar has no years before 1, and overflows on the largest. */
    private Instant instantOfBound(LocalDateTime reading) {
        if (reading.getYear() < 1 || reading.getYear() > 1_000_000) {
            return reading.toInstant(ZoneOffset.UTC);
        }
        return count.instantOf(reading);
    }

    @Override
    public boolean hasLegacyForm() {
        return true;
    }

    @Override
    public @Nullable Object toOwnForm(Object stored) {
        Object value = requireNonNull(read(stored));
        Object unverified = codec.encodeParameter(value);
        return unverified != null ? unverified : codec.encode(value);
    }
}
