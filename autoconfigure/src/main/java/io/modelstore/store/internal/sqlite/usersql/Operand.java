package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.id.WrapperCodec;
import org.jspecify.annotations.Nullable;

/**
 * An expression in a user's SQL, with what is known of its value.
 *
 * @param syntax where it stands
 * @param type what sort of value it gives
 * @param column the column whose stored form it has, if any
 */
record Operand(Syntax syntax, Type type, @Nullable Column column) {

    enum Type {
        OTHER,
        /** A column that neither the model nor the file tells about, or a value inside JSON. */
        UNKNOWN,
        /** A time in its column's stored form. */
        TIME,
        /** A time as datetime() spells it. */
        SQL_DATE_TIME,
        /** A time as date() or time() spells it. */
        SQL_DATE_OR_TIME,
        /** A time in one of several spellings. */
        MIXED_TIME,
        /** Stored decimal text. */
        DECIMAL,
        /** Decimal text from exact arithmetic, where SQLite itself would have given a number. */
        COMPUTED,
        /** A decimal that another program's table keeps as a number. */
        NUMERIC,
        /** A value in a form of another program's, such as a time as a number or a UUID as bytes. */
        LEGACY
    }

    static Operand of(Syntax syntax, Type type) {
        return new Operand(syntax, type, null);
    }

    static Operand of(Syntax syntax, Column column) {
        String kind = column.codec().kind();
        if (Scalars.TIME_KINDS.contains(kind) || kind.equals("time") || kind.equals(Scalars.LEGACY_TIME)) {
            return new Operand(syntax, Type.TIME, column);
        }
        if (Scalars.DECIMAL_KINDS.contains(kind)) {
            return new Operand(syntax, Type.DECIMAL, column);
        }
        if (column.codec().unwrapped().hasLegacyForm()) {
            return new Operand(syntax, Type.LEGACY, column);
        }
        if (kind.equals("number")) {
            return new Operand(syntax, Type.NUMERIC, column);
        }
        return new Operand(syntax, Type.OTHER, column);
    }

    Operand at(Syntax other) {
        return new Operand(other, type, column);
    }

    boolean isDecimalText() {
        return type == Type.DECIMAL || type == Type.COMPUTED;
    }

    /** Null for a value that compares as it is. */
    @Nullable
    SortKey sortKey() {
        if (isDecimalText()) {
            return SortKey.DECIMAL;
        }
        return column == null ? null : SortKey.of(column.codec());
    }

    boolean isNull() {
        return syntax.kind() == Syntax.Kind.LITERAL && syntax.word().equals("null");
    }

    boolean isParameter() {
        return syntax.kind() == Syntax.Kind.PARAMETER;
    }

    String kind() {
        return column == null ? "" : column.codec().kind();
    }

    boolean holds(Class<?> javaType) {
        return column != null && WrapperCodec.innermost(column.codec()).type() == javaType;
    }
}
