package io.modelstore.database;

import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import io.modelstore.database.internal.catalog.IndexMetadata;
import io.modelstore.database.internal.catalog.TriggerMetadata;
import io.modelstore.database.internal.ddl.ExistsPolicy;
import io.modelstore.database.internal.ddl.IndexSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Translates between the public types and those of the internal packages, which do not know this one. */
final class ApiTypes {

    private ApiTypes() {}

    static Affinity toInternal(ColumnType type) {
        return Affinity.valueOf(type.name());
    }

    static ExistsPolicy toInternal(IfExists ifExists) {
        return ExistsPolicy.valueOf(ifExists.name());
    }

    static IndexSpec toInternal(IndexDefinition index) {
        return new IndexSpec(index.columns(), index.descending(), index.isUnique(), index.name());
    }

    static ForeignKeySpec toInternal(ForeignKey key) {
        return new ForeignKeySpec(
                key.columns(), key.otherTable(), key.otherColumns(), sql(key.onDelete()), sql(key.onUpdate()));
    }

    static ColumnType toApi(Affinity affinity) {
        return ColumnType.valueOf(affinity.name());
    }

    static ColumnInfo toApi(ColumnMetadata column) {
        return new ColumnInfo(
                column.name(),
                column.type(),
                column.notNull(),
                column.defaultSql(),
                column.primaryKeyPosition(),
                column.generated());
    }

    static IndexInfo toApi(IndexMetadata index) {
        List<IndexInfo.Part> parts =
                map(index.parts(), part -> new IndexInfo.Part(part.column(), part.descending(), part.collation()));
        return new IndexInfo(index.name(), index.unique(), index.origin(), index.partial(), parts);
    }

    static TriggerInfo toApi(TriggerMetadata trigger) {
        return new TriggerInfo(trigger.name(), trigger.table(), trigger.sql());
    }

    static ForeignKey toApi(ForeignKeySpec key) {
        return new ForeignKey(
                key.columns(), key.otherTable(), key.otherColumns(), action(key.onDelete()), action(key.onUpdate()));
    }

    static Map<String, ColumnType> toApiTypes(Map<String, Affinity> affinities) {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        affinities.forEach((column, affinity) -> types.put(column, toApi(affinity)));
        return types;
    }

    /** Translates into a list that the caller may sort or change. */
    static <T, R> List<R> map(List<T> items, Function<T, R> translation) {
        return items.stream().map(translation).collect(Collectors.toCollection(ArrayList::new));
    }

    private static String sql(ForeignKey.Action action) {
        return action.name().replace('_', ' ');
    }

    private static ForeignKey.Action action(String sql) {
        return ForeignKey.Action.valueOf(sql.replace(' ', '_'));
    }
}
