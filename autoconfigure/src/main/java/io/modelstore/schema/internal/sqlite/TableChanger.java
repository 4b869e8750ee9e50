package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.Transform;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.ColumnSource;
import io.modelstore.database.internal.ddl.Rebuild;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.FieldChange;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TablePlan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gives one table the structure that its {@link TablePlan} asks for. */
final class TableChanger {

    private final Session session;
    private final Database database;
    private final TablePlan plan;
    private final EntityType entity;
    private final CreateTableStatement wanted;

    TableChanger(Session session, Database database, TablePlan plan) {
        this.session = session;
        this.database = database;
        this.plan = plan;
        this.entity = plan.entity;
        this.wanted = CreateTableStatement.parse(TableDdl.createTable(entity, plan.fields));
    }

    void changeStructure() {
        if (plan.create) {
            // What a dropped table of this name has left behind must not attach itself to the new rows.
            entity.relations().stream().filter(Relation::hasLinkTable).forEach(this::dropEmptyLinks);
            session.execute(wanted.sql(entity.table()));
        } else {
            rename();
            plan.additions.forEach(this::add);
            plan.copies.forEach(Runnable::run);
            plan.retiredReferences.stream().filter(StoredField::hasLinks).forEach(this::releaseLinkTargets);
            for (FieldChange change : plan.changes) {
                if (change.before.hasLinks()) {
                    session.execute("DROP TABLE " + quote(entity.table() + "_" + change.after.name()));
                }
            }
            if (plan.rebuilds()) {
                rebuild();
            }
        }
        List<ModelField> added = plan.create ? plan.fields : plan.additions;
        Stream.concat(added.stream(), plan.changes.stream().map(change -> change.after))
                .map(ModelField::relation)
                .filter(relation -> relation != null && relation.isMany())
                .forEach(relation -> session.execute(TableDdl.createLinks(entity, relation)));
    }

    private void dropEmptyLinks(Relation relation) {
        Table links = database.table(relation.links());
        if (links.exists()
                && links.count() == 0
                && links.columns().stream().anyMatch(column -> column.name().equals("position"))) {
            links.drop();
        }
    }

    /** All at once, since one field may take the name that another gives up. */
    private void rename() {
        Renamer renamer = new Renamer(session, database);
        renamer.columns(entity.table(), plan.renamedColumns());
        renamer.tables(plan.renamedLinks(session));
    }

    private void add(ModelField field) {
        String table = quote(entity.table());
        for (String column : field.stored().columns()) {
            session.execute("ALTER TABLE " + table + " ADD COLUMN "
                    + wanted.find(column).orElseThrow().sql(clause -> true));
        }
        plan.fillAddition(session, field, new SqliteColumn(field.name()));
    }

    /** The links stay, but no longer keep their targets from being deleted. */
    private void releaseLinkTargets(StoredField field) {
        Table links = database.table(field.links(entity.table()));
        if (links.exists()) {
            links.foreignKeys().stream()
                    .filter(key -> key.columns().get(0).startsWith("target"))
                    .forEach(key -> links.transform(
                            new Transform().dropForeignKey(key.columns().get(0))));
        }
    }

    private void rebuild() {
        CreateTableStatement source =
                CreateTableStatement.parse(database.table(entity.table()).schema());
        List<String> emptied = new ArrayList<>();
        plan.retiredReferences.forEach(field -> dropForeignKeys(source, field.columns()));
        for (FieldChange change : plan.changes) {
            if (change.redefined) {
                dropForeignKeys(source, change.before.columns());
                define(source, change.after);
                emptied.addAll(change.after.stored().columns());
            }
        }
        plan.additions.stream()
                .filter(field -> field.stored().columns().size() > 1)
                .forEach(field -> define(source, field));
        // The class may spell the name in another case than the file does.
        String name = requireNonNull(session.text(
                "SELECT name FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", entity.table()));
        Rebuild.run(session, Rebuild.statements(session, name, source, List.of(), emptied));
    }

    private void define(CreateTableStatement source, ModelField field) {
        List<String> names = field.stored().columns();
        dropForeignKeys(source, names);
        for (String name : names) {
            ColumnSource column = wanted.find(name).orElseThrow();
            source.find(name)
                    .ifPresentOrElse(
                            old -> source.columns.set(source.columns.indexOf(old), column),
                            () -> source.columns.add(column));
        }
        wanted.constraints.stream()
                .filter(clause -> clause.isForeignKey() && clause.columns().contains(SqlText.fold(names.get(0))))
                .forEach(source.constraints::add);
    }

    private static void dropForeignKeys(CreateTableStatement source, List<String> columns) {
        for (String name : columns) {
            source.find(name).ifPresent(column -> column.remove("references"));
            source.constraints.removeIf(
                    clause -> clause.isForeignKey() && clause.columns().contains(SqlText.fold(name)));
        }
    }
}
