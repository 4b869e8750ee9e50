package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.sqlite.function.Collations;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.JsonSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableCatalog;
import io.modelstore.store.internal.sql.TextSql;
import java.util.List;

/** SQLite's SQL. Decimals and zoned times are text there, and compare by value under collations of ours. */
public final class SqliteDialect implements SqlDialect {

    private final KeyLists keyLists = new JsonKeyLists();
    private final TextSql text = new SqliteTextSql();
    private final JsonSql json = new SqliteJsonSql();
    private final TableCatalog catalog = new SqliteTableCatalog();

    @Override
    public KeyLists keyLists() {
        return keyLists;
    }

    @Override
    public TextSql text() {
        return text;
    }

    @Override
    public JsonSql json() {
        return json;
    }

    @Override
    public TableCatalog catalog() {
        return catalog;
    }

    @Override
    public RowReader rowReader(EntityType entity) {
        return SqliteRowReader.of(entity);
    }

    @Override
    public RowReader legacyRowReader(EntityType entity) {
        return SqliteRowReader.ofLegacy(entity);
    }

    @Override
    public String rowIdColumn() {
        return "_rowid_";
    }

    /** An update in place, since REPLACE would delete the row first. */
    @Override
    public String upsertClause(List<String> key, List<String> values) {
        String conflict = " ON CONFLICT (" + quoteAll(key) + ") DO ";
        if (values.isEmpty()) {
            return conflict + "NOTHING";
        }
        String assignments = values.stream()
                .map(column -> quote(column) + " = excluded." + quote(column))
                .collect(joining(", "));
        String given = values.stream()
                .map(column -> "excluded." + quote(column) + " COLLATE BINARY")
                .collect(joining(", "));
        String differs = "(" + qualifyAll("t", values) + ") IS NOT (" + given + ")";
        return conflict + "UPDATE SET " + assignments + " WHERE " + differs;
    }

    @Override
    public String comparable(String expression, Codec codec) {
        return expression + collation(codec);
    }

    /** The COLLATE clause that a column needs, or nothing. */
    public static String collation(Codec codec) {
        if (Scalars.DECIMAL_KINDS.contains(codec.kind())) {
            return " COLLATE " + Collations.DECIMAL;
        }
        if (codec.kind().equals(Scalars.LEGACY_TIME)) {
            return " COLLATE " + Collations.TIME;
        }
        if (Scalars.ZONED_KINDS.contains(codec.kind())) {
            return " COLLATE " + Collations.INSTANT;
        }
        return "";
    }

    @Override
    public String equalsExactly(String column, Codec codec) {
        if (Comparisons.comparesAsStored(codec)) {
            return column + " = ?";
        }
        return column + " = ? COLLATE BINARY";
    }

    @Override
    public String comparableSource(EntityType entity, List<String> rowKey) {
        String table = quote(entity.table());
        String collated = collatedColumns(entity);
        if (collated.isEmpty()) {
            return table;
        }
        String rowId = rowKey.contains(rowIdColumn()) ? "_rowid_ AS _rowid_, " : "";
        return "(SELECT " + rowId + collated + ", * FROM " + table + ") AS " + table;
    }

    /** A select list of the columns that need a collation, or nothing. Put before {@code *}, they hide the plain ones. */
    public static String collatedColumns(EntityType entity) {
        String table = quote(entity.table());
        return entity.columns().stream()
                .filter(column -> !Comparisons.comparesAsStored(column.codec()))
                .map(column ->
                        table + "." + quote(column.name()) + collation(column.codec()) + " AS " + quote(column.name()))
                .collect(joining(", "));
    }
}
