package io.modelstore.schema.internal.plan;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TableDescription;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.convert.ValueMigrator;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares one model type with its table, and plans the changes or stops. It only reads. */
public final class TablePlanner {

    private final Session session;
    private final Models models;
    private final SchemaEditor editor;
    private final EntityType entity;
    private final TablePlan plan;
    private final List<StoredField> record = new ArrayList<>();

    public TablePlanner(Session session, SchemaEditor editor, Models models, TablePlan plan) {
        this.session = session;
        this.models = models;
        this.plan = plan;
        this.entity = plan.entity;
        this.editor = editor;
    }

    /** Fills in the plan. */
    public void plan() {
        editor.requireUsableNames(session, entity);
        planOwnTable();
        new JoinPlanner(session, editor, plan).plan();
    }

    private void planOwnTable() {
        TableDescription table = editor.describe(session, entity.table()).orElse(null);
        if (table == null) {
            plan.create = true;
            plan.record = plan.fields.stream().map(ModelField::stored).toList();
            plan.blockingStep("create the table");
            return;
        }
        StoredTable stored = new StoredTable(session, editor, table, entity);
        if (plan.isToBeApplied() && stored.recorded != null) {
            lockIfChanged(stored.recorded);
        }
        plan.legacy = stored.isLegacy();
        if (plan.legacy && models.jpa().isEnabled()) {
            JpaCheck.requireNothingHidden(stored, entity);
        }
        FieldMatcher matches = new FieldMatcher(stored, plan);
        matches.reportSwappedNames(models.warnings());
        matches.match();
        new IdCheck(stored, plan).requireSameId(matches);
        new SubtypeCheck(stored, plan).requireKnownSubtypes(matches);
        planMappedEnds(matches);
        SubtypeMoves moves = new SubtypeMoves(stored, plan, matches);
        moves.find();
        requireNoRename(stored, matches, moves);
        for (ModelField field : plan.fields) {
            StoredField before = matches.before(field);
            if (before == null) {
                add(field);
            } else if (plan.legacy) {
                LegacyCheck.requireUsable(entity, before, field);
                IdObjects.planForLegacyTable(stored, models, plan, before, field);
            } else {
                new FieldPlanner(stored, models, plan, matches).plan(before, field);
            }
            record.add(field.recordAfter(before).withFormerNames(formerNames(field, before, moves)));
        }
        moves.planMoves();
        new RowFiller(stored, plan, matches, moves).plan();
        moves.planClearing();
        if (!plan.legacy) {
            matches.unclaimed().forEach(field -> retire(matches.renamed(field)));
            record.addAll(moves.kept());
            if (!isRecorded(stored.recorded)) {
                plan.record = record;
            }
        }
        editor.planIndexes(session, plan);
    }

    /** If the class differs from the record, the plan may depend on the rows, which must then stay as they are. */
    private void lockIfChanged(List<StoredField> recorded) {
        Set<StoredField> present = recorded.stream()
                .filter(field -> !field.retired())
                .map(field -> field.withFormerNames(List.of()))
                .collect(Collectors.toSet());
        Set<StoredField> wanted = plan.fields.stream().map(ModelField::stored).collect(Collectors.toSet());
        if (!wanted.equals(present)) {
            editor.lockTable(session, entity.table(), !wanted.containsAll(present) || recorded.size() > present.size());
        }
    }

    /** Only the order of the id's parts matters. */
    private boolean isRecorded(@Nullable List<StoredField> recorded) {
        return recorded != null
                && Set.copyOf(record).equals(Set.copyOf(recorded))
                && StoredField.idNames(record).equals(StoredField.idNames(recorded));
    }

    private static List<String> formerNames(ModelField field, @Nullable StoredField before, SubtypeMoves moves) {
        return Stream.concat(
                        Stream.ofNullable(before).flatMap(known -> known.renamed(field.name()).formerly().stream()),
                        moves.aliasesTakenBy(field))
                .distinct()
                .toList();
    }

    /** A collection that gains or loses @MappedBy keeps its elements. */
    private void planMappedEnds(FieldMatcher matches) {
        for (Relation relation : entity.allRelations()) {
            for (StoredField before : matches.unclaimed()) {
                boolean nowMapped = relation.is(Relation.Trait.MAPPED)
                        && before.name().equalsIgnoreCase(relation.name())
                        && before.hasLinks()
                        && !before.retired();
                if (nowMapped
                        && before.target().equalsIgnoreCase(relation.target().table())) {
                    matches.take(before);
                    retire(before);
                    plan.moves.add(MappedEnds.fromLinks(session, entity, before, relation));
                    plan.blockingStep("move the links of " + relation.name() + " to its other end");
                }
            }
        }
        for (ModelField field : plan.fields) {
            StoredField otherEnd = MappedEnds.formerOtherEnd(session, entity, field);
            if (otherEnd != null) {
                plan.moves.add(() -> MappedEnds.toLinks(session, entity, requireNonNull(field.relation()), otherEnd));
                plan.blockingStep("fill the links of " + field.name() + " from its other end");
            }
        }
    }

    private void requireNoRename(StoredTable stored, FieldMatcher matches, SubtypeMoves moves) {
        List<String> added = plan.fields.stream()
                .filter(field -> matches.before(field) == null && !moves.fills(field))
                .filter(field ->
                        field.stored().role() != Role.SUBTYPE && field.stored().role() != Role.PRESENCE)
                .map(ModelField::name)
                .toList();
        if (added.isEmpty()) {
            return;
        }
        List<String> removed = matches.unclaimed().stream()
                .filter(field -> !field.retired() && field.role() != Role.SUBTYPE && field.role() != Role.PRESENCE)
                .filter(field -> !plan.isRetiredOnPurpose(field) && !moves.empties(field))
                .filter(field -> stored.hasRows(StoredTable.dataIn(field)))
                .map(StoredField::name)
                .toList();
        if (!removed.isEmpty()) {
            throw new ValueMigrator.LooksLikeRename(removed, added).in(entity.toString());
        }
    }

    private void add(ModelField field) {
        if (plan.legacy) {
            LegacyCheck.requireAddable(session, editor, entity, field);
        }
        plan.additions.add(field);
        plan.blockingStep("add " + field.name());
    }

    private void retire(StoredField field) {
        if (!field.retired()) {
            plan.step("keep the data of the removed " + field.name());
            if (field.refers()) {
                plan.retiredReferences.add(field);
            }
        }
        boolean unknown =
                field.retired() && field.shape().equals(ValueShape.any().toJson()) && !field.refers() && !field.json();
        if (!unknown) {
            record.add(field.asRetired());
        }
    }
}
