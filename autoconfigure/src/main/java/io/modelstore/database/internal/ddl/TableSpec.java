package io.modelstore.database.internal.ddl;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A table to be created. */
public record TableSpec(
        List<ColumnSpec> columns,
        List<ForeignKeySpec> foreignKeys,
        List<IndexSpec> indexes,
        List<String> primaryKey,
        boolean strict) {

    public static final TableSpec EMPTY = new TableSpec(List.of(), List.of(), List.of(), List.of(), false);

    /** A copy in which these columns follow the declared ones, and give their types to those that have none. */
    public TableSpec completedBy(Map<String, Affinity> found) {
        Map<String, ColumnSpec> all = new LinkedHashMap<>();
        columns.forEach(column -> all.put(SqlText.fold(column.name()), column));
        found.forEach((name, type) ->
                all.merge(SqlText.fold(name), ColumnSpec.of(name, type), (declared, plain) -> declared.orType(type)));
        return withColumns(List.copyOf(all.values()));
    }

    public TableSpec withColumns(List<ColumnSpec> replacements) {
        return new TableSpec(replacements, foreignKeys, indexes, primaryKey, strict);
    }

    public TableSpec withPrimaryKey(List<String> key) {
        return new TableSpec(columns, foreignKeys, indexes, key, strict);
    }

    public TableSpec withIndex(IndexSpec index) {
        List<IndexSpec> all = Stream.concat(indexes.stream(), Stream.of(index)).toList();
        return new TableSpec(columns, foreignKeys, all, primaryKey, strict);
    }
}
