package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.postgres.NativeType.Companion;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A table of the current schema, as PostgreSQL's catalog lists it.
 *
 * @param oid the catalog's number for it
 * @param name the server's name for it
 * @param allColumns its columns, with the companions and the row id
 */
public record CatalogTable(long oid, String name, List<CatalogColumn> allColumns) {
    private static final String TABLE = """
            SELECT c.oid::bigint, c.relname::text FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace
            WHERE n.nspname = current_schema() AND c.relkind IN ('r', 'p') AND""";

    private static final String COLUMNS = """
            SELECT a.attname::text,
                CASE WHEN t.typtype = 'd' THEN format_type(t.typbasetype, t.typtypmod)
                    ELSE format_type(a.atttypid, a.atttypmod) END,
                a.attnotnull, a.attgenerated <> '', t.typtype = 'e', c.collname::text
            FROM pg_attribute AS a JOIN pg_type AS t ON t.oid = a.atttypid
            LEFT JOIN pg_collation AS c ON c.oid = a.attcollation
            WHERE a.attrelid = ?::bigint::oid AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum""";

    private static final String INDEXES = """
            SELECT c.relname::text, i.indisprimary, i.indisunique, i.indpred IS NULL AND i.indisvalid,
                ARRAY(SELECT coalesce(a.attname::text, '')
                    FROM unnest(i.indkey::smallint[]) WITH ORDINALITY AS k (number, place)
                    LEFT JOIN pg_attribute AS a ON a.attrelid = i.indrelid AND a.attnum = k.number
                    WHERE k.place <= i.indnkeyatts ORDER BY k.place),
                ARRAY(SELECT a.attname::text FROM pg_depend AS d
                    JOIN pg_attribute AS a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
                    WHERE d.classid = 'pg_class'::regclass AND d.objid = i.indexrelid
                    AND d.refclassid = 'pg_class'::regclass)
            FROM pg_index AS i JOIN pg_class AS c ON c.oid = i.indexrelid
            WHERE i.indrelid = ?::bigint::oid ORDER BY i.indexrelid""";

    /**
     * One index.
     *
     * @param complete whether it covers all rows
     * @param keys the column of each key, or an empty name for an expression
     * @param used every column that it reads, unless it belongs to a constraint
     */
    public record Index(
            String name, boolean primary, boolean unique, boolean complete, List<String> keys, List<String> used) {}

    /** The table of this name; or, if there is none, one whose name differs only in case. */
    public static Optional<CatalogTable> find(Session session, String table) {
        return find(session, " c.relname = ?::name", physical(table))
                .or(() -> find(session, " lower(c.relname::text COLLATE \"C\") = ?::text", fold(physical(table))));
    }

    private static Optional<CatalogTable> find(Session session, String condition, String name) {
        return session.list(TABLE + condition, row -> Map.entry(row.getLong(1), row.getString(2)), name).stream()
                .findFirst()
                .map(found -> new CatalogTable(
                        found.getKey(), found.getValue(), session.list(COLUMNS, CatalogTable::column, found.getKey())));
    }

    /** A table that is known to exist. */
    public static CatalogTable of(Session session, String table) {
        return find(session, table).orElseThrow(() -> new IllegalStateException("There is no table " + table));
    }

    private static CatalogColumn column(ResultSet row) throws SQLException {
        return new CatalogColumn(
                row.getString(1),
                row.getString(2),
                row.getBoolean(3),
                row.getBoolean(4),
                row.getBoolean(5),
                row.getString(6));
    }

    /** The columns that shared code knows of: all but the companions and the row id. */
    public List<CatalogColumn> columns() {
        Set<String> hidden = new HashSet<>(Set.of(PostgresNames.ROW_ID));
        for (CatalogColumn column : allColumns) {
            for (Companion companion : Companion.values()) {
                hidden.add(NativeColumn.companionName(column.name(), companion));
            }
        }
        return allColumns.stream()
                .filter(column -> !hidden.contains(column.name()))
                .toList();
    }

    /** The column of this name; or, if there is none, one whose name differs only in case. */
    public Optional<CatalogColumn> column(String column) {
        String wanted = physical(column);
        return Stream.concat(
                        allColumns.stream().filter(found -> found.name().equals(wanted)),
                        allColumns.stream().filter(found -> Names.same(found.name(), wanted)))
                .findFirst();
    }

    /** The companions that a column has. */
    public List<Companion> companionsOf(String column) {
        return Arrays.stream(Companion.values())
                .filter(companion ->
                        column(NativeColumn.companionName(column, companion)).isPresent())
                .toList();
    }

    /** The column as one of our types, or nothing if it has another program's type or lacks a companion. */
    public Optional<NativeColumn> nativeColumn(String name) {
        CatalogColumn column = column(name).orElseThrow();
        List<Companion> companions = companionsOf(column.name());
        return Arrays.stream(NativeType.values())
                .filter(type -> type.sql().equals(column.declaredType())
                        && type.companions().equals(companions))
                .findFirst()
                .map(type -> new NativeColumn(column.name(), type));
    }

    public List<Index> indexes(Session session) {
        return session.list(
                INDEXES,
                row -> new Index(
                        row.getString(1),
                        row.getBoolean(2),
                        row.getBoolean(3),
                        row.getBoolean(4),
                        texts(row, 5),
                        texts(row, 6)),
                oid);
    }

    static List<String> texts(ResultSet row, int column) throws SQLException {
        return List.of((String[]) row.getArray(column).getArray());
    }
}
