package io.modelstore.console.internal.edit;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.schema.internal.convert.JsonTree;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Currency;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One of the kinds of plain value that the file records, with the library's own codec for it.
 *
 * @param example what a value looks like, in words that can follow "must be"
 */
record PlainKind(Codec codec, String example) {

    private static final Pattern ZONE_WITHOUT_OFFSET = Pattern.compile(".{10}[^Z+\\-\\[]*\\[.*");
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
    private static final Map<String, PlainKind> BY_NAME = new HashMap<>();

    static {
        add(Boolean.class, "true or false");
        add(Byte.class, "a whole number from -128 to 127");
        add(Short.class, "a whole number from -32768 to 32767");
        add(Integer.class, "a whole number from -2147483648 to 2147483647");
        add(Long.class, "a whole number of at most 64 bits");
        add(Year.class, "a year, such as 2024");
        add(Float.class, "a number that fits a float, such as 1.5");
        add(Double.class, "a number, such as 1.5");
        add(byte[].class, "bytes");
        add(String.class, "text");
        add(Character.class, "one character");
        add(UUID.class, "a UUID, such as 123e4567-e89b-12d3-a456-426614174000");
        add(BigDecimal.class, "a decimal, such as 10.50");
        add(BigInteger.class, "a whole number");
        add(URI.class, "a URI, such as urn:isbn:0451450523");
        add(Currency.class, "a currency, such as EUR");
        add(Locale.class, "a language tag, such as nb-NO");
        add(Instant.class, "an instant, such as 2024-03-01T11:00:00Z");
        add(LocalDate.class, "a date, such as 2024-03-01");
        add(LocalTime.class, "a time, such as 09:05");
        add(LocalDateTime.class, "a date and time, such as 2024-03-01T09:05");
        add(Duration.class, "a duration, such as PT1H30M");
        add(OffsetDateTime.class, "a time with its offset, such as 2024-03-01T12:00+01:00");
        add(ZonedDateTime.class, "a time with its zone, such as 2024-03-01T12:00+01:00[Europe/Berlin]");
        add(OffsetTime.class, "a time of day with its offset, such as 09:05+01:00");
        add(YearMonth.class, "a month, such as 2024-03");
        add(MonthDay.class, "a day of the year, such as --03-01");
        add(Period.class, "a period, such as P1Y2M");
        add(ZoneId.class, "a zone, such as Europe/Berlin or +01:00");
    }

    private static void add(Class<?> type, String example) {
        Codec codec = requireNonNull(Scalars.of(type));
        BY_NAME.put(codec.kind(), new PlainKind(codec, example));
    }

    /** Null for a kind that only the application's code can read. */
    static @Nullable PlainKind named(String kind) {
        return BY_NAME.get(kind);
    }

    /** The text as a save would store its value. A narrow kind stands for a Date or a ZoneOffset. */
    Object stored(String given, boolean narrow) {
        boolean isFreeText = codec.type() == String.class || codec.type() == Character.class;
        String text = isFreeText ? given : given.strip();
        Object value;
        Object stored;
        try {
            value = requireNonNull(codec.decode(JsonTree.toScalar(text, codec.storage())));
            stored = requireNonNull(codec.encode(value));
        } catch (BadValueException e) {
            throw misfit();
        }
        if (!isFaithful(text, value, stored)) {
            throw misfit();
        }
        if (narrow
                && value instanceof Instant time
                && !time.truncatedTo(ChronoUnit.MILLIS).equals(time)) {
            throw new BadValueException("must be an instant in whole milliseconds");
        }
        if (narrow && value instanceof ZoneId && !(value instanceof ZoneOffset)) {
            throw new BadValueException("must be an offset, such as +01:00");
        }
        return stored;
    }

    /** The codecs read some slips of the hand as another value. */
    private boolean isFaithful(String text, Object value, Object stored) {
        if (value instanceof UUID || value instanceof Locale) {
            return text.equalsIgnoreCase(stored.toString());
        }
        if (value instanceof Number number && codec.storage() == StorageType.REAL) {
            boolean isNumeral = text.matches("[-+.\\deE]+") && Double.isFinite(number.doubleValue());
            return isNumeral || NOT_FINITE.contains(text);
        }
        if (Scalars.TIME_KINDS.contains(codec.kind())) {
            return !ZONE_WITHOUT_OFFSET.matcher(text).matches();
        }
        return value instanceof Boolean || value instanceof String || !text.matches("true|false");
    }

    BadValueException misfit() {
        return new BadValueException("must be " + example);
    }
}
