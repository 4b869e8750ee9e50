package io.modelstore.schema.internal.plan;

import io.modelstore.SchemaMismatchException;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.convert.ValueMigrator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Plans the moves of values that a rename of their column cannot make, because the old column is shared with other
 * subtypes or the new one exists. A save empties the columns of other subtypes, so what a subtype gives up in a shared
 * column is kept in one of its own, from where it returns with the property.
 */
final class SubtypeMoves {

    private static final String KEPT = "_kept_";

    private record Move(SubtypeMapping subtype, StoredField from, ModelField to) {}

    private record Loss(SubtypeMapping subtype, StoredField field, StoredField keptAs) {}

    private final StoredTable stored;
    private final TablePlan plan;
    private final FieldMatcher matches;
    private final List<Move> moves = new ArrayList<>();
    private final List<Loss> losses = new ArrayList<>();

    SubtypeMoves(StoredTable stored, TablePlan plan, FieldMatcher matches) {
        this.stored = stored;
        this.plan = plan;
        this.matches = matches;
    }

    /** Whether the field holds what one subtype has given up. */
    static boolean isKept(StoredField field) {
        return field.retired() && field.name().startsWith(KEPT);
    }

    void find() {
        if (plan.legacy) {
            return;
        }
        for (SubtypeMapping subtype : plan.entity.subtypes()) {
            for (ModelField field : plan.fields) {
                if (field.stored().role() != Role.ID && field.stored().isIn(subtype.name())) {
                    matches.all().stream()
                            .filter(from -> isSource(from, field, subtype))
                            .forEach(from -> moves.add(new Move(subtype, from, field)));
                }
            }
            plan.fields.forEach(field -> findLoss(subtype, field));
            requireNoRename(subtype);
        }
    }

    boolean fills(ModelField field) {
        return moves.stream().anyMatch(move -> move.to.equals(field));
    }

    boolean fills(ModelField field, SubtypeMapping subtype) {
        return moves.stream().anyMatch(move -> move.to.equals(field) && move.subtype.equals(subtype));
    }

    boolean empties(StoredField field) {
        return moves.stream().anyMatch(move -> move.from.equals(field));
    }

    private boolean empties(StoredField field, SubtypeMapping subtype) {
        return moves.stream().anyMatch(move -> move.from.equals(field) && move.subtype.equals(subtype));
    }

    /** The names that the record is to remember, so that the older class finds its values again. */
    Stream<String> aliasesTakenBy(ModelField field) {
        return moves.stream()
                .filter(move -> move.to.equals(field))
                .map(move -> move.from.name())
                .filter(field::hasAlias);
    }

    /** The new fields that keep what subtypes have given up. */
    List<StoredField> kept() {
        return losses.stream().map(Loss::keptAs).toList();
    }

    private boolean isSource(StoredField from, ModelField to, SubtypeMapping subtype) {
        StoredField own = matches.before(to);
        if (from.equals(own) || from.role() == Role.ID || !from.isIn(subtype.name())) {
            return false;
        }
        boolean isNew = own == null || own.retired() || !own.isIn(subtype.name());
        if (isKept(from)) {
            String name = from.formerly().get(from.formerly().size() - 1);
            return isNew
                    && (to.name().equals(name)
                            || to.hasAlias(name)
                            || (own != null && own.formerly().contains(name)));
        }
        ModelField heir = matches.after(from);
        if (from.retired()
                || plan.isRetiredOnPurpose(from)
                || (heir != null && heir.stored().isIn(subtype.name()))) {
            return false;
        }
        if (isNew) {
            return to.isRenameOf(from);
        }
        return to.hasAlias(from.name()) && holdsData(from, subtype);
    }

    private boolean holdsData(StoredField field, SubtypeMapping subtype) {
        return stored.hasRows(stored.rowsOf(subtype) + " AND " + StoredTable.dataIn(field));
    }

    private void findLoss(SubtypeMapping subtype, ModelField field) {
        StoredField before = matches.before(field);
        if (before == null
                || field.stored().isIn(subtype.name())
                || !before.isIn(subtype.name())
                || empties(before, subtype)) {
            return;
        }
        boolean known = before.subtypes() != null;
        if ((known || plan.isToBeApplied()) && holdsData(before, subtype)) {
            StoredField keptAs = before.renamed(stored.freeName(KEPT + subtype.name() + "_" + before.name()));
            losses.add(new Loss(
                    subtype,
                    before,
                    keptAs.asRetired().withSubtypes(Map.of(subtype.name(), before.pathIn(subtype.name())))));
            plan.step("keep the " + before.name() + " of " + subtype.name() + " as " + keptAs.name());
        }
    }

