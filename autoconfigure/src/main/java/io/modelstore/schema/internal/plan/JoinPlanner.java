package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableDescription.ColumnDescription;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.TableRecords;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Compares the JPA relations of one type with the file. The file records no join table and no column that its class
 * lacks, so their foreign keys tell whether a relation that seems new has its data under another name.
 */
final class JoinPlanner {

    private final Session session;
    private final SchemaEditor editor;
    private final TablePlan plan;
    private final EntityType entity;

    JoinPlanner(Session session, SchemaEditor editor, TablePlan plan) {
        this.session = session;
        this.editor = editor;
        this.plan = plan;
        this.entity = plan.entity;
    }

    void plan() {
        for (Relation relation : entity.allRelations()) {
            if (!relation.isJpa() || relation.is(Trait.HIDDEN)) {
                continue;
            }
            if (relation.isForeignKey()) {
                checkForeignKey(relation);
            } else if (relation.hasJoinTable()) {
                planJoinTable(relation);
            } else {
                planMapped(relation);
            }
        }
    }

    private void checkForeignKey(Relation relation) {
        if (plan.additions.stream().noneMatch(field -> relation.equals(field.relation()))) {
            return;
        }
        if (plan.legacy) {
            throw lacking(relation, entity.table(), relation.targetColumns());
        }
        // The other side may have had it as a one-way collection.
        requireNoFormerPlace(relation, relation.target(), entity);
    }

    private void planJoinTable(Relation relation) {
        Pairs pairs = entity.pairsOf(relation);
        if (!session.hasTable(pairs.table())) {
            if (plan.legacy) {
                throw new SchemaMismatchException(
                        describe(relation) + " is kept in the join table " + pairs.table()
                                + ", which is missing, and ModelStore did not create " + entity.table() + ".",
                        "Name the right table in @JoinTable, or create this one with the columns "
                                + pairs.holderColumns() + " and " + pairs.targetColumns() + ".");
            }
            requireNoFormerPlace(relation, entity, relation.target());
            add(relation, "create the join table " + pairs.table());
            return;
        }
        List<String> keys = Stream.concat(pairs.holderColumns().stream(), pairs.targetColumns().stream())
                .toList();
        if (!hasColumns(pairs.table(), keys)) {
            throw lacking(relation, pairs.table(), keys);
        }
        requireSameTable(relation, pairs.table(), pairs.holderColumns(), entity);
        requireSameTable(relation, pairs.table(), pairs.targetColumns(), relation.target());
        planOrderColumn(relation, pairs.table(), entity);
    }

    private void planMapped(Relation relation) {
        Relation wayBack = requireNonNull(entity.twoWayOf(relation)).memberEnd();
        String table = relation.target().table();
        if (wayBack.is(Trait.HIDDEN) && hasColumns(table, wayBack.targetColumns())) {
            requireSameTable(relation, table, wayBack.targetColumns(), entity);
        } else if (wayBack.is(Trait.HIDDEN)) {
            if (isLegacy(table)) {
                throw lacking(relation, table, wayBack.targetColumns());
            }
            requireNoFormerPlace(relation, entity, relation.target());
            add(relation, "add " + String.join(", ", wayBack.targetColumns()) + " to " + table);
        }
        planOrderColumn(relation, table, relation.target());
    }

    /** A join table counts as ours if its holder's table is. */
    private void planOrderColumn(Relation relation, String table, EntityType owner) {
        String column = relation.orderColumn();
        if (column == null || hasColumns(table, List.of(column))) {
            return;
        }
        if (isLegacy(owner.table())) {
            throw lacking(relation, table, List.of(column));
        }
        requireNoFormerOrder(relation, table);
        add(relation, "add " + column + " to " + table);
    }

    /** A column that no class has, and that has a number in each row of the relation, may be the order by its old name. */
    private void requireNoFormerOrder(Relation relation, String table) {
        Pairs pairs = entity.pairsOf(relation);
        if (!hasColumns(table, pairs.holderColumns())) {
            return;
        }
        Set<String> known = new HashSet<>(Names.folded(pairs.holderColumns()));
        known.addAll(Names.folded(pairs.targetColumns()));
        known.addAll(Names.folded(relation.target().columnNames()));
        TableRecords.fieldsOf(session, table).forEach(field -> known.addAll(Names.folded(field.columns())));
        entity.reachable()
                .forEach(holder -> holder.allRelations().stream()
                        .flatMap(other -> Stream.ofNullable(other.orderColumn()))
                        .forEach(name -> known.add(fold(name))));
        String held = "t." + quote(pairs.holderColumns().get(0)) + " IS NOT NULL AND t.";
        for (ColumnDescription column :
                editor.describe(session, table).orElseThrow().columns()) {
            boolean candidate = column.storage() == StorageType.INTEGER
                    && !known.contains(fold(column.name()))
                    && !isRetired(column.name());
            if (candidate && Rows.exist(session, table, held + quote(column.name()) + " = 0")) {
                throw renamed(relation, table + "." + column.name(), column.name());
            }
        }
    }

