package io.modelstore.connection.internal.sqlite.function;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import org.jspecify.annotations.Nullable;

/**
 * Turns stored text into text that is equal where the values are, and whose bytes sort as the values do. Each key is
 * written twice: with SQLite's own functions, so that an index can hold it, and in Java, for all that is no column.
 */
public enum SortKey {
    DECIMAL,
    TIME;

    /** Null for a codec whose values compare as they are stored. */
    public static @Nullable SortKey of(Codec codec) {
        if (Scalars.DECIMAL_KINDS.contains(codec.kind())) {
            return DECIMAL;
        }
        if (Scalars.ZONED_KINDS.contains(codec.kind()) || codec.kind().equals(Scalars.LEGACY_TIME)) {
            return TIME;
        }
        return null;
    }

    /** The key of a stored value, or of a parameter. */
    public Object ofStored(Object stored) {
        if (stored instanceof String || (stored instanceof Number && this == DECIMAL)) {
            return ofText(stored.toString());
        }
        return stored;
    }

    String ofText(String text) {
        return this == DECIMAL ? DecimalKey.ofText(text) : TimeKey.ofText(text);
    }

    /** The SQL that an index holds. It names the column many times. */
    public String ofColumn(String column) {
        return this == DECIMAL ? DecimalKey.ofColumn(column) : TimeKey.ofColumn(column);
    }

    /** The SQL for any expression. One that is more than a column appears once, so it may have parameters. */
    public String ofExpression(String expression) {
        boolean isColumn = SqlToken.scan(expression).stream().allMatch(token -> token.isName() || token.is("."));
        if (isColumn) {
            return ofColumn(expression);
        }
        return startOfCall(SortKeyFunctions.KEY) + expression + ")";
    }

    /** A call of one of the {@link SortKeyFunctions}, up to its value. */
    public String startOfCall(String function) {
        return function + "(" + SqlText.literal(name()) + ", ";
    }

    /** The COLLATE clause of the same order, for the few places where SQL takes no key. */
    public String collateClause() {
        return " COLLATE " + Collations.nameOf(this);
    }
}
