package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BinaryUuid;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.KeyLists;
import java.io.StringWriter;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** A list of keys is one JSON array, which {@code json_each} turns into rows. */
final class JsonKeyLists implements KeyLists {

    static final String FROM = " FROM json_each(?) AS j";

    private static final int MOST_PLACEHOLDERS = 32;

    /** JSON has no bytes, so they become hexadecimal text in an array of its own. */
    @Override
    public Object argument(Iterable<?> keys) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JsonMapper.shared().createGenerator(text)) {
            write(keys, json);
        }
        return text.toString();
    }

    private static void write(@Nullable Object value, JsonGenerator json) {
        if (value instanceof Long number) {
            json.writeNumber(number.longValue());
        } else if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Iterable<?> parts) {
            json.writeStartArray();
            parts.forEach(part -> write(part, json));
            json.writeEndArray();
        } else if (value instanceof byte[] bytes) {
            write(List.of(HexFormat.of().formatHex(bytes)), json);
        } else if (value instanceof BinaryUuid id) {
            write(id.bytes(), json);
        } else if (value instanceof Double real && real.isInfinite()) {
            json.writeNumber(real > 0 ? "9e999" : "-9e999");
        } else {
            json.writeRawValue(String.valueOf(value));
        }
    }

    @Override
    public String from(String table, List<String> columns) {
        return FROM;
    }

    @Override
    public String index() {
        return "j.key";
    }

    @Override
    public String matches(List<String> columns) {
        return "(" + qualifyAll("t", columns) + ") = (" + parts(columns.size()) + ")";
    }

    /** CROSS keeps SQLite from putting the table first. */
    @Override
    public String joinedTo(String table, List<String> columns) {
        return FROM + " CROSS JOIN " + quote(table) + " AS t ON " + matches(columns);
    }

    /**
     * SQLite takes the list for a short one, and would scan the table for each key. It does index a subquery's result,
     * which the LIMIT keeps it from merging into the join.
     */
    @Override
    public String joinedToUnindexed(String table, List<String> columns, List<String> others) {
        String list = " FROM json_each(?1) AS j";
        List<String> selected =
                Stream.concat(columns.stream(), others.stream()).distinct().toList();
        String rows = "SELECT " + qualifyAll("t", selected) + " FROM " + quote(table) + " AS t WHERE ("
                + qualifyAll("t", columns) + ") IN (SELECT " + parts(columns.size()) + list + ") LIMIT -1";
        return list + " CROSS JOIN (" + rows + ") AS t ON " + matches(columns);
    }

    /** The join walks each key's part of the primary key, and so meets the rows in order with no sort. */
    @Override
    public String inListOrder(String column) {
        return "";
    }

    @Override
    public String areIn(List<String> expressions) {
        return "(" + String.join(", ", expressions) + ") IN (SELECT " + parts(expressions.size()) + FROM + ")";
    }

    /** A long list is one argument, since a statement's size is limited. */
    @Override
    public BoundSql listOf(List<@Nullable Object> stored) {
        if (stored.size() <= MOST_PLACEHOLDERS) {
            return new BoundSql(SqlText.placeholders(stored.size()), stored);
        }
        return BoundSql.of("SELECT " + parts(1) + FROM, argument(stored));
    }

    @Override
    public Range rangeOfIds(String column) {
        return new Range("(" + column + " - ?1)", column + " BETWEEN ?1 AND ?2");
    }

    @Override
    public Range rangeOfReferences(String column) {
        Range ids = rangeOfIds(column);
        // Another program may have stored a holder such as 1.5. It lies in the range, and would be read as holder 1.
        String isInteger = column + " | 0 = " + column;
        return new Range(ids.index(), ids.condition() + " AND " + isInteger);
    }

    private static String parts(int width) {
        if (width == 1) {
            return "coalesce(j.atom, unhex(j.value ->> 0))";
        }
        return IntStream.range(0, width)
                .mapToObj(i -> "coalesce(unhex(j.value ->> '$[" + i + "][0]'), j.value ->> " + i + ")")
                .collect(joining(", "));
    }
}
