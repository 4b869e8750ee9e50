package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The types that a table's columns have on the server, without their lengths. */
final class ColumnTypes {

    private record CacheKey(String table) {}

    private final Map<String, String> byName = new HashMap<>();

    private ColumnTypes(Session session, String table) {
        session.forEachRow(
                "SELECT a.attname, format_type(CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.oid END, -1)"
                        + " FROM pg_attribute AS a JOIN pg_type AS t ON t.oid = a.atttypid"
                        + " WHERE a.attrelid = to_regclass(?) AND a.attnum > 0 AND NOT a.attisdropped",
                new Object[] {quote(PostgresNames.physical(table))},
                row -> byName.put(row.getString(1), row.getString(2)));
    }

    /** A column that is missing counts as text, and is left for the statement that names it to report. */
    static List<String> of(Session session, String table, List<String> columns) {
        ColumnTypes types = (ColumnTypes)
                session.schemaCache().computeIfAbsent(new CacheKey(table), key -> new ColumnTypes(session, table));
        return columns.stream()
                .map(column -> types.byName.getOrDefault(PostgresNames.physical(column), "text"))
                .toList();
    }
}
