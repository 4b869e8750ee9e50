package io.modelstore.schema.internal.postgres;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns stored forms into what PostgreSQL's types take, and refuses what they would alter or reject. */
public final class NativeWriter {

    private static final Codec DURATIONS = Objects.requireNonNull(Scalars.of(Duration.class));
    private static final int MOST_WHOLE_DIGITS = 131_072;
    private static final int MOST_DECIMALS = 16_383;

    /** A value travels to the client as one message of under 1 GB, and bytes may do so as hexadecimal text. */
    private static final int MOST_BYTES = 500_000_000;

    private NativeWriter() {}

    static void write(NativeType type, @Nullable Object stored, @Nullable Object[] parts, int first) {
        if (stored == null) {
            writeNull(type, parts, first);
            return;
        }
        switch (type) {
            case BOOLEAN -> parts[first] = stored instanceof Number number ? number.toString() : stored;
            case TEXT, JSON -> parts[first] = text(stored.toString());
            case BYTES -> parts[first] = bytes(stored);
            case BIG_INTEGER ->
                parts[first] = withinRange(new BigDecimal(stored.toString())).toPlainString();
            case DECIMAL -> writeDecimal(stored.toString(), parts, first);
            case PLAIN_DECIMAL, PLAIN_TIME, PLAIN_DATE_TIME, PLAIN_INSTANT ->
                parts[first] = new NativeColumn("", type.withCompanions()).encode(stored)[0];
            case DURATION -> parts[first] = seconds(stored);
            case DATE, TIME, DATE_TIME, INSTANT, ZONED -> NativeTimes.write(type, stored.toString(), parts, first);
            default -> parts[first] = stored;
        }
    }

    private static void writeNull(NativeType type, @Nullable Object[] parts, int first) {
        parts[first] = null;
        for (int i = 0; i < type.companions().size(); i++) {
            parts[first + 1 + i] = type.companions().get(i) == NativeType.Companion.NANOS ? (Object) 0L : null;
        }
    }

    /** A part's value as COPY or an array's literal spell it, before their own escapes. */
    public static String inputText(Object part) {
        if (part instanceof byte[] bytes) {
            return "\\x" + HexFormat.of().formatHex(bytes);
        }
        return part.toString();
    }

    private static String text(String text) {
        int index = text.indexOf('\0');
        if (index >= 0) {
            throw new BadValueException("its text has a NUL character at index " + index
                    + ", which PostgreSQL cannot hold. Remove it, give a char a value, or store the text as byte[]");
        }
        if (text.length() > MOST_BYTES) {
            throw tooLarge();
        }
        return text;
    }

    private static Object bytes(Object stored) {
        if (stored instanceof byte[] bytes && bytes.length > MOST_BYTES) {
            throw tooLarge();
        }
        return stored;
    }

    private static BadValueException tooLarge() {
        return new BadValueException("it is larger than the 500 MB that PostgreSQL can give back as one value."
                + " Split it, or keep it in a file");
    }

    private static void writeDecimal(String text, @Nullable Object[] parts, int first) {
        boolean isPlain = text.length() <= MOST_DECIMALS && text.indexOf('E') < 0 && text.indexOf('e') < 0;
        if (isPlain) {
            parts[first] = text;
            parts[first + 1] = null;
            return;
        }
        BigDecimal value = withinRange(new BigDecimal(text));
        parts[first] = value.toPlainString();
        parts[first + 1] = value.scale() < 0 ? (Object) (long) value.scale() : null;
    }

    private static BigDecimal withinRange(BigDecimal value) {
        if (value.scale() > MOST_DECIMALS || (long) value.precision() - value.scale() > MOST_WHOLE_DIGITS) {
            throw new BadValueException("PostgreSQL holds at most 131,072 digits before the point and 16,383 after it."
                    + " Round the number, or store it as text");
        }
        return value;
    }

    @SuppressWarnings("JavaDurationGetSecondsGetNano")
    static String seconds(Object stored) {
        Duration duration = (Duration) Objects.requireNonNull(DURATIONS.decode(stored));
        return BigDecimal.valueOf(duration.getSeconds())
                .add(BigDecimal.valueOf(duration.getNano(), 9))
                .toPlainString();
    }
}
