package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.JsonSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.PlainRowWriter;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.RowWriter;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableCatalog;
import io.modelstore.store.internal.sql.TextSql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SQLite's SQL. Decimals and zoned times are text there, and compare by their sort keys. */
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
    public String rowIdColumn(EntityType entity) {
        return "_rowid_";
    }

    @Override
    public RowWriter rowWriter(EntityType entity, LegacyFormats formats) {
        return new PlainRowWriter(entity, formats.isLegacy(entity.table()), this, SqliteDialect::upsertClause);
    }

    /** An update in place, since REPLACE would delete the row first. */
    private static String upsertClause(List<String> key, List<String> values) {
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
        SortKey key = SortKey.of(codec);
        return key == null ? expression : key.ofExpression(expression);
    }

    @Override
    public @Nullable Object comparableArgument(@Nullable Object stored, Codec codec) {
        SortKey key = SortKey.of(codec);
        if (key == null || stored == null) {
            return stored;
        }
        return key.ofStored(stored);
    }

    @Override
    public String equalsExactly(String column, Codec codec) {
        if (Comparisons.comparesAsStored(codec)) {
            return column + " = ?";
        }
        return column + " = ? COLLATE BINARY";
    }
}
