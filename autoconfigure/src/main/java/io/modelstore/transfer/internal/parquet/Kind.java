package io.modelstore.transfer.internal.parquet;

import io.modelstore.transfer.internal.source.JsonText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The kinds of values that an export writes. */
enum Kind {
    BOOLEAN(Boolean.class),
    INT(Integer.class),
    LONG(Long.class),
    FLOAT(Float.class),
    DOUBLE(Double.class),
    BIG_INTEGER(BigInteger.class),
    DECIMAL(BigDecimal.class),
    TEXT(String.class),
    BYTES(byte[].class),
    UUID(java.util.UUID.class),
    DATE(LocalDate.class),
    TIME(LocalTime.class),
    DATE_TIME(LocalDateTime.class),
    INSTANT(Instant.class),
    JSON(JsonText.class),
    LIST(List.class),
    MAP(Map.class),
    STRUCT(Struct.class),
    /** Of a column whose values have no one kind. */
    MIXED(Object.class);

    private static final Map<Class<?>, Kind> BY_TYPE = new HashMap<>();

    static {
        for (Kind kind : values()) {
            BY_TYPE.put(kind.type, kind);
        }
    }

    final Class<?> type;

    Kind(Class<?> type) {
        this.type = type;
    }

    /** Null unless the class is exactly that of a kind. */
    static @Nullable Kind ofType(Class<?> type) {
        return type == Object.class ? null : BY_TYPE.get(type);
    }

    static Kind of(Object value) {
        Kind kind = BY_TYPE.get(value.getClass());
        if (kind != null) {
            return kind;
        }
        return value instanceof List<?> ? LIST : MAP;
    }
}
