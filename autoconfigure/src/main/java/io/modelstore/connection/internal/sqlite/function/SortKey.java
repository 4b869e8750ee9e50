package io.modelstore.connection.internal.sqlite.function;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns stored text into text that is equal where the values are, and whose bytes sort as the values do. Each key is
 * written twice: with SQLite's own functions, so that an index can hold it, and in Java, for all that is no column.
 */
public enum SortKey {
    DECIMAL,
    TIME;

    /** In a call: the function, a bracket, the key's name and a comma. */
    private static final int TOKENS_BEFORE_VALUE = 4;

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

    /** The SQL for any expression, which appears once. It is short, since queries build and look up their SQL often. */
    public String ofExpression(String expression) {
        return startOfCall(SortKeyFunctions.KEY) + expression + ")";
    }

    /** Puts {@link #ofColumn} in place of each {@link #ofExpression} of a plain column, so that its index is found. */
    public static String expandColumns(String sql) {
        if (!sql.contains(SortKeyFunctions.KEY + "(")) {
            return sql;
        }
        List<SqlToken> tokens = SqlToken.scan(sql);
        StringBuilder expanded = new StringBuilder();
        int copied = 0;
        for (int call = 0; call < tokens.size(); call++) {
            SortKey key = calledAt(sql, tokens.get(call));
            if (key == null) {
                continue;
            }
            int first = call + TOKENS_BEFORE_VALUE;
            int end = first;
            while (end < tokens.size()
                    && (tokens.get(end).isName() || tokens.get(end).is("."))) {
                end++;
            }
            boolean isColumn = end == first + 1
                    || (end == first + 3 && tokens.get(first + 1).is("."));
            if (isColumn && end < tokens.size() && tokens.get(end).is(")")) {
                String column = sql.substring(
                        tokens.get(first).start(), tokens.get(end - 1).end());
                expanded.append(sql, copied, tokens.get(call).start())
                        .append(key.ofColumn(column))
                        .append(' ');
                copied = tokens.get(end).end();
            }
        }
        return expanded.append(sql, copied, sql.length()).toString();
    }

    private static @Nullable SortKey calledAt(String sql, SqlToken token) {
        if (!token.is(SortKeyFunctions.KEY)) {
            return null;
        }
        return Arrays.stream(values())
                .filter(key -> sql.startsWith(key.startOfCall(SortKeyFunctions.KEY), token.start()))
                .findFirst()
                .orElse(null);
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
