package io.modelstore.mapping.internal.legacy;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.json.JsonCodec;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a value the way a table that we did not create holds it, and refuses one that its column would alter. */
public final class LegacyCodec extends Codec {

    private static final Pattern NUMBER = Pattern.compile("\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*");
    private static final Pattern PLAIN_INTEGER = Pattern.compile("0|-?[1-9]\\d{0,17}");
    private static final UnaryOperator<Object> REFUSE_TIME = LegacyCodec::refuseTime;

    private final Codec codec;
    private final UnaryOperator<Object> toColumn;
    private final UnaryOperator<Object> fromColumn;

    private LegacyCodec(
            String kind,
            StorageType storage,
            Codec codec,
            UnaryOperator<Object> toColumn,
            UnaryOperator<Object> fromColumn) {
        super(kind, storage, codec.type());
        this.codec = codec;
        this.toColumn = toColumn;
        this.fromColumn = fromColumn;
    }

    /** The codec that suits the column. The place names the column in warnings. */
    public static Codec of(Codec codec, LegacyColumn column, String place, LossWarnings warnings) {
        if (column.count() != null) {
            return new NumericTimeCodec(codec, column, place, warnings);
        }
        if (column.form() == LegacyColumn.Form.BYTES) {
            return FormCodec.ofBytes(codec);
        }
        Codec hibernates = column.jpa() ? FormCodec.ofHibernate(codec, column) : null;
        return hibernates != null ? hibernates : respelled(codec, column);
    }

    /** Whether the type's form is ours or Jackson's, and no converter of the user's decides it. */
    static boolean isBuiltIn(Codec codec) {
        return codec.equals(Scalars.of(codec.type())) || codec.kind().equals(JsonCodec.KIND);
    }

    private static Codec respelled(Codec codec, LegacyColumn column) {
        UnaryOperator<Object> same = UnaryOperator.identity();
        if (column.form() == LegacyColumn.Form.UNKNOWN_UNIT) {
            return new LegacyCodec(Scalars.LEGACY_TIME, StorageType.TEXT, codec, REFUSE_TIME, same);
        }
        if (Scalars.TIME_KINDS.contains(codec.kind())) {
            char separator = column.form() == LegacyColumn.Form.TIME_WITH_T ? 'T' : ' ';
            return new LegacyCodec(
                    Scalars.LEGACY_TIME, StorageType.TEXT, codec, stored -> shortTime(stored, separator), same);
        }
        if (Scalars.DECIMAL_KINDS.contains(codec.kind()) && !column.textual()) {
            int scale = codec.type() == BigDecimal.class ? column.scale() : 0;
            return new LegacyCodec(
                    "number", StorageType.REAL, codec, LegacyCodec::exactNumber, stored -> withScale(stored, scale));
        }
        if (codec.storage() == StorageType.TEXT && column.numeric()) {
            return new LegacyCodec(codec.kind(), StorageType.INTEGER, codec, LegacyCodec::textThatStays, same);
        }
        if ((codec.storage() == StorageType.INTEGER || codec.storage() == StorageType.REAL) && column.textual()) {
            return new LegacyCodec("decimal", StorageType.TEXT, codec, Object::toString, same);
        }
        return codec;
    }

    /** As SQLite's own functions write a time: with no fraction unless there is one, and no Z after a space. */
    private static Object shortTime(Object stored, char separator) {
        String text = stored.toString()
                .replaceFirst("\\.0{9}|(\\.\\d{3}|\\.\\d{6})(?:000)+(?!\\d)", "$1")
                .replaceFirst("(?<=\\d)T", String.valueOf(separator));
        if (separator == ' ' && text.endsWith("Z")) {
            return text.substring(0, text.length() - 1);
        }
        return text;
    }

    private static Object refuseTime(Object stored) {
        throw new BadValueException(
                "its column is made for numbers, and has none that show in what unit it counts time. "
                        + TimeForms.DECLARE_UNIT);
    }

    static Object exactNumber(Object stored) {
        BigDecimal value = new BigDecimal(stored.toString());
        if (BigDecimal.valueOf(value.longValue()).compareTo(value) == 0) {
            return value.longValue();
        }
        if (!Double.isFinite(value.doubleValue())
                || BigDecimal.valueOf(value.doubleValue()).compareTo(value) != 0) {
            throw new BadValueException(
                    "its column is numeric, and would round it to about 15 digits. Round it yourself, or make the column TEXT");
        }
        return value.doubleValue();
    }

    private static Object withScale(Object stored, int scale) {
        if (!(stored instanceof Number) || (stored instanceof Double real && !Double.isFinite(real))) {
            return stored;
        }
        BigDecimal value = new BigDecimal(stored.toString()).stripTrailingZeros();
        return value.setScale(Math.max(value.scale(), Math.max(scale, 0))).toPlainString();
    }

    private static Object textThatStays(Object stored) {
        if (NUMBER.matcher(stored.toString()).matches()
                && !PLAIN_INTEGER.matcher(stored.toString()).matches()) {
            throw new BadValueException(
                    "its column is numeric, and would turn this text into a number. Make the column TEXT");
        }
        return stored;
    }

    /** A column that has no time yet can be searched for one. */
    @Override
    public @Nullable Object encodeParameter(Object value) {
        return toColumn.equals(REFUSE_TIME) && type().isInstance(value) ? codec.encode(value) : null;
    }

    @Override
    public List<String> order() {
        return codec.order();
    }

    @Override
    protected @Nullable Object write(Object value) {
        Object stored = codec.encode(value);
        return stored == null ? null : toColumn.apply(stored);
    }

    @Override
    protected @Nullable Object read(Object stored) {
        return codec.decode(fromColumn.apply(stored));
    }
}
