package io.modelstore.store.internal.sql;

import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;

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
    String rowIdColumn();

    /** What follows an INSERT into {@code t}, to update the row that has the key unless it has these values. */
    String upsertClause(List<String> key, List<String> values);

    /** An expression that compares as the Java values do, also where their stored forms would not. */
    String comparable(String expression, Codec codec);

    /** True where a column has exactly the stored form of one parameter, even if the column is comparable. */
    String equalsExactly(String column, Codec codec);

    /** The table, or a view of it under its name, in which every column is comparable. It keeps these columns too. */
    String comparableSource(EntityType entity, List<String> rowKey);
}
