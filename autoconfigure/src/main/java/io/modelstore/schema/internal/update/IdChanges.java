package io.modelstore.schema.internal.update;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.EnumKeys;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TableDescription;
import io.modelstore.schema.internal.TableRecords;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Follows a renamed part of a compound id, and a renamed enum constant in an id, through every table that holds the
 * id. It goes by the file's records, since the classes of those tables may not have been used yet.
 */
final class IdChanges {

    /** A table with the stem of the names of its columns that hold an id. */
    private record Holder(String table, String stem) {}

    private record Place(String table, String column) {}

    private final Session session;
    private final SchemaEditor editor;
    private final Models models;

    IdChanges(Session session, SchemaEditor editor, Models models) {
        this.session = session;
        this.editor = editor;
        this.models = models;
    }

    List<Preparation> dueRenames(EntityType root) {
        List<Preparation> due = new ArrayList<>();
        for (EntityType entity : root.reachable()) {
            // The columns that refer to an id of one part are not named after it.
            if (entity.id().width() == 1) {
                continue;
            }
            Map<String, String> renames = new LinkedHashMap<>();
            partsOf(entity).forEach((before, after) -> {
                if (!before.name().equalsIgnoreCase(after.name())) {
                    renames.put(before.name(), after.name());
                }
            });
            if (!renames.isEmpty()) {
                due.add(Preparation.renaming(
                        entity.table() + ": rename the id's parts " + renames.keySet() + " to " + renames.values(),
                        () -> renameParts(entity.table(), renames)));
            }
        }
        return due;
    }

    List<Preparation> dueConstants(EntityType root) {
        List<Preparation> due = new ArrayList<>();
        for (EntityType entity : root.reachable()) {
            if (entity.id().columns().stream().allMatch(column -> EnumKeys.constantsOf(column.codec()) == null)) {
                continue;
            }
            partsOf(entity).forEach((before, after) -> {
                Map<String, String> renames = EnumKeys.renames(session, entity.table(), before.name(), before, after);
                if (!renames.isEmpty()) {
                    due.add(Preparation.rewriting(
                            entity.table() + ": rename the ids " + renames.keySet() + " to " + renames.values(),
                            () -> renameConstants(entity.table(), before.name(), renames)));
                }
            });
        }
        return due;
    }

    /** Each recorded part of the id with what the class makes of it. Empty if they do not pair up, which the planner reports. */
    private Map<StoredField, StoredField> partsOf(EntityType entity) {
        Set<String> key = Names.folded(primaryKey(entity.table()));
        List<StoredField> recorded = TableRecords.fieldsOf(session, entity.table())
                .filter(field -> field.role() == Role.ID && key.contains(fold(field.name())))
                .toList();
        if (recorded.size() != key.size() || key.size() != entity.id().width()) {
            return Map.of();
        }
        Map<StoredField, StoredField> parts = new LinkedHashMap<>();
        for (ModelField part : ModelField.of(models, entity).subList(0, key.size())) {
            Stream.concat(
                            recorded.stream().filter(field -> field.name().equalsIgnoreCase(part.name())),
                            recorded.stream().filter(part::isRenameOf))
                    .findFirst()
                    .ifPresent(field -> parts.put(field, part.stored()));
        }
        return parts.size() == key.size() ? parts : Map.of();
    }

    private void renameParts(String table, Map<String, String> renames) {
        renameColumns(table, renames);
        for (Holder holder : holdersOf(table)) {
            renameColumns(holder.table, withStem(holder.stem, renames));
        }
        TableRecords.loadAll(session).forEach((name, fields) -> {
            List<StoredField> renamed = fields.stream()
                    .map(field -> renamed(field, name.equalsIgnoreCase(table), table, renames))
                    .toList();
            if (!renamed.equals(fields)) {
                editor.saveRecord(session, name, renamed);
            }
        });
    }

    private static StoredField renamed(StoredField field, boolean own, String table, Map<String, String> renames) {
        if (own && field.role() == Role.ID) {
            return field.renamed(renames.getOrDefault(field.name(), field.name()));
        }
        if (!field.target().equalsIgnoreCase(table)) {
            return field;
        }
        Map<String, String> columns = withStem(field.name(), renames);
        return field.withColumns(field.columns().stream()
                .map(column -> columns.getOrDefault(column, column))
                .toList());
    }

    private static Map<String, String> withStem(String stem, Map<String, String> renames) {
        Map<String, String> columns = new LinkedHashMap<>();
        renames.forEach((from, to) -> columns.put(stem + "_" + from, stem + "_" + to));
        return columns;
    }

    private void renameColumns(String table, Map<String, String> renames) {
        Map<String, String> present = new LinkedHashMap<>(renames);
        present.keySet().removeIf(column -> !hasColumn(table, column));
        for (String name : present.values()) {
            if (hasColumn(table, name)) {
                throw new SchemaMismatchException(
                        "A part of an id is to be renamed, but table " + table + " has a column " + name + " already.",
                        "Choose another name, or add a Migration bean that renames or drops that column.");
            }
        }
        editor.renameColumns(session, table, present);
    }

    private void renameConstants(String table, String part, Map<String, String> renames) {
        List<String> others = new ArrayList<>(primaryKey(table));
        others.removeIf(part::equalsIgnoreCase);
        EnumKeys.requireDistinct(session, table, part, others, renames);
        Set<Place> places = new LinkedHashSet<>(List.of(new Place(table, part)));
        // Retired references have no foreign key, and the tables of users have no record.
        String ending = others.isEmpty() ? "" : "_" + part;
        holdersOf(table).forEach(holder -> places.add(new Place(holder.table, holder.stem + ending)));
        for (ForeignKey key : editor.foreignKeysTo(session, table)) {
            key.columnsReferringTo(part).forEach(column -> places.add(new Place(key.table(), column)));
        }
        places.removeIf(place -> !hasColumn(place.table, place.column));
        editor.withDeferredForeignKeys(
                session,
                table,
                () -> places.forEach(place -> EnumKeys.rename(session, place.table, place.column, renames)));
    }

    private List<Holder> holdersOf(String table) {
        List<Holder> holders = new ArrayList<>();
        TableRecords.loadAll(session).forEach((name, fields) -> {
            for (StoredField field : fields) {
                if (field.hasLinks() && name.equalsIgnoreCase(table)) {
                    holders.add(new Holder(field.links(name), "holder"));
                }
                if (field.target().equalsIgnoreCase(table)) {
                    holders.add(holderOfTarget(name, field));
                }
            }
        });
        return holders;
    }

    private static Holder holderOfTarget(String table, StoredField field) {
        if (field.hasLinks()) {
            return new Holder(field.links(table), "target");
        }
        return new Holder(table, field.name());
    }

    private List<String> primaryKey(String table) {
        return editor.describe(session, table).map(TableDescription::primaryKey).orElse(List.of());
    }

    private boolean hasColumn(String table, String column) {
        return editor.describe(session, table).stream()
                .flatMap(found -> found.storedColumns().stream())
                .anyMatch(name -> Names.same(name, column));
    }
}
