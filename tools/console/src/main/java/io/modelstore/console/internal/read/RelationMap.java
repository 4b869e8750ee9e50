package io.modelstore.console.internal.read;

import io.modelstore.console.internal.read.Relation.Kind;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import io.modelstore.schema.internal.StoredField;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The relations of a database's tables: its foreign keys, read with what the file records of its models. */
final class RelationMap {

    private final ModelTables models;
    private final Map<String, List<Relation>> byTable = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    RelationMap(Sandbox sandbox) {
        Database database = sandbox.database;
        models = ModelTables.of(database);
        for (Table table : database.tables()) {
            List<ForeignKey> keys = Relations.keysOf(database, table);
            if (!addLinks(table.name(), keys)) {
                keys.forEach(key -> addReference(table.name(), key));
            }
        }
    }

    List<Relation> of(String table) {
        return byTable.getOrDefault(table, List.of());
    }

    /** Whether the rows that a column leads to are part of the model, which those of a Ref or a way back are not. */
    boolean isLoaded(String table, String column) {
        return fieldAt(table, column).filter(StoredField::loaded).isPresent();
    }

    private Optional<StoredField> fieldAt(String table, String column) {
        return models.model(table)
                .flatMap(model -> model.fieldOf(column))
                .filter(field -> !field.retired() && field.refers());
    }

    private void addReference(String table, ForeignKey key) {
        String mappedAs =
                fieldAt(table, key.columns().get(0)).map(StoredField::mappedAs).orElse(null);
        if (mappedAs == null) {
            add(new Relation(String.join(", ", key.columns()), Kind.REFERRERS, table, table, key, null));
        } else {
            add(new Relation(mappedAs, Kind.MAPPED, table, table, key, null));
        }
    }

    /** Returns false if this is no link table. */
    private boolean addLinks(String links, List<ForeignKey> keys) {
        ForeignKey holder = startingWith("holder", keys);
        ForeignKey target = startingWith("target", keys);
        StoredField field = models.links(links).map(ModelTables.Links::field).orElse(null);
        if (field == null || holder == null || target == null) {
            return false;
        }
        Kind kind = field.role() == StoredField.Role.MAP ? Kind.MAP : Kind.LIST;
        add(new Relation(field.name(), kind, target.otherTable(), links, holder, target));
        if (field.mappedAs() == null) {
            add(new Relation(field.name(), Kind.REFERRERS, holder.otherTable(), links, target, holder));
        } else {
            add(new Relation(field.mappedAs(), Kind.MAPPED, holder.otherTable(), links, target, holder));
        }
        return true;
    }

    private static @Nullable ForeignKey startingWith(String stem, List<ForeignKey> keys) {
        return keys.stream()
                .filter(key -> key.columns().get(0).startsWith(stem))
                .findFirst()
                .orElse(null);
    }

    private void add(Relation relation) {
        byTable.computeIfAbsent(relation.back().otherTable(), unseen -> new ArrayList<>())
                .add(relation);
    }
}
