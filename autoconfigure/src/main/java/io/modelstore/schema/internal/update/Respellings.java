package io.modelstore.schema.internal.update;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Follows a name that has changed only in case, on an engine that minds the case of names. Everywhere else, such a name
 * counts as the same.
 */
final class Respellings {
    private final Session session;
    private final SchemaEditor editor;
    private final TableRenames tableRenames;

    Respellings(Session session, SchemaEditor editor, Models models) {
        this.session = session;
        this.editor = editor;
        this.tableRenames = new TableRenames(session, editor, models);
    }

    List<Preparation> due(EntityType root) {
        List<Preparation> due = new ArrayList<>();
        for (EntityType entity : root.reachable()) {
            editor.exactName(session, entity.table()).ifPresent(table -> addDue(entity, table, due));
        }
        return due;
    }

    private void addDue(EntityType entity, String table, List<Preparation> due) {
        Map<String, String> columns = new LinkedHashMap<>();
        List<String> present = editor.describe(session, table).orElseThrow().storedColumns();
        for (String wanted : entity.columnNames()) {
            present.stream()
                    .filter(name -> Names.same(name, wanted) && !present.contains(wanted))
                    .forEach(name -> columns.put(name, wanted));
        }
        if (table.equals(entity.table()) && columns.isEmpty()) {
            return;
        }
        if (TableRecords.load(session, table) == null && !editor.mayRespell(session, table)) {
            throw misspelled(entity, table, columns);
        }

        if (!table.equals(entity.table())) {
            due.add(Preparation.renaming(
                    table + ": rename the table to " + entity.table(), () -> tableRenames.move(table, entity.table())));
        }
        if (!columns.isEmpty()) {
            due.add(Preparation.renaming(
                    entity.table() + ": rename " + columns.keySet() + " to " + columns.values(),
                    () -> renameColumns(entity.table(), columns)));
        }
    }

    private static SchemaMismatchException misspelled(EntityType entity, String table, Map<String, String> columns) {
        List<String> remedies = new ArrayList<>();
        if (!table.equals(entity.table())) {
            remedies.add("the class @Model(table = \"" + table + "\")");
        }
        columns.forEach((name, wanted) -> remedies.add(wanted + " @JsonProperty(\"" + name + "\")"));
        return new SchemaMismatchException(
                entity.name() + " spells names of table " + table + " in another case than the database, which minds"
                        + " that. ModelStore did not create the table, and so renames nothing in it.",
                "Give " + String.join(", and ", remedies) + ".");
    }

    private void renameColumns(String table, Map<String, String> columns) {
        editor.renameColumns(session, table, columns);
        List<StoredField> recorded = TableRecords.load(session, table);
        if (recorded == null) {
            return;
        }
        List<StoredField> fields = new ArrayList<>();
        for (StoredField field : recorded) {
            List<String> names = field.columns().stream()
                    .map(column -> columns.getOrDefault(column, column))
                    .toList();
            String first = names.get(0);
            String name =
                    first.substring(0, Math.min(first.length(), field.name().length()));
            StoredField renamed = Names.same(name, field.name()) ? field.renamed(name) : field;
            if (field.hasLinks() && !renamed.name().equals(field.name())) {
                editor.renameTables(session, Map.of(field.links(table), renamed.links(table)));
            }
            fields.add(renamed.withColumns(names).withFormerNames(field.formerly()));
        }
        editor.saveRecord(session, table, fields);
    }
}
