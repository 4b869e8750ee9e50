package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.FieldChange;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredColumn;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.postgres.TableDefinition.Reference;
import java.util.ArrayList;
import java.util.List;

/** Gives one table the structure that its {@link TablePlan} asks for, in two steps that all tables take in turn. */
final class PostgresTableChanger {
    private final Session session;
    private final TablePlan plan;
    private final EntityType entity;
    private final TableDefinition wanted;

    PostgresTableChanger(Session session, TablePlan plan) {
        this.session = session;
        this.plan = plan;
        this.entity = plan.entity;
        this.wanted = TableDefinition.of(entity, plan.fields);
    }

    void changeColumns() {
        if (plan.create) {
            // What a dropped table of this name has left behind must not attach itself to the new rows.
            entity.relations().stream().filter(Relation::hasLinkTable).forEach(this::dropEmptyLinks);
            wanted.create(session);
            return;
        }

        rename();
        IdTypes.apply(session, plan);
        plan.additions.forEach(this::add);
        plan.copies.forEach(Runnable::run);
        plan.retiredReferences.forEach(this::releaseTargets);
        plan.changes.forEach(this::change);
    }

    /** Makes the link tables and foreign keys, once every table that they refer to is there. */
    void addReferences() {
        List<ModelField> fields = new ArrayList<>(plan.create ? plan.fields : plan.additions);
        plan.changes.forEach(change -> fields.add(change.after));
        if (plan.create) {
            wanted.addForeignKeys(session);
        }
        for (ModelField field : fields) {
            Relation relation = field.relation();
            if (relation != null && relation.isMany()) {
                TableDefinition links = TableDefinition.ofLinks(entity, relation);
                links.create(session);
                links.addForeignKeys(session);
            } else if (relation != null && !plan.create) {
                Reference.of(relation).addTo(session, entity.table());
            }
        }
    }

    private void dropEmptyLinks(Relation relation) {
        CatalogTable.find(session, relation.links())
                .filter(links -> links.column("position").isPresent() && !Rows.exist(session, links.name()))
                .ifPresent(links -> session.execute("DROP TABLE " + quote(links.name())));
    }

    private void rename() {
        ColumnChanges.rename(session, entity.table(), plan.renamedColumns());
        PostgresTables.rename(session, plan.renamedLinks(session));
    }

    private void add(ModelField field) {
        for (String column : field.stored().columns()) {
            ColumnChanges.add(session, entity.table(), wanted.definitionsOf(wanted.column(column)));
        }

        StoredColumn column = new PostgresColumn(PostgresColumn.wantedFor(entity, field));
        if (field.columnDefault() != null && Rows.exist(session, entity.table())) {
            // Stops if the rows cannot have the default, which the column's definition then lacks.
            column.constants(field.columnDefault());
        }
        plan.fillAddition(session, field, column);
    }

    /** The ids stay, but no longer keep their targets from being deleted. */
    private void releaseTargets(StoredField field) {
        if (field.hasLinks()) {
            ColumnChanges.dropForeignKeys(session, field.links(entity.table()), name -> name.startsWith("target"));
        } else {
            dropForeignKeys(field.columns());
        }
    }

    private void change(FieldChange change) {
        if (change.before.hasLinks()) {
            session.execute("DROP TABLE " + quote(entity.table() + "_" + change.after.name()));
        }

        List<String> columns = change.after.stored().columns();
        if (change.redefined) {
            dropForeignKeys(change.before.columnsAs(change.after.name()));
            columns.forEach(column -> ColumnChanges.redefine(session, wanted, wanted.column(column)));
            return;
        }

        NativeColumn column = wanted.column(columns.get(0));
        boolean widens = CatalogTable.of(session, entity.table())
                .nativeColumn(column.name())
                .filter(present -> ColumnChanges.widens(present.type(), column.type()))
                .isPresent();
        if (widens) {
            ColumnChanges.retype(session, quote(entity.table()), column);
        }
    }

    private void dropForeignKeys(List<String> columns) {
        List<String> names = columns.stream().map(PostgresNames::physical).toList();
        ColumnChanges.dropForeignKeys(session, entity.table(), names::contains);
    }
}
