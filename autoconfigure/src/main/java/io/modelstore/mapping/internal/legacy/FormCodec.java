package io.modelstore.mapping.internal.legacy;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.BinaryUuid;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Locale;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Stores a type in a form that has nothing in common with ours, most often Hibernate's. */
final class FormCodec extends Codec {

    private static final BigInteger NANOS_A_SECOND = BigInteger.valueOf(1_000_000_000);

    private final Codec own;
    private final Function<Object, @Nullable Object> toColumn;
    private final Function<Object, @Nullable Object> fromColumn;

    private FormCodec(
            String kind,
            StorageType storage,
            Codec own,
            Function<Object, @Nullable Object> toColumn,
            Function<Object, @Nullable Object> fromColumn) {
        super(kind, storage, own.type());
        this.own = own;
        this.toColumn = toColumn;
        this.fromColumn = fromColumn;
    }

    /** For a column of bytes. */
    static Codec ofBytes(Codec codec) {
        if (ColumnForms.isUuid(codec)) {
            return new FormCodec(
                    BinaryUuid.KIND,
                    StorageType.BLOB,
                    codec,
                    value -> binaryUuid(codec.encode(value)),
                    stored -> codec.decode(BinaryUuid.ifBytes(stored)));
        }
        return new FormCodec("serialized", StorageType.BLOB, codec, SerializedValues::write, stored -> {
            if (stored instanceof byte[] bytes) {
                return SerializedValues.read(bytes, codec.type());
            }
            return codec.decode(stored);
        });
    }

    /** Hibernate's form of the type in such a column, or null if that is the same as ours. */
    static @Nullable Codec ofHibernate(Codec codec, LegacyColumn column) {
        Class<?> type = codec.type();
        if (!LegacyCodec.isBuiltIn(codec)) {
            return null;
        }
        if (type == Duration.class && !column.textual()) {
            return new FormCodec("nanoseconds", StorageType.INTEGER, codec, FormCodec::nanos, FormCodec::duration);
        }
        if ((type == Float.class || type == Double.class) && !column.textual()) {
            return new FormCodec(codec.kind(), StorageType.REAL, codec, FormCodec::widened, codec::decode);
        }
        if (type == Locale.class) {
            return text(codec, FormCodec::localeText, FormCodec::locale);
        }
        if (type == TimeZone.class) {
            return text(codec, zone -> ((TimeZone) zone).getID(), TimeZone::getTimeZone);
        }
        if (type == char[].class) {
            return text(codec, characters -> new String((char[]) characters), String::toCharArray);
        }
        return type == URL.class ? text(codec, Object::toString, FormCodec::url) : null;
    }

    private static Codec text(Codec codec, UnaryOperator<Object> format, Function<String, Object> parse) {
        return new FormCodec(
                "foreigntext",
                StorageType.TEXT,
                codec,
                value -> storable(format.apply(value).toString()),
                stored -> parse.apply(stored.toString()));
    }

    private static @Nullable Object binaryUuid(@Nullable Object text) {
        return text == null ? null : new BinaryUuid(UUID.fromString(text.toString()));
    }

    private static Object nanos(Object duration) {
        try {
            return ((Duration) duration).toNanos();
        } catch (ArithmeticException e) {
            Duration length = (Duration) duration;
            BigDecimal seconds =
                    BigDecimal.valueOf(length.toSeconds()).add(BigDecimal.valueOf(length.toNanosPart(), 9));
            return LegacyCodec.exactNumber(seconds.movePointRight(9));
        }
    }

    private static Object duration(Object nanos) {
        BigInteger[] parts =
                new BigDecimal(nanos.toString()).toBigIntegerExact().divideAndRemainder(NANOS_A_SECOND);
        return Duration.ofSeconds(parts[0].longValueExact(), parts[1].longValue());
    }

    /** Hibernate stores 0.1f as 0.10000000149, and a query must name the same number to find it. */
    private static Object widened(Object value) {
        double number = ((Number) value).doubleValue();
        if (Double.isNaN(number)) {
            throw new BadValueException("its column cannot hold NaN in a way that Hibernate reads. Use null");
        }
        return number;
    }

    private static Object localeText(Object locale) {
        if (!locale(locale.toString()).equals(locale)) {
            throw new BadValueException("its Locale is not well-formed. Make it with Locale.forLanguageTag");
        }
        return locale.toString();
    }

    /** Reads {@link Locale#toString}, in which script and extensions follow a #. A language tag reads too. */
    private static Object locale(String text) {
        String[] halves = text.split("_?#", 2);
        String[] parts = halves[0].split("_", 2);
        String language = parts[0].isEmpty() ? "und" : parts[0];
        String region = parts.length > 1 ? parts[1] : "";
        String rest = halves.length > 1 ? halves[1] : "";
        int scriptEnd = rest.matches("\\p{Alpha}{4}([_-].*)?") ? 4 : 0;
        String tag = String.join("-", language, rest.substring(0, scriptEnd), region, rest.substring(scriptEnd));
        return Locale.forLanguageTag(tag.replaceAll("[_-]+", "-").replaceFirst("-$", ""));
    }

    private static Object url(String text) {
        try {
            return URI.create(text).toURL();
        } catch (MalformedURLException e) {
            throw new IllegalArgumentException(e);
        }
    }

    @Override
    protected @Nullable Object write(Object value) {
        return toColumn.apply(value);
    }

    @Override
    protected @Nullable Object read(Object stored) {
        try {
            return fromColumn.apply(stored);
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw unreadable();
        }
    }

    /** A UUID may be given as text, or without the id type around it, as in our own tables. */
    @Override
    public @Nullable Object encodeParameter(Object value) {
        boolean isUuid = value instanceof UUID
                || (value instanceof String text && text.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){4}\\p{XDigit}{8}"));
        return isUuid && kind().equals(BinaryUuid.KIND) ? binaryUuid(value) : null;
    }

    @Override
    public boolean hasLegacyForm() {
        return storage() != StorageType.REAL;
    }

    @Override
    public @Nullable Object toOwnForm(Object stored) {
        return own.encode(read(stored));
    }
}
