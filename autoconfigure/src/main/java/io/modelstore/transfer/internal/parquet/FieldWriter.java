package io.modelstore.transfer.internal.parquet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.decimalType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.jsonType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.listType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.mapType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timeType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.uuidType;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.JsonText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Declares one field of a file, and writes its values. Every field may be null. */
final class FieldWriter {

    private static final int DIGITS_OF_A_LONG = 18;
    private static final int WIDE_BYTES = 16;

    final Kind kind;

    private final String name;
    private final Shape shape;
    private final List<FieldWriter> children = new ArrayList<>();

    FieldWriter(String name, Shape shape) {
        this.name = name;
        this.shape = shape;
        this.kind = shape.kind();
        switch (kind) {
            case LIST -> children.add(new FieldWriter("element", shape.element()));
            case MAP -> children.add(new FieldWriter("value", shape.element()));
            case STRUCT -> shape.members().forEach((member, its) -> children.add(new FieldWriter(member, its)));
            default -> {}
        }
    }

    Type type() {
        Type[] inner = children.stream().map(FieldWriter::type).toArray(Type[]::new);
        TimeUnit unit = shape.hasNanos() ? TimeUnit.NANOS : TimeUnit.MICROS;
        Types.Builder<?, ? extends Type> type = switch (kind) {
            case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case INT -> Types.optional(INT32);
            case LONG -> Types.optional(INT64);
            case FLOAT -> Types.optional(PrimitiveTypeName.FLOAT);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
            case BIG_INTEGER, DECIMAL -> decimal();
            case TEXT -> Types.optional(BINARY).as(stringType());
            case BYTES -> Types.optional(BINARY);
            case UUID -> Types.optional(FIXED_LEN_BYTE_ARRAY).length(WIDE_BYTES).as(uuidType());
            case DATE -> Types.optional(INT32).as(dateType());
            case TIME -> Types.optional(INT64).as(timeType(/* isAdjustedToUTC= */ false, unit));
            case DATE_TIME, INSTANT -> Types.optional(INT64).as(timestampType(kind == Kind.INSTANT, unit));
            case JSON, MIXED -> Types.optional(BINARY).as(jsonType());
            case STRUCT -> Types.optionalGroup().addFields(inner);
            case LIST ->
                Types.optionalGroup()
                        .as(listType())
                        .addField(Types.repeatedGroup().addFields(inner).named("list"));
            case MAP -> Types.optionalGroup().as(mapType()).addField(pairs(inner[0]));
        };
        return type.named(name);
    }

    private Types.Builder<?, ? extends Type> decimal() {
        if (shape.digits() <= DIGITS_OF_A_LONG) {
            return Types.optional(INT64).as(decimalType(shape.scale(), DIGITS_OF_A_LONG));
        }
        return Types.optional(FIXED_LEN_BYTE_ARRAY)
                .length(WIDE_BYTES)
                .as(decimalType(shape.scale(), Shape.DECIMAL_DIGITS));
    }

    private static Type pairs(Type value) {
        Type key = Types.required(BINARY).as(stringType()).named("key");
        return Types.repeatedGroup().addFields(key, value).named("key_value");
    }

    /** Writes the field as the member at this index of its group. */
    void write(RecordConsumer out, int index, @Nullable Object value) {
        if (value == null) {
            return;
        }
        out.startField(name, index);
        switch (kind) {
            case BOOLEAN -> out.addBoolean((Boolean) value);
            case INT -> out.addInteger((Integer) value);
            case LONG -> out.addLong(((Number) value).longValue());
            case FLOAT -> out.addFloat((Float) value);
            case DOUBLE -> out.addDouble(((Number) value).doubleValue());
            case BIG_INTEGER -> writeDigits(out, (BigInteger) value);
            case DECIMAL -> writeDigits(out, ((BigDecimal) value).unscaledValue());
            case TEXT -> out.addBinary(Binary.fromString(value instanceof String text ? text : textOf(value)));
            case BYTES -> out.addBinary(Binary.fromConstantByteArray((byte[]) value));
            case UUID ->
                writeWide(out, ((UUID) value).getMostSignificantBits(), ((UUID) value).getLeastSignificantBits());
            case DATE -> out.addInteger((int) ((LocalDate) value).toEpochDay());
            case TIME -> out.addLong(((LocalTime) value).toNanoOfDay() / nanosInAUnit());
            case DATE_TIME -> writeInstant(out, ((LocalDateTime) value).toInstant(ZoneOffset.UTC));
            case INSTANT -> writeInstant(out, (Instant) value);
            case JSON, MIXED -> out.addBinary(Binary.fromString(json(value)));
            case LIST -> writeList(out, (List<?>) value);
            case MAP -> writeMap(out, (Map<?, ?>) value);
            case STRUCT -> writeStruct(out, (Struct) value);
        }
        out.endField(name, index);
    }

    private static String textOf(Object value) {
        return (String) requireNonNull(Values.encode(value));
    }

    private void writeDigits(RecordConsumer out, BigInteger digits) {
        if (shape.digits() <= DIGITS_OF_A_LONG) {
            out.addLong(digits.longValueExact());
        } else {
            writeWide(out, digits.shiftRight(Long.SIZE).longValueExact(), digits.longValue());
        }
    }

    private static void writeWide(RecordConsumer out, long high, long low) {
        byte[] bytes =
                ByteBuffer.allocate(WIDE_BYTES).putLong(high).putLong(low).array();
        out.addBinary(Binary.fromConstantByteArray(bytes));
    }

    private long nanosInAUnit() {
        return shape.hasNanos() ? 1 : 1_000;
    }

    private void writeInstant(RecordConsumer out, Instant instant) {
        long perSecond = 1_000_000_000 / nanosInAUnit();
        out.addLong(instant.getEpochSecond() * perSecond + instant.getNano() / nanosInAUnit());
    }

    private void writeList(RecordConsumer out, List<?> elements) {
        out.startGroup();
        if (!elements.isEmpty()) {
            out.startField("list", 0);
            for (Object element : elements) {
                out.startGroup();
                children.get(0).write(out, 0, element);
                out.endGroup();
            }
            out.endField("list", 0);
        }
        out.endGroup();
    }

    private void writeMap(RecordConsumer out, Map<?, ?> entries) {
        out.startGroup();
        if (!entries.isEmpty()) {
            out.startField("key_value", 0);
            entries.forEach((key, value) -> {
                out.startGroup();
                out.startField("key", 0);
                out.addBinary(Binary.fromString((String) key));
                out.endField("key", 0);
                children.get(0).write(out, 1, value);
                out.endGroup();
            });
            out.endField("key_value", 0);
        }
        out.endGroup();
    }

    private void writeStruct(RecordConsumer out, Struct struct) {
        out.startGroup();
        for (int i = 0; i < children.size(); i++) {
            FieldWriter member = children.get(i);
            member.write(out, i, struct.members().get(member.name));
        }
        out.endGroup();
    }

    private static String json(@Nullable Object value) {
        if (value instanceof JsonText text) {
            return text.json();
        }
        if (value instanceof Struct struct) {
            return json(struct.members());
        }
        if (value instanceof List<?> list) {
            return list.stream().map(FieldWriter::json).collect(joining(",", "[", "]"));
        }
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> json(entry.getKey()) + ":" + json(entry.getValue()))
                    .collect(joining(",", "{", "}"));
        }
        if ((value instanceof Double || value instanceof Float) && !Double.isFinite(((Number) value).doubleValue())) {
            return json(value.toString());
        }
        return PythonJson.PLAIN.write(value);
    }
}
