package io.modelstore.schema.internal.update;

import io.modelstore.Model;
import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.jpa.JpaNames;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out {@code @Model(formerly)}. */
final class TableRenames {

    private final Session session;
    private final SchemaEditor editor;
    private final Models models;

    TableRenames(Session session, SchemaEditor editor, Models models) {
        this.session = session;
        this.editor = editor;
        this.models = models;
    }

    /** The annotation of the class itself, which is not inherited. */
    static @Nullable Model settingsOf(Models models, EntityType entity) {
        return models.shapes()
                .json()
                .writing(context -> context.introspectDirectClassAnnotations(entity.type()))
                .getAnnotation(Model.class);
    }

    /** The table that the file has under one of the model's former names, or null. One that holds rows comes first. */
    static @Nullable String formerTable(Session session, Models models, EntityType entity) {
        Model model = settingsOf(models, entity);
        String beforeJpa = JpaTables.formerTable(session, models, entity);
        if (model == null || beforeJpa != null) {
            return beforeJpa;
        }
        String ownTable = model.table().isEmpty() ? entity.name() : model.table();
        if (!entity.table().equalsIgnoreCase(ownTable)
                && !entity.table().equals(JpaNames.table(entity.type().getRawClass()))) {
            return null;
        }
        List<String> tables = Arrays.stream(model.formerly())
                .filter(name -> !name.equalsIgnoreCase(entity.table()) && session.hasTable(name))
                .toList();
        List<String> filled =
                tables.stream().filter(name -> Rows.exist(session, name)).toList();
        if (filled.size() > 1) {
            throw bothHoldRows(entity, filled.get(0), filled.get(1));
        }
        return Stream.concat(filled.stream(), tables.stream()).findFirst().orElse(null);
    }

    List<Preparation> due(EntityType root) {
        List<Preparation> due = new ArrayList<>();
        for (EntityType entity : root.reachable()) {
            String former = formerTable(session, models, entity);
            if (former == null || (session.hasTable(entity.table()) && !Rows.exist(session, former))) {
                continue;
            }
            if (models.isClaimed(former)) {
                throw new SchemaMismatchException(
                        entity + " was formerly " + former + ", but another class uses that table.",
                        "Remove the name from @Model(formerly), or give the other class another table.");
            }
            if (session.hasTable(entity.table()) && Rows.exist(session, entity.table())) {
                throw bothHoldRows(entity, former, entity.table());
            }
            due.add(Preparation.renaming(
                    former + ": rename the table to " + entity.table(), () -> rename(former, entity.table())));
        }
        return due;
    }

    private static SchemaMismatchException bothHoldRows(EntityType entity, String one, String other) {
        return new SchemaMismatchException(
                entity + " was formerly " + one + ", but both that table and " + other + " hold rows.",
                "Add a Migration bean that moves the rows into one of them, or remove the name from @Model(formerly).");
    }

    private void rename(String former, String table) {
        if (session.hasTable(table)) {
            // A start without the annotation has left an empty table.
            linksOf(table).forEach(field -> editor.dropTable(session, field.links(table)));
            editor.dropTable(session, table);
        }
        move(former, table);
    }

    /** Renames a table with its link tables, and turns the records of its holders to it. */
    void move(String former, String table) {
        Map<String, String> newNames = new LinkedHashMap<>(Map.of(former, table));
        linksOf(former).forEach(field -> newNames.put(field.links(former), field.links(table)));
        editor.renameTables(session, newNames);
        TableRecords.loadAll(session).forEach((holder, fields) -> {
            List<StoredField> turned = fields.stream()
                    .map(field -> field.target().equalsIgnoreCase(former) ? field.withTarget(table) : field)
                    .toList();
            if (!turned.equals(fields)) {
                editor.saveRecord(session, holder, turned);
            }
        });
    }

    private List<StoredField> linksOf(String table) {
        return TableRecords.fieldsOf(session, table)
                .filter(field -> field.hasLinks() && session.hasTable(field.links(table)))
                .toList();
    }
}