    private void add(Relation relation, String step) {
        plan.joins.add(relation);
        plan.blockingStep(step);
    }

    /** An equal id in another table is another model. */
    private void requireSameTable(Relation relation, String table, List<String> columns, EntityType wanted) {
        for (String other : TableRecords.loadAll(session).keySet()) {
            boolean leadsThere = !Names.same(other, wanted.table())
                    && editor.foreignKeysTo(session, other).stream()
                            .anyMatch(key -> Names.same(key.table(), table) && Names.same(key.columns(), columns));
            if (leadsThere) {
                throw new SchemaMismatchException(
                        describe(relation) + " takes " + table + "." + String.join(", ", columns) + " for ids of table "
                                + wanted.table() + ", but they are those of table " + other + ".",
                        "Correct the names in its @JoinTable or @JoinColumn. If a class was renamed, give it @Table(name = \""
                                + other + "\").");
            }
        }
    }

    /** Stops if the file ties two tables together in a place that holds data, and that no relation claims. */
    private void requireNoFormerPlace(Relation relation, EntityType holder, EntityType target) {
        List<ForeignKey> toTarget = editor.foreignKeysTo(session, target.table());
        for (ForeignKey toHolder : editor.foreignKeysTo(session, holder.table())) {
            String table = toHolder.table();
            String column = toHolder.columns().get(0);
            boolean pointsBack = Names.same(table, target.table());
            boolean joinsThem = TableRecords.load(session, table) == null
                    && toTarget.stream().anyMatch(key -> key.table().equals(table) && !key.equals(toHolder));
            String name = pointsBack ? column : table;
            if ((pointsBack || joinsThem)
                    && !isClaimed(toHolder)
                    && !isRetired(name)
                    && Rows.exist(session, table, "t." + quote(column) + " IS NOT NULL")) {
                throw renamed(relation, table + "." + column, name);
            }
        }
    }

    private boolean isClaimed(ForeignKey key) {
        String column = key.columns().get(0);
        boolean recorded = TableRecords.fieldsOf(session, key.table())
                .anyMatch(field ->
                        !field.retired() && Names.folded(field.columns()).contains(fold(column)));
        boolean stillWanted = false;
        boolean tableIsModelled = false;
        for (EntityType holder : entity.reachable()) {
            tableIsModelled |= Names.same(holder.table(), key.table());
            for (Relation relation : holder.relations()) {
                Pairs pairs = holder.pairsOf(relation);
                stillWanted |= key.covers(pairs.table(), pairs.targetColumns().get(0))
                        || (relation.isMany() && Names.same(pairs.table(), key.table()));
            }
        }
        // A renamed property of this very table is the business of the table's own plan.
        return stillWanted || (recorded && (!tableIsModelled || Names.same(key.table(), entity.table())));
    }

    private boolean isRetired(String name) {
        return plan.isRetiredOnPurpose(StoredField.unknown(name, /* json= */ false));
    }

    private boolean isLegacy(String table) {
        return session.hasTable(table) && TableRecords.load(session, table) == null;
    }

    private boolean hasColumns(String table, List<String> columns) {
        return editor.describe(session, table)
                .map(found -> Names.folded(found.storedColumns()).containsAll(Names.folded(columns)))
                .orElse(false);
    }

    private SchemaMismatchException renamed(Relation relation, String place, String name) {
        return new SchemaMismatchException(
                describe(relation) + " would start afresh, but " + place
                        + " holds what may be its data under an earlier name.",
                "Name that place in its annotations, or add a Migration bean that moves the data. If it is something else, give "
                        + entity.name() + " @Model(retired = \"" + name + "\").");
    }

    private SchemaMismatchException lacking(Relation relation, String table, List<String> columns) {
        return new SchemaMismatchException(
                describe(relation) + " needs the columns " + columns + " in table " + table + ", which has "
                        + editor.describe(session, table).orElseThrow().storedColumns() + " and keeps its definition.",
                "Name the right columns in its annotations, or add them to the table with a script or a Migration bean.");
    }

    private String describe(Relation relation) {
        return entity.slots()
                .filter(slot -> relation.equals(slot.relation()))
                .map(slot -> entity.name() + "." + slot.path())
                .findFirst()
                .orElseThrow();
    }
}