    /** The table's own check cannot see a subtype swap one property for another while a sibling has either. */
    private void requireNoRename(SubtypeMapping subtype) {
        if (plan.entity.typeColumn() < 0) {
            return;
        }
        List<String> added = plan.fields.stream()
                .filter(field -> field.stored().isIn(subtype.name())
                        && field.stored().role() != Role.SUBTYPE
                        && !fills(field, subtype))
                .filter(field -> Optional.ofNullable(matches.before(field))
                        .map(before -> !before.isIn(subtype.name()))
                        .orElse(true))
                .map(ModelField::name)
                .toList();
        if (added.isEmpty()) {
            return;
        }
        List<String> removed = Stream.concat(
                        losses.stream()
                                .filter(loss -> loss.subtype.equals(subtype))
                                .map(Loss::field),
                        matches.unclaimed().stream()
                                .filter(field -> field.isIn(subtype.name()) && !empties(field, subtype)))
                .filter(field -> !field.retired() && !field.isStructural() && !plan.isRetiredOnPurpose(field))
                .filter(field -> holdsData(field, subtype))
                .map(StoredField::name)
                .toList();
        if (!removed.isEmpty()) {
            throw new ValueMigrator.LooksLikeRename(removed, added)
                    .in(subtype.type().getSimpleName());
        }
    }

    /** To be called once the conversions are planned. */
    void planMoves() {
        for (Loss loss : losses) {
            plan.copies.add(() -> rowsOf(loss.subtype).copyAside(matches.renamed(loss.field), loss.keptAs));
        }
        for (Move move : moves) {
            requireSameForm(move);
            StoredField own = matches.before(move.to);
            boolean merges = own != null && !stored.isRecordedAsRetired(own) && own.isIn(move.subtype.name());
            boolean followsAnother = moves.subList(0, moves.indexOf(move)).stream()
                    .anyMatch(other -> other.to.equals(move.to) && other.subtype.equals(move.subtype));
            if (merges || followsAnother) {
                plan.moves.add(() -> rowsOf(move.subtype).merge(matches.renamed(move.from), move.to));
            } else {
                plan.moves.add(() -> rowsOf(move.subtype).copy(matches.renamed(move.from), move.to));
            }
            plan.blockingStep("move the " + move.from.name() + " of " + move.subtype.name() + " to " + move.to.name());
        }
        plan.overwrites |= !moves.isEmpty() || !losses.isEmpty();
    }

    /** Comes last, since other steps read what is cleared. */
    void planClearing() {
        losses.forEach(loss -> planClearing(loss.subtype, loss.field));
        for (Move move : moves) {
            if (isKept(move.from)) {
                matches.take(move.from);
                plan.moves.add(() -> rowsOf(move.subtype).drop(move.from));
            } else if (plan.entity.typeColumn() >= 0) {
                planClearing(move.subtype, move.from);
            }
        }
    }

    private void planClearing(SubtypeMapping subtype, StoredField field) {
        ModelField heir = matches.after(field);
        StoredField renamed = heir == null ? matches.renamed(field) : heir.stored();
        plan.moves.add(() -> rowsOf(subtype).clear(renamed));
    }

    private void requireSameForm(Move move) {
        if (!move.from.isStoredLike(move.to.stored())
                || !move.to.holdsAllOf(move.from)
                || plan.changes.stream().anyMatch(change -> change.before.equals(move.from))) {
            throw new SchemaMismatchException(
                    move.subtype.type().getSimpleName() + "." + move.to.name() + " is to take its values from column "
                            + move.from.name() + " of table " + plan.entity.table()
                            + ", but a type has changed as well.",
                    "Make the two changes one after the other, or add a Migration bean that moves the values and drops the old ones.");
        }
    }

    private SubtypeRows rowsOf(SubtypeMapping subtype) {
        return new SubtypeRows(stored.session, stored.editor, plan.entity, subtype);
    }
}
