package io.modelstore.schema.internal.postgres;

import io.modelstore.internal.value.StorageType;
import java.util.List;
import java.util.UUID;

/** PostgreSQL's type for a kind of value, with the companion columns that hold what the type cannot. */
public enum NativeType {
    BOOLEAN("boolean"),
    SMALLINT("smallint"),
    INTEGER("integer"),
    BIGINT("bigint"),
    REAL("real"),
    DOUBLE("double precision"),
    TEXT("text"),
    UUID("uuid"),
    BYTES("bytea"),
    /** Not {@code jsonb}, which would reorder members and respell numbers. */
    JSON("json"),
    BIG_INTEGER("numeric"),
    DECIMAL("numeric", Companion.SCALE),
    /** In seconds. An {@code interval} could not hold the longest. */
    DURATION("numeric(28,9)"),
    DATE("date"),
    TIME("time without time zone", Companion.NANOS),
    DATE_TIME("timestamp without time zone", Companion.NANOS),
    INSTANT("timestamp with time zone", Companion.NANOS),
    ZONED("timestamp with time zone", Companion.NANOS, Companion.ZONE),

    // As other programs have them, without companions.
    PLAIN_DECIMAL("numeric"),
    PLAIN_TIME("time without time zone"),
    PLAIN_DATE_TIME("timestamp without time zone"),
    PLAIN_INSTANT("timestamp with time zone");

    /** A column beside the value's own. Another program may leave it out of its writes. */
    public enum Companion {
        /** The nanoseconds behind the last microsecond, from 0 to 999. */
        NANOS("__nanos", "smallint", "smallint NOT NULL DEFAULT 0"),
        /** A decimal's scale if that is negative, as that of 1E+3 is; a {@code numeric} keeps any other itself. */
        SCALE("__scale", "integer", "integer"),
        /** The id of a zone or an offset. Null reads as UTC. */
        ZONE("__zone", "text", "text COLLATE \"C\"");

        /** What follows the name of the value's column. */
        public final String suffix;

        final String type;
        final String definition;

        Companion(String suffix, String type, String definition) {
            this.suffix = suffix;
            this.type = type;
            this.definition = definition;
        }
    }

    private final String sql;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Companion> companions;

    NativeType(String sql, Companion... companions) {
        this.sql = sql;
        this.companions = List.of(companions);
    }

    /** The type of a column that is no key. The kind is a codec's. */
    public static NativeType of(String kind, StorageType storage) {
        return switch (kind) {
            case "boolean" -> BOOLEAN;
            case "byte", "short" -> SMALLINT;
            case "int", "year", "ordinal" -> INTEGER;
            case "long", "numerictime" -> BIGINT;
            case "float" -> REAL;
            case "double" -> DOUBLE;
            case "uuid" -> UUID;
            case "bytes" -> BYTES;
            case "json" -> JSON;
            case "biginteger" -> BIG_INTEGER;
            case "decimal" -> DECIMAL;
            case "duration" -> DURATION;
            case "date" -> DATE;
            case "time" -> TIME;
            case "datetime" -> DATE_TIME;
            case "instant" -> INSTANT;
            case "offsetdatetime", "zoneddatetime" -> ZONED;
            case "PLAIN_DECIMAL", "PLAIN_TIME", "PLAIN_DATE_TIME", "PLAIN_INSTANT" -> valueOf(kind);
            default -> holding(storage);
        };
    }

    private static NativeType holding(StorageType storage) {
        return switch (storage) {
            case INTEGER -> BIGINT;
            case REAL -> DOUBLE;
            case TEXT -> TEXT;
            case BLOB -> BYTES;
        };
    }

    /** The type for the same values in a key: one exact column, to which a stored form can be bound as it is. */
    public NativeType inKey() {
        return switch (this) {
            case BOOLEAN -> SMALLINT;
            case REAL -> DOUBLE;
            case JSON, DECIMAL, DURATION, TIME, DATE_TIME, INSTANT, ZONED -> TEXT;
            default -> this;
        };
    }

    /** For a type without companions: the kind of a codec that is stored in it. */
    String kind() {
        return name();
    }

    /** The type that has the same values and their companions. */
    NativeType withCompanions() {
        return switch (this) {
            case PLAIN_DECIMAL -> DECIMAL;
            case PLAIN_TIME -> TIME;
            case PLAIN_DATE_TIME -> DATE_TIME;
            case PLAIN_INSTANT -> INSTANT;
            default -> this;
        };
    }

    /** The name for a cast, spelled as {@code format_type} does. */
    public String sql() {
        return sql;
    }

    public List<Companion> companions() {
        return companions;
    }
}
