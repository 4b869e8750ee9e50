package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.SqlText.quote;
import static io.modelstore.connection.internal.SqlText.quoteAll;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The SQL that creates a model's table, link tables and indexes. */
public final class TableDdl {

    private TableDdl() {}

    /** The columns of a link table that hold the holder's key. */
    public static List<String> holderColumns(EntityType holder) {
        return holder.id().referringNames("holder");
    }

    /** Everything that a new model table needs. */
    static List<String> createAll(EntityType entity) {
        List<String> statements = new ArrayList<>(List.of(createTable(entity)));
        for (Relation relation : entity.relations()) {
            if (relation.isMany()) {
                statements.add(createLinks(entity, relation));
            }
            statements.add(createIndex(
                    relation.isMany() ? relation.links() : entity.table(),
                    new EntityType.Index(relation.targetColumns(), false)));
        }
        entity.indexes().forEach(index -> statements.add(createIndex(entity.table(), index)));
        return statements.stream().distinct().toList();
    }

    static String createTable(EntityType entity) {
        IdType id = entity.id();
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < entity.columns().size(); i++) {
            parts.add(definition(entity, i));
        }
        if (id.width() > 1) {
            parts.add("PRIMARY KEY (" + quoteAll(id.columnNames()) + ")");
        }
        for (Relation relation : entity.relations()) {
            if (!relation.isMany() && relation.targetColumns().size() > 1) {
                parts.add(foreignKey(relation.targetColumns()) + references(relation));
            }
        }
        return create(entity.table(), parts);
    }

    static String definition(EntityType entity, int index) {
        Column column = entity.columns().get(index);
        String declared = quote(column.name()) + " " + column.codec().storage();
        IdType id = entity.id();
        if (index < id.width()) {
            // AUTOINCREMENT keeps the id of a deleted row from being given out again.
            return declared
                    + (id.isInteger()
                            ? " PRIMARY KEY AUTOINCREMENT"
                            : id.width() == 1 ? " NOT NULL PRIMARY KEY" : " NOT NULL");
        }
        for (Relation relation : entity.relations()) {
            if (relation.column() == index && relation.isMany()) {
                return declared + " DEFAULT 0";
            }
            if (relation.column() == index && relation.targetColumns().size() == 1) {
                return declared + references(relation);
            }
        }
        return declared;
    }

    static String createLinks(EntityType holder, Relation relation) {
        List<String> holderColumns = holderColumns(holder);
        List<String> parts = new ArrayList<>(keyColumns(holderColumns, holder.id(), " NOT NULL"));
        parts.add("\"position\" INTEGER NOT NULL");
        Codec mapKey = relation.mapKey();
        parts.add("\"key\" " + (mapKey == null ? StorageType.TEXT : mapKey.storage()));
        parts.addAll(keyColumns(relation.targetColumns(), relation.target().id(), ""));
        parts.add("PRIMARY KEY (" + quoteAll(holderColumns) + ", \"position\")");
        parts.add(foreignKey(holderColumns) + references(holder) + " ON DELETE CASCADE");
        parts.add(foreignKey(relation.targetColumns()) + references(relation));
        return create(relation.links(), parts) + " WITHOUT ROWID";
    }

    static String createIndex(String table, EntityType.Index index) {
        return "CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + quote(indexName(table, index)) + " ON "
                + quote(table) + " (" + quoteAll(index.columns()) + ")";
    }

    /** The prefix tells our indexes from those that users make. */
    static String indexName(String table, EntityType.Index index) {
        return "_modelstore_" + (index.unique() ? "unique_" : "index_") + table + "("
                + String.join(",", index.columns()) + ")";
    }

    private static String create(String table, List<String> parts) {
        return "CREATE TABLE " + quote(table) + " (\n  " + String.join(",\n  ", parts) + "\n)";
    }

    private static List<String> keyColumns(List<String> names, IdType id, String constraint) {
        return IntStream.range(0, names.size())
                .mapToObj(i ->
                        quote(names.get(i)) + " " + id.columns().get(i).codec().storage() + constraint)
                .toList();
    }

    private static String foreignKey(List<String> columns) {
        return "FOREIGN KEY (" + quoteAll(columns) + ")";
    }

    private static String references(Relation relation) {
        return references(relation.target()) + (relation.isDeferred() ? " DEFERRABLE INITIALLY DEFERRED" : "");
    }

    private static String references(EntityType target) {
        return " REFERENCES " + quote(target.table()) + " ("
                + quoteAll(target.id().columnNames()) + ")";
    }
}
