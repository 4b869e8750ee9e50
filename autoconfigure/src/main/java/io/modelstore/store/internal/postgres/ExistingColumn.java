package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A column's type, as the server has it.
 *
 * @param type its name for a cast, without a length; a domain's is that of the type under it
 */
record ExistingColumn(String type) {

    /** What a missing column counts as. It is left for the statement that names it to report. */
    private static final ExistingColumn UNKNOWN = new ExistingColumn("text");

    private static final String SELECT = """
            SELECT a.attname, format_type(CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.oid END, -1)
            FROM pg_attribute AS a JOIN pg_type AS t ON t.oid = a.atttypid
            WHERE a.attrelid = to_regclass(?) AND a.attnum > 0 AND NOT a.attisdropped""";

    private record CacheKey(String table) {}

    private record Table(Map<String, ExistingColumn> columns) {}

    static List<ExistingColumn> of(Session session, String table, List<String> names) {
        Table known = (Table) session.schemaCache().computeIfAbsent(new CacheKey(table), key -> read(session, table));
        return names.stream()
                .map(name -> known.columns.getOrDefault(PostgresNames.physical(name), UNKNOWN))
                .toList();
    }

    static List<String> typesOf(Session session, String table, List<String> names) {
        return of(session, table, names).stream().map(ExistingColumn::type).toList();
    }

    private static Table read(Session session, String table) {
        Map<String, ExistingColumn> columns = new HashMap<>();
        session.forEachRow(
                SELECT,
                new Object[] {quote(PostgresNames.physical(table))},
                row -> columns.put(row.getString(1), new ExistingColumn(row.getString(2))));
        return new Table(columns);
    }
}
