package io.modelstore.schema.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.legacy.ColumnForm;
import io.modelstore.mapping.internal.legacy.LegacyColumn;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column that another program defined. A value is converted to its type, and refused if the server would alter it.
 *
 * @param column as the catalog lists it
 * @param ownType the type of ours that it has, with all companions; or null
 * @param jpa whether its property is mapped by JPA's rules, so that Hibernate's forms apply
 */
record ForeignColumn(CatalogColumn column, @Nullable NativeType ownType, boolean jpa) implements ColumnForm {
    private static final Pattern SIZES = Pattern.compile("\\((\\d+)(?:,(-?\\d+))?\\)");
    private static final Set<String> INTEGERS = Set.of("smallint", "integer", "bigint");
    private static final Set<String> TEXTS = Set.of("text", "character varying", "character");
    private static final UnaryOperator<Object> SAME = UnaryOperator.identity();

    @Override
    public Codec adapt(Codec codec, String place, LossWarnings warnings) {
        NativeType wanted = NativeType.of(codec.kind(), codec.storage());
        Codec adapted;
        if (TEXTS.contains(column.baseType())) {
            adapted = inText(codec, wanted, place, warnings);
        } else if (wanted == ownType) {
            adapted = codec;
        } else {
            adapted = switch (wanted) {
                case BOOLEAN -> INTEGERS.contains(column.baseType()) ? ForeignCodec.checking("int", codec, SAME) : null;
                case SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, BIG_INTEGER, DECIMAL -> ofNumber(codec);
                case DURATION -> jpa ? inNanoseconds(codec) : null;
                case TIME, DATE_TIME, INSTANT, ZONED -> new ForeignTimes(this, place, warnings).adapt(codec, wanted);
                case JSON -> column.baseType().equals("jsonb") ? codec : null;
                case TEXT -> spelledByServer(codec);
                default -> null;
            };
        }

        if (adapted == null) {
            throw new SchemaMismatchException(
                    place + " has the type " + column.declaredType() + ", which cannot hold a "
                            + codec.type().getSimpleName() + ".",
                    "Give the property a type that suits the column, or a converter to one; or leave the column out.");
        }
        return adapted;
    }

    /** The first or second number in the type's parentheses, or -1. */
    int size(int which) {
        Matcher sizes = SIZES.matcher(column.declaredType());
        return sizes.find() && sizes.group(which) != null ? Integer.parseInt(sizes.group(which)) : -1;
    }

    private @Nullable Codec inText(Codec codec, NativeType wanted, String place, LossWarnings warnings) {
        if (wanted == NativeType.UUID) {
            return ForeignCodec.checking("foreigntext", codec, SAME);
        }
        if (wanted != NativeType.TEXT && wanted != NativeType.JSON) {
            return null;
        }
        if (codec.type() != String.class || size(1) < 0) {
            LegacyColumn text = new LegacyColumn(false, true, -1, jpa, LegacyColumn.Form.PLAIN, null);
            return wanted == NativeType.TEXT || jpa ? text.adapt(codec, place, warnings) : codec;
        }

        boolean pads = column.baseType().equals("character");
        UnaryOperator<Object> unpadded = stored -> stored.toString().replaceFirst(" +$", "");
        return new ForeignCodec(
                codec.kind(), StorageType.TEXT, codec, SAME, pads ? unpadded : SAME, text -> fitting(text, pads));
    }

    /** The server refuses longer text itself, unless the rest is spaces. Those it cuts off. */
    private Object fitting(Object stored, boolean pads) {
        String text = stored.toString();
        if (text.codePointCount(0, text.length()) > size(1) || (pads && text.endsWith(" "))) {
            throw wouldAlter("text");
        }
        return text;
    }

    /** An enum, a network address and the like, which the server reads from text and prints as text. */
    private @Nullable Codec spelledByServer(Codec codec) {
        if (column.baseType().equals("uuid") && codec.type() == String.class) {
            return ForeignCodec.checking("uuid", codec, this::usualUuid);
        }
        boolean isDocument = column.baseType().startsWith("json") && codec.type() == String.class;
        if (column.isEnum() || isDocument) {
            return ForeignCodec.checking(NativeColumn.CAST_TO + column.declaredType(), codec, SAME);
        }
        return null;
    }

    private Object usualUuid(Object text) {
        if (!text.toString().matches("[0-9a-f]{8}(-[0-9a-f]{4}){4}[0-9a-f]{8}")) {
            throw wouldAlter("text");
        }
        return text;
    }

    private @Nullable Codec ofNumber(Codec codec) {
        String type = column.baseType();
        boolean isWhole = INTEGERS.contains(type) || (type.equals("numeric") && size(2) == 0);
        if (codec.storage() == StorageType.INTEGER && isWhole) {
            return codec;
        }
        if (codec.storage() == StorageType.REAL && type.equals("double precision")) {
            return codec;
        }
        if (codec.storage() == StorageType.REAL && type.equals("real")) {
            return ForeignCodec.checking("float", codec, this::exactFloat);
        }
        if (isWhole || type.equals("numeric")) {
            UnaryOperator<Object> back = stored -> asStored(codec, new BigDecimal(stored.toString()));
            return new ForeignCodec(
                    NativeType.PLAIN_DECIMAL.kind(), StorageType.TEXT, codec, Object::toString, back, this::unrounded);
        }
        return null;
    }

    private Object exactFloat(Object stored) {
        if (stored instanceof Double real && Double.parseDouble(Float.toString(real.floatValue())) != real) {
            throw wouldAlter("number");
        }
        return stored;
    }

    private static Object asStored(Codec codec, BigDecimal number) {
        if (codec.storage() == StorageType.INTEGER) {
            return number.longValueExact();
        }
        if (codec.storage() == StorageType.REAL) {
            return number.doubleValue();
        }
        return codec.type() == BigInteger.class ? number.toBigIntegerExact().toString() : number.toString();
    }

    private Object unrounded(Object stored) {
        int scale = INTEGERS.contains(column.baseType()) ? 0 : size(2);
        try {
            int needed = new BigDecimal(stored.toString()).stripTrailingZeros().scale();
            if (scale >= 0 && needed > scale) {
                throw wouldAlter("number");
            }
        } catch (NumberFormatException notFinite) {
            throw wouldAlter("number");
        }
        return stored;
    }

    /** Hibernate's form. */
    private @Nullable Codec inNanoseconds(Codec codec) {
        if (!column.baseType().equals("numeric") && !column.baseType().equals("bigint")) {
            return null;
        }
        UnaryOperator<Object> nanos = stored ->
                new BigDecimal(NativeWriter.seconds(stored)).movePointRight(9).toPlainString();
        UnaryOperator<Object> back =
                stored -> requireNonNull(NativeReader.duration(new BigDecimal(stored.toString()).movePointLeft(9)));
        return new ForeignCodec(NativeType.PLAIN_DECIMAL.kind(), StorageType.TEXT, codec, nanos, back, SAME);
    }

    private BadValueException wouldAlter(String what) {
        return new BadValueException("its column has the type " + column.declaredType() + ", which would not keep this "
                + what + " as it is. Make it fit, or change the column");
    }
}
