package io.modelstore.transfer.internal.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches the values of a column go by, to find the Parquet type that keeps them all. */
final class Shape {

    /** The most that DuckDB, Spark and Arrow's usual decimal take. */
    static final int DECIMAL_DIGITS = 38;

    private static final int DEPTH = 10;
    private static final long EXACT_IN_A_DOUBLE = 1L << 53;
    private static final long SECONDS_THAT_FIT_AS_MICROS = Long.MAX_VALUE / 1_000_000 - 1;
    private static final long SECONDS_THAT_FIT_AS_NANOS = Long.MAX_VALUE / 1_000_000_000 - 1;
    private static final Set<Kind> WHOLE = EnumSet.of(Kind.INT, Kind.LONG);
    private static final Set<Kind> NUMBERS = EnumSet.of(Kind.INT, Kind.LONG, Kind.DOUBLE);

    private final int depth;
    private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    private final Map<String, Shape> members = new LinkedHashMap<>();
    private @Nullable Shape element;
    private boolean hugeInteger;
    private boolean beyondItsType;
    private int scale = -1;
    private int digits;
    private boolean hasNanos;
    private long furthestSecond;

    Shape(int depth) {
        this.depth = depth;
    }

    void see(@Nullable Object value) {
        if (value == null) {
            return;
        }
        Kind kind = depth > DEPTH ? Kind.MIXED : Kind.of(value);
        kinds.add(kind);
        switch (kind) {
            case LONG -> hugeInteger |= (Long) value > EXACT_IN_A_DOUBLE || (Long) value < -EXACT_IN_A_DOUBLE;
            case BIG_INTEGER -> seeDecimal(new BigDecimal((BigInteger) value));
            case DECIMAL -> seeDecimal((BigDecimal) value);
            case DATE -> beyondItsType |= Math.abs(((LocalDate) value).toEpochDay()) >= Integer.MAX_VALUE;
            case TIME -> hasNanos |= ((LocalTime) value).toNanoOfDay() % 1000 != 0;
            case DATE_TIME -> seeInstant(((LocalDateTime) value).toInstant(ZoneOffset.UTC));
            case INSTANT -> seeInstant((Instant) value);
            case LIST -> ((List<?>) value).forEach(element()::see);
            case MAP -> ((Map<?, ?>) value).values().forEach(element()::see);
            case STRUCT -> seeMembers(((Struct) value).members());
            default -> {}
        }
    }

    /** Takes from an example of the declared type what the values have left open, as when all are null. */
    void fillFrom(@Nullable Object example) {
        if (kinds.isEmpty()) {
            see(example);
        } else if (example instanceof List<?> list) {
            list.forEach(element()::fillFrom);
        } else if (example instanceof Map<?, ?> map) {
            map.values().forEach(element()::fillFrom);
        } else if (example instanceof Struct struct) {
            members.forEach((name, member) -> member.fillFrom(struct.members().get(name)));
        }
    }

    /** A column has one scale, and 1.5 is not equal to 1.50. */
    private void seeDecimal(BigDecimal number) {
        beyondItsType |= number.scale() < 0 || (scale >= 0 && scale != number.scale());
        scale = number.scale();
        digits = Math.max(digits, Math.max(number.precision(), scale));
    }

    private void seeInstant(Instant instant) {
        furthestSecond = Math.max(furthestSecond, Math.abs(instant.getEpochSecond()));
        hasNanos |= instant.getNano() % 1000 != 0;
    }

    /** A struct has at least one member, and cannot tell one that is left out from one that is null. */
    private void seeMembers(Map<String, @Nullable Object> given) {
        if (members.isEmpty()) {
            given.keySet().forEach(name -> members.put(name, new Shape(depth + 1)));
        }
        if (given.isEmpty() || !members.keySet().equals(given.keySet())) {
            kinds.add(Kind.MIXED);
            return;
        }
        members.forEach((name, member) -> member.see(given.get(name)));
    }

    /** The kind to write. What its own type in Parquet cannot hold is text. */
    Kind kind() {
        if (kinds.size() > 1) {
            return commonKind();
        }
        long secondsThatFit = hasNanos ? SECONDS_THAT_FIT_AS_NANOS : SECONDS_THAT_FIT_AS_MICROS;
        if (kinds.isEmpty() || beyondItsType || digits > DECIMAL_DIGITS || furthestSecond > secondsThatFit) {
            return Kind.TEXT;
        }
        return kinds.iterator().next();
    }

    private Kind commonKind() {
        if (WHOLE.containsAll(kinds)) {
            return Kind.LONG;
        }
        return NUMBERS.containsAll(kinds) && !hugeInteger ? Kind.DOUBLE : Kind.MIXED;
    }

    /** Of a list's elements, or a map's values. */
    Shape element() {
        if (element == null) {
            element = new Shape(depth + 1);
        }
        return element;
    }

    Map<String, Shape> members() {
        return members;
    }

    int scale() {
        return scale;
    }

    int digits() {
        return digits;
    }

    boolean hasNanos() {
        return hasNanos;
    }
}
