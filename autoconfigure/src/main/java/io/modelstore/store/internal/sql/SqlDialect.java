package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Relation;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The SQL in which engines differ. All of it is built once for a table or a query, and never for a row. */
public interface SqlDialect {

    KeyLists keyLists();

    TextSql text();

    JsonSql json();

    TableCatalog catalog();

    /** For a table of our own making. */
    RowReader rowReader(EntityType entity);

    /** For a table that another program made, whose columns may hold values of other types. */
    RowReader legacyRowReader(EntityType entity);

    /** The integer column that tells a table's rows apart, and orders those that no sort does. */
    String rowIdColumn(EntityType entity);

    RowWriter rowWriter(EntityType entity, LegacyFormats formats);

    default LinkWriter linkWriter(EntityType holder, Relation relation) {
        return new PlainLinkWriter(holder.pairsOf(relation));
    }

    /**
     * An expression that compares as the Java values do, also where their stored forms would not. What it is compared
     * with must be made comparable too. Parameters in it appear once.
     */
    String comparable(String expression, Codec codec);

    /** The expression for text functions, if values of this codec have another type in SQL. */
    default String asText(String expression, Codec codec) {
        return expression;
    }

    /** What to bind to a bare parameter that meets a {@link #comparable} expression. */
    default @Nullable Object comparableArgument(@Nullable Object stored, Codec codec) {
        return stored;
    }

    /** True where a column has exactly the stored form of one parameter, even if the column is comparable. */
    String equalsExactly(String column, Codec codec);

    /**
     * Null where a column holds its stored form, as any value inside JSON does.
     *
     * @param column its index in the model's table
     * @param sql its quoted name behind any qualifier or, if it is part of a key, any expression that gives it
     */
    default @Nullable TypedValue typedValue(EntityType entity, int column, String sql) {
        return null;
    }

    /** A select list with a null in place of each column of the model's table. */
    default String nullColumns(EntityType entity) {
        return entity.columnNames().stream()
                .map(name -> ", NULL AS " + SqlText.quote(name))
                .collect(Collectors.joining("", "NULL AS " + rowIdColumn(entity), ""));
    }

    /**
     * Whether links are best joined to their targets' rows for any number of holders. If not, the links of many holders
     * are read alone, and the targets by a statement of their own.
     */
    default boolean joinsManyLinks() {
        return true;
    }

    /** Whether a query without an order gives the rows of a table as they were inserted, also after updates. */
    default boolean keepsRowsInOrder() {
        return true;
    }
}
