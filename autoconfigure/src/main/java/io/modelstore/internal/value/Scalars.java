package io.modelstore.internal.value;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.sql.Timestamp;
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
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The types that the file format stores as one plain value. */
@SuppressWarnings("JavaUtilDate")
public final class Scalars {

    /** Kinds that are exact text in the file, and need a collation to compare as numbers. */
    public static final Set<String> DECIMAL_KINDS = Set.of("decimal", "biginteger");

    /** Kinds that carry a zone behind their instant. */
    public static final Set<String> ZONED_KINDS = Set.of("offsetdatetime", "zoneddatetime");

    /** Kinds that start with a date, and whose texts can be read as each other. */
    public static final Set<String> TIME_KINDS =
            Set.of("date", "datetime", "instant", "offsetdatetime", "zoneddatetime");

    /** The kind of a time in a table that we did not create, where it may be spelled in any ISO form. */
    public static final String LEGACY_TIME = "foreigntime";

    private static final int MOST_PLAIN_DECIMALS = 100;
    private static final Map<Class<?>, Codec> CODECS = new HashMap<>();

    static {
        add(new IntegerCodec("boolean", Boolean.class, 0, 1, number -> number == 1));
        add(new IntegerCodec("byte", Byte.class, Byte.MIN_VALUE, Byte.MAX_VALUE, number -> (byte) number));
        add(new IntegerCodec("short", Short.class, Short.MIN_VALUE, Short.MAX_VALUE, number -> (short) number));
        add(new IntegerCodec("int", Integer.class, Integer.MIN_VALUE, Integer.MAX_VALUE, number -> (int) number));
        add(new IntegerCodec("long", Long.class, Long.MIN_VALUE, Long.MAX_VALUE, number -> number));
        add(new IntegerCodec("year", Year.class, Year.MIN_VALUE, Year.MAX_VALUE, number -> Year.of((int) number)));
        add(new RealCodec("float", Float.class));
        add(new RealCodec("double", Double.class));
        add(new BytesCodec());
        text("text", String.class, text -> text, text -> text);
        text("char", Character.class, String::valueOf, Scalars::onlyCharacter);
        text("uuid", UUID.class, UUID::toString, UUID::fromString);
        text("decimal", BigDecimal.class, Scalars::decimalText, BigDecimal::new);
        text("biginteger", BigInteger.class, BigInteger::toString, BigInteger::new);
        text("uri", URI.class, URI::toString, URI::create);
        text("currency", Currency.class, Currency::getCurrencyCode, Currency::getInstance);
        text("locale", Locale.class, Scalars::localeText, Locale::forLanguageTag);

        text("instant", Instant.class, TimeText::instant, TimeText::parseInstant);
        text("instant", Timestamp.class, value -> TimeText.instant(value.toInstant()), Scalars::timestamp);
        text("instant", Date.class, Scalars::dateText, text -> Date.from(TimeText.parseInstant(text)));
        text("date", LocalDate.class, TimeText::date, TimeText::parseDate);
        text("time", LocalTime.class, TimeText::time, TimeText::parseTime);
        text("datetime", LocalDateTime.class, TimeText::dateTime, TimeText::parseDateTime);
        text("duration", Duration.class, TimeText::duration, TimeText::parseDuration);
        text(
                "offsetdatetime",
                OffsetDateTime.class,
                value -> TimeText.zoned(value.toInstant(), value.getOffset()),
                text -> OffsetDateTime.ofInstant(TimeText.parseInstant(text), TimeText.parseZone(text)));
        text(
                "zoneddatetime",
                ZonedDateTime.class,
                value -> TimeText.zoned(value.toInstant(), value.getZone()),
                text -> ZonedDateTime.ofInstant(TimeText.parseInstant(text), TimeText.parseZone(text)));
        text(
                "offsettime",
                OffsetTime.class,
                time -> TimeText.time(time.toLocalTime()) + time.getOffset(),
                OffsetTime::parse);
        text(
                "yearmonth",
                YearMonth.class,
                Scalars::yearMonthText,
                text -> YearMonth.from(TimeText.parseDate(text + "-01")));
        text("monthday", MonthDay.class, MonthDay::toString, MonthDay::parse);
        text("period", Period.class, Period::toString, Period::parse);
        text("zone", ZoneId.class, ZoneId::getId, ZoneId::of);
        text("zone", ZoneOffset.class, ZoneOffset::getId, ZoneOffset::of);
    }

    private Scalars() {}

    /** The codec for a type, boxed or primitive, or null if it is no scalar. */
    public static @Nullable Codec of(Class<?> type) {
        Codec codec = CODECS.get(ClassUtils.resolvePrimitiveIfNecessary(type));
        if (codec == null && ZoneId.class.isAssignableFrom(type)) {
            return CODECS.get(ZoneId.class);
        }
        return codec;
    }

    /** The value that a field of this type has before it is set. */
    public static @Nullable Object zero(Class<?> type) {
        if (!type.isPrimitive()) {
            return null;
        }
        return Array.get(Array.newInstance(type, 1), 0);
    }

    private static void add(Codec codec) {
        CODECS.put(codec.type(), codec);
    }

    private static <T> void text(String kind, Class<T> type, Function<T, String> format, Function<String, T> parse) {
        add(new TextCodec<>(kind, type, format, parse));
    }

    private static Character onlyCharacter(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException("Not one character");
        }
        return text.charAt(0);
    }

    /** Plain digits where they keep the scale, and the exponent form elsewhere. */
    private static String decimalText(BigDecimal value) {
        if (value.scale() >= 0 && value.scale() <= MOST_PLAIN_DECIMALS) {
            return value.toPlainString();
        }
        return value.toString();
    }

    private static String localeText(Locale locale) {
        String tag = locale.toLanguageTag();
        if (!Locale.forLanguageTag(tag).equals(locale)) {
            throw new BadValueException("its Locale is not well-formed. Make it with Locale.forLanguageTag");
        }
        return tag;
    }

    private static String dateText(Date date) {
        if (date.getClass() != Date.class) {
            throw new BadValueException("it holds a " + date.getClass().getName()
                    + ", which would come back as a plain Date. Declare that type, or use Instant");
        }
        return TimeText.instant(date.toInstant());
    }

    private static Timestamp timestamp(String text) {
        return Timestamp.from(TimeText.parseInstant(text));
    }

    private static String yearMonthText(YearMonth month) {
        String firstDay = TimeText.date(month.atDay(1));
        return firstDay.substring(0, firstDay.length() - 3);
    }

    private static final class BytesCodec extends Codec {

        BytesCodec() {
            super("bytes", StorageType.BLOB, byte[].class);
        }

        @Override
        protected Object write(Object value) {
            // Rows wait in a batch, while the caller may fill the array again.
            return ((byte[]) value).clone();
        }

        @Override
        protected Object read(Object stored) {
            if (stored instanceof byte[]) {
                return stored;
            }
            throw unreadable();
        }
    }
}
