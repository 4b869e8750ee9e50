package io.modelstore.schema.internal.plan;

import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.EnumKeys;
import io.modelstore.schema.internal.FieldChange;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.LinkColumns;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TablePlan;
import java.util.ArrayList;
import java.util.List;

/** Compares one property with its record part by part, and plans what each {@link Difference} calls for, or stops. */
final class FieldPlanner {

    private final StoredTable stored;
    private final Session session;
    private final Models models;
    private final TablePlan plan;
    private final EntityType entity;
    private final FieldMatcher matches;

    FieldPlanner(StoredTable stored, Models models, TablePlan plan, FieldMatcher matches) {
        this.stored = stored;
        this.session = stored.session;
        this.models = models;
        this.plan = plan;
        this.entity = plan.entity;
        this.matches = matches;
    }

    void plan(StoredField before, ModelField field) {
        requireLinks(before);
        boolean converts = !stored.keepsColumn(before, field);
        for (Difference difference : Difference.between(before, field.stored())) {
            converts |= needsConversion(difference, before, field);
        }
        if (field.stored().isStructural()) {
            return;
        }
        if (converts) {
            convert(before, field);
        } else if (before.hasLinks()) {
            requireLinkColumns(before, requireNonNull(field.relation()));
        }
    }

    /** Applies the rule for a difference. There is no default, so that a new kind of difference cannot pass unseen. */
    private boolean needsConversion(Difference difference, StoredField before, ModelField field) {
        return switch (difference) {
            // FieldMatcher, SubtypeMoves and RowFiller carry the values to their new place.
            case PLACE, SUBTYPES, BEHAVIOUR -> false;
            // A reference that comes out of retirement needs its foreign key back.
            case RETIREMENT -> before.refers();
            case FORM -> true;
            case VALUES -> !field.holdsAllOf(before);
            case PURPOSE -> {
                requireSamePurpose(before, field.stored());
                yield true;
            }
            case TARGET -> {
                requireSameTarget(before, field.stored());
                yield true;
            }
            case KEY_PARTS -> {
                requireSameKeyParts(before, field.stored());
                yield true;
            }
            case CONSTANTS -> {
                EnumKeys.planMapKeys(session, plan, before, field);
                yield false;
            }
        };
    }

    /** An id is left to {@link IdCheck}, and a column that the record lacks was made for this by a migration. */
    private void requireSamePurpose(StoredField before, StoredField after) {
        boolean recorded = stored.recorded != null && stored.recorded.contains(before);
        if (recorded && before.role() != Role.ID && after.role() != Role.ID && holdsData(before)) {
            throw new SchemaMismatchException(
                    entity.name() + "." + after.name() + " would take column " + before.name() + " of table "
                            + entity.table() + ", which holds something else.",
                    "Give the property another name or alias, or add a Migration bean that renames the column.");
        }
    }

    /** An equal id in another table is another model, unless a migration has already turned the reference there. */
    private void requireSameTarget(StoredField before, StoredField after) {

        if (!hasForeignKey(before, after.target()) && holdsData(before)) {
            throw new SchemaMismatchException(
                    entity.name() + "." + after.name() + " now refers to table " + after.target()
                            + ", but the ids that it holds are those of table " + before.target() + ".",
                    "If that class was renamed, give it @Model(formerly = \"" + before.target()
                            + "\") or @Model(table = \""
                            + before.target() + "\"). If not, give the property a new name and add @Model(retired = \""
                            + before.name()
                            + "\"), or add a Migration bean that changes the ids and their foreign key.");
        }
    }

    private boolean hasForeignKey(StoredField field, String target) {
        List<ForeignKey> keys = stored.editor.foreignKeysTo(session, target);
        if (!field.hasLinks()) {
            return keys.stream()
                    .anyMatch(key -> key.covers(entity.table(), field.columns().get(0)));
        }
        String links = field.links(entity.table());
        String column = LinkColumns.read(session, links).target().get(0);
        return keys.stream().anyMatch(key -> key.covers(links, column));
    }

    private void requireSameKeyParts(StoredField before, StoredField after) {
        if (holdsData(before)) {
            throw otherKey(before, before.columns(), after.columns());
        }
    }

    private void requireLinks(StoredField before) {
        if (before.hasLinks() && !session.hasTable(before.links(entity.table()))) {
            throw new SchemaMismatchException(
                    "The links of " + entity.name() + "." + before.name() + " belong in table "
                            + before.links(entity.table()) + ", which is missing.",
                    "If their holder's table was renamed, rename theirs too; otherwise restore a backup.");
        }
    }

    private void requireLinkColumns(StoredField before, Relation relation) {
        LinkColumns ends = LinkColumns.read(session, before.links(entity.table()));
        List<String> found = new ArrayList<>(ends.holder());
        found.addAll(ends.target());
        List<String> wanted = new ArrayList<>(LinkColumns.ofHolder(entity));
        wanted.addAll(relation.targetColumns());
        if (!Names.folded(found).containsAll(Names.folded(wanted))) {
            throw otherKey(before, found, wanted);
        }
    }

    private SchemaMismatchException otherKey(StoredField field, List<String> found, List<String> wanted) {
        return new SchemaMismatchException(
                entity.name() + "." + field.name() + " is kept in the columns " + found + ", but the ids now call for "
                        + wanted + ".",
                "Change the id back, or add a Migration bean that gives the reference those columns.");
    }

    private boolean holdsData(StoredField field) {
        return stored.hasRows(StoredTable.dataIn(field));
    }

    private void convert(StoredField before, ModelField field) {
        FieldChange change = new FieldChange(
                session, stored.editor, models, entity, before, field, stored.keepsColumn(before, field));
        plan.changes.add(change);
        change.prepare(
                plan.fields.subList(0, entity.id().width()).stream()
                        .map(id -> requireNonNull(matches.before(id)).name())
                        .toList(),
                rowsWith(before, field));
        // The first release recorded no subtypes that a property declares, so the record may be all that differs.
        boolean sameForm = change.sameForm
                || (before.json() && !change.redefined && field.shape().hasPropertySubtypes());
        if (sameForm && !change.rewritesRows()) {
            plan.changes.remove(change);
            change.close();
            return;
        }
        String step = "convert " + field.name() + " to its new type";
        if (change.rewritesRows() && plan.isToBeApplied()) {
            IdObjects.warnOfOtherReaders(entity, before, field);
        }
        if (change.redefined || change.rewritesRows()) {
            plan.blockingStep(step);
        } else {
            plan.step(step);
        }
    }

    /** In rows of other subtypes, or of an unwrapped object that is null, a NULL is no value at all. */
    private String rowsWith(StoredField before, ModelField field) {
        List<String> rows = new ArrayList<>(List.of(Rows.NONE));
        for (SubtypeMapping subtype : entity.subtypes()) {
            if (!field.stored().isIn(subtype.name())) {
                continue;
            }
            StoredField object = matches.objectAround(before, subtype.name());
            boolean surelyHadIt = entity.typeColumn() < 0 || (before.subtypes() != null && before.isIn(subtype.name()));
            String condition = stored.rowsOf(subtype);
            if (field.shape().primitive && !before.hasLinks()) {
                if (!surelyHadIt) {
                    condition += " AND " + StoredTable.dataIn(before);
                } else if (object != null) {
                    condition += " AND (" + StoredTable.dataIn(before) + " OR " + StoredTable.dataIn(object) + ")";
                }
            }
            rows.add("(" + condition + ")");
        }
        return String.join(" OR ", rows);
    }
}
