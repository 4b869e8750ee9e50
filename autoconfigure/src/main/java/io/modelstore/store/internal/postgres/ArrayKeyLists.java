package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.DateArguments;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.schema.internal.postgres.NativeWriter;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.KeyLists;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A list of keys is the text of one array. It is bound without a type, so that the server reads it as an array of
 * whatever column it meets. A compound key is an element that holds the text of an array of its parts.
 */
final class ArrayKeyLists implements KeyLists {

    private static final int MOST_PLACEHOLDERS = 10_000;

    /** The types of the key's parts; none if they are not known. */
    private final List<String> types;

    ArrayKeyLists(List<String> types) {
        this.types = types;
    }

    @Override
    public KeyLists of(IdType id) {
        return new ArrayKeyLists(NativeColumn.ofKey(id.columnNames(), id).stream()
                .map(column -> column.type().sql())
                .toList());
    }

    @Override
    public KeyLists of(Session session, String table, List<String> columns) {
        return columns.size() == 1 ? this : new ArrayKeyLists(ExistingColumn.typesOf(session, table, columns));
    }

    @Override
    public String argument(Iterable<?> keys) {
        StringBuilder array = new StringBuilder("{");
        for (Object key : keys) {
            if (array.length() > 1) {
                array.append(',');
            }
            append(key, array);
        }
        return array.append('}').toString();
    }

    private void append(@Nullable Object key, StringBuilder array) {
        if (key == null) {
            array.append("NULL");
        } else if (key instanceof Long number) {
            array.append(number.longValue());
        } else {
            String text =
                    key instanceof Iterable<?> parts ? argument(withServersDates(parts)) : NativeWriter.inputText(key);
            array.append('"')
                    .append(text.replace("\\", "\\\\").replace("\"", "\\\""))
                    .append('"');
        }
    }

    /** The parts of a compound key travel as text, so {@link DateArguments} cannot tell which are dates. */
    private Iterable<?> withServersDates(Iterable<?> parts) {
        if (!types.contains(NativeType.DATE.sql())) {
            return parts;
        }
        List<@Nullable Object> spelled = new ArrayList<>();
        for (Object part : parts) {
            boolean isDate =
                    spelled.size() < types.size() && types.get(spelled.size()).equals(NativeType.DATE.sql());
            spelled.add(isDate && part instanceof String date ? DateArguments.respelled(date) : part);
        }
        return spelled;
    }

    @Override
    public String from(String table, List<String> columns) {
        return " FROM unnest(" + arrayFor(table, columns) + ") WITH ORDINALITY AS j (k, n)";
    }

    private String arrayFor(String table, List<String> columns) {
        if (columns.size() > 1) {
            return "?::text[]";
        }
        if (types.equals(List.of(NativeType.BIGINT.sql()))) {
            return "?::bigint[]";
        }
        // The second array is never used. It lends the column's type to the first.
        return "coalesce(?, ARRAY(SELECT t." + quote(columns.get(0)) + " FROM " + quote(table) + " AS t LIMIT 0))";
    }

    @Override
    public String index() {
        return "(j.n - 1)";
    }

    @Override
    public String matches(List<String> columns) {
        if (columns.size() == 1) {
            return qualifyAll("t", columns) + " = j.k";
        }
        List<String> expressions =
                columns.stream().map(column -> "t." + quote(column)).toList();
        return row(expressions) + " = (" + parts(columns.size()) + ")";
    }

    @Override
    public String joinedTo(String table, List<String> columns) {
        return from(table, columns) + " JOIN " + quote(table) + " AS t ON " + matches(columns);
    }

    /** The planner sees for itself that there is no index, and joins by hash. */
    @Override
    public String joinedToUnindexed(String table, List<String> columns, List<String> others) {
        return joinedTo(table, columns);
    }

    @Override
    public String inListOrder(String column) {
        return " ORDER BY j.n, " + column;
    }

    @Override
    public String areIn(List<String> expressions) {
        if (expressions.size() == 1) {
            return expressions.get(0) + " = ANY (?)";
        }
        return row(expressions) + " IN (SELECT " + parts(expressions.size()) + " FROM unnest(?::text[]) AS j (k))";
    }

    /** Without their types, the parts can be compared only as text, and by no index. */
    private String row(List<String> expressions) {
        String cast = types.size() == expressions.size() ? "" : "::text";
        return expressions.stream().map(part -> "(" + part + ")" + cast).collect(joining(", ", "(", ")"));
    }

    private String parts(int width) {
        return IntStream.range(0, width)
                .mapToObj(i -> "(j.k::text[])[" + (i + 1) + "]" + (types.size() == width ? "::" + types.get(i) : ""))
                .collect(joining(", "));
    }

    @Override
    public BoundSql isIn(String expression, List<@Nullable Object> stored) {
        return BoundSql.of(areIn(List.of(expression)), argument(stored));
    }

    /** Here the list cannot take a column's type. A long one has that of its values, so a string is text. */
    @Override
    public BoundSql listOf(List<@Nullable Object> stored) {
        if (!stored.isEmpty() && stored.size() <= MOST_PLACEHOLDERS) {
            return new BoundSql(SqlText.placeholders(stored.size()), stored);
        }
        return BoundSql.of("SELECT unnest(?::" + typeOf(stored) + "[])", argument(stored));
    }

    @Override
    public Object[] rangeArguments(long first, long last) {
        return new Object[] {first, first, last};
    }

    @Override
    public Range rangeOfIds(String column) {
        return new Range("(" + column + " - ?)", column + " BETWEEN ? AND ?");
    }

    @Override
    public Range rangeOfReferences(String column) {
        return rangeOfIds(column);
    }

    private static String typeOf(List<@Nullable Object> stored) {
        Object sample = stored.stream().filter(Objects::nonNull).findFirst().orElse("");
        if (sample instanceof Number) {
            return stored.stream().anyMatch(Double.class::isInstance) ? "double precision" : "bigint";
        }
        return sample instanceof byte[] ? "bytea" : "text";
    }
}
