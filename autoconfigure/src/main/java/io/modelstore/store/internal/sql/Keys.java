package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import java.io.StringWriter;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** Passes any number of keys to one statement, as a single JSON array. */
public final class Keys {

    private Keys() {}

    /** Stored values, or lists of them, as JSON. Bytes become hexadecimal text. */
    public static String toJson(Iterable<?> values) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JsonMapper.shared().createGenerator(text)) {
            write(values, json);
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
            json.writeString(HexFormat.of().formatHex(bytes));
        } else if (value instanceof Double real && real.isInfinite()) {
            json.writeNumber(real > 0 ? "9e999" : "-9e999");
        } else {
            json.writeRawValue(String.valueOf(value));
        }
    }

    /** A FROM clause that joins the array, as {@code j}, to the matching rows of a table, as {@code t}. */
    static String joinedTo(String table, List<String> columns) {
        return " FROM json_each(?) AS j CROSS JOIN " + quote(table) + " AS t ON " + matches(columns);
    }

    public static String areIn(String qualifier, List<String> columns) {
        return "(" + qualifyAll(qualifier, columns) + ") IN (SELECT " + parts(columns.size())
                + " FROM json_each(?) AS j)";
    }

    static String equalsParameters(String qualifier, List<String> columns) {
        return columns.stream()
                .map(column -> qualifier + "." + quote(column) + " = ?")
                .collect(joining(" AND "));
    }

    /** The keys that some row of a table has in these columns. */
    public static List<Object> presentIn(Session session, List<Object> keys, String table, List<String> columns) {
        return filter(session, keys, "EXISTS", table, columns);
    }

    /** The keys that no row of a table has in these columns. */
    public static List<Object> absentFrom(Session session, List<Object> keys, String table, List<String> columns) {
        return filter(session, keys, "NOT EXISTS", table, columns);
    }

    private static List<Object> filter(
            Session session, List<Object> keys, String test, String table, List<String> columns) {
        if (keys.isEmpty()) {
            return keys;
        }
        String sql = "SELECT j.key FROM json_each(?) AS j WHERE " + test + " (SELECT 1 FROM " + quote(table)
                + " AS t WHERE " + matches(columns) + ")";
        return session.list(sql, row -> keys.get(row.getInt(1)), toJson(keys));
    }

    private static String matches(List<String> columns) {
        return "(" + qualifyAll("t", columns) + ") = (" + parts(columns.size()) + ")";
    }

    static String parts(int width) {
        return width == 1
                ? "j.value"
                : IntStream.range(0, width).mapToObj(i -> "j.value ->> " + i).collect(joining(", "));
    }
}
