package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.database.internal.sql.SqlLiterals;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.LinkColumns;
import io.modelstore.schema.internal.ModelField;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The SQL that creates a model's table and link tables. */
public final class TableDdl {

    private TableDdl() {}

    static String createTable(EntityType entity, List<ModelField> fields) {
        IdType id = entity.id();
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < entity.ownColumns().size(); i++) {
            Column column = entity.columns().get(i);
            // With a default, adding a column rewrites nothing, and an older class's inserts agree with what is read.
            String fallback = fields.stream()
                    .filter(field -> field.column().equals(column) && field.columnDefault() != null)
                    .map(field -> " DEFAULT " + constant(field.columnDefault()))
                    .collect(joining());
            parts.add(definition(entity, i) + fallback);
        }
        if (id.width() > 1) {
            parts.add("PRIMARY KEY (" + quoteAll(id.columnNames()) + ")");
        }
        for (Relation relation : entity.relations()) {
            if (!relation.isMany() && relation.targetColumns().size() > 1 && !relation.is(Relation.Trait.HIDDEN)) {
                parts.add(foreignKey(relation.targetColumns()) + references(relation));
            }
        }
        return create(entity.table(), parts);
    }

    /** A default must be a constant, and the NUL of an unset char can be written as one only through a cast. */
    public static String constant(@Nullable Object value) {
        if (value instanceof String text && text.contains("\0")) {
            return "(CAST(" + SqlLiterals.of(text.getBytes(StandardCharsets.UTF_8)) + " AS TEXT))";
        }
        return SqlLiterals.of(value);
    }

    private static String idConstraint(IdType id) {
        if (id.isInteger()) {
            // AUTOINCREMENT keeps the id of a deleted row from being given out again.
            return " PRIMARY KEY AUTOINCREMENT";
        }
        return id.width() == 1 ? " NOT NULL PRIMARY KEY" : " NOT NULL";
    }

    private static String definition(EntityType entity, int index) {
        Column column = entity.columns().get(index);
        String declared = quote(column.name()) + " " + column.codec().storage();
        IdType id = entity.id();
        if (index < id.width()) {
            return declared + idConstraint(id);
        }
        for (Relation relation : entity.relations()) {
            if (relation.column() == index
                    && !relation.isMany()
                    && relation.targetColumns().size() == 1) {
                return declared + references(relation);
            }
        }
        return declared;
    }

    static String createLinks(EntityType holder, Relation relation) {
        List<String> holderColumns = LinkColumns.ofHolder(holder);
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

    public static String create(String table, List<String> parts) {
        return "CREATE TABLE " + quote(table) + " (\n  " + String.join(",\n  ", parts) + "\n)";
    }

    static List<String> keyColumns(List<String> names, IdType id, String constraint) {
        return IntStream.range(0, names.size())
                .mapToObj(i ->
                        quote(names.get(i)) + " " + id.columns().get(i).codec().storage() + constraint)
                .toList();
    }

    static String foreignKey(List<String> columns) {
        return "FOREIGN KEY (" + quoteAll(columns) + ")";
    }

    private static String references(Relation relation) {
        return references(relation.target()) + (relation.isDeferred() ? " DEFERRABLE INITIALLY DEFERRED" : "");
    }

    static String references(EntityType target) {
        return " REFERENCES " + quote(target.table()) + " ("
                + quoteAll(target.id().columnNames()) + ")";
    }
}
