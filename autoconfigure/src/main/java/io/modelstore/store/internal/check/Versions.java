package io.modelstore.store.internal.check;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.plan.Edits;
import io.modelstore.store.internal.plan.ManyRows;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.TableSql;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.OptimisticLockingFailureException;

/** Checks and raises {@code @Version} properties. It locks a row first, so nothing changes after the check. */
public final class Versions {

    private Versions() {}

    /** The saved model itself always gets a new version; another one only if it changes. */
    public static void advance(SavePlan plan, SaveNode node, SaveCall call, RecentOrphans orphans) {
        if (!node.speaks()) {
            raiseUnseen(plan, node);
            return;
        }
        int index = node.subtype().versionSlot();
        if (index < 0 || (!node.writesRow && !node.relinked && !hasEditedCollection(node))) {
            return;
        }
        PropertyMapping slot = node.subtype().slots()[index];
        Object next = next(plan, node, slot, call, orphans);
        if (!RowReader.same(next, node.row[slot.column()])) {
            node.row[slot.column()] = next;
            node.setColumn(slot.column(), next);
            try {
                node.change(index, slot.decode(next));
            } catch (BadValueException e) {
                throw Failures.unsavable(node, slot, new BadValueException("the version has run out. Make it a long"));
            }
        }
    }

    /** A collection that only follows the other end of its relation is no edit of its holder. */
    private static boolean hasEditedCollection(SaveNode node) {
        Edits edits = node.edits;
        return edits != null
                && Arrays.stream(node.edges).anyMatch(edge -> edge.relation.isMany() && edits.isEdited(edge));
    }

    /** A child that its holder has moved or let go of has changed, although the save has no copy of it to check. */
    private static void raiseUnseen(SavePlan plan, SaveNode node) {
        PropertyMapping slot = node.table.entity.versionSlot().orElse(null);
        if (slot != null && node.relinked) {
            @Nullable Object[] stored = plan.stored.lockedRow(node.table, node.key());
            if (stored.length > 0 && stored[slot.column()] != null) {
                node.setColumn(slot.column(), after(slot, stored[slot.column()]));
            }
        }
    }

    private static @Nullable Object next(
            SavePlan plan, SaveNode node, PropertyMapping slot, SaveCall call, RecentOrphans orphans) {
        if (node.writtenBy != null) {
            return node.writtenBy.row[slot.column()];
        }
        Object given = node.row[slot.column()];
        boolean primitive = slot.absent() != null;
        @Nullable Object[] stored = node.storedRow;
        if (stored == null) {
            stored = plan.stored.lockedRow(node.table, node.key());
        }
        if (stored.length == 0) {
            if (given == null || (primitive && given.equals(0L))) {
                return after(slot, given);
            }
            // An entity often starts with a version of 0, and is known to be new by its lack of an id.
            if (call == SaveCall.INSERT
                    || (node.hasGeneratedId && slot.property().jpa("Version") != null)) {
                return given;
            }
            if (orphans.isMoving(node)) {
                return orphans.isUnchanged(node) ? given : after(slot, given);
            }
            throw new OptimisticLockingFailureException("Cannot save " + node + ": its " + slot.path()
                    + " says it was saved before, but it has been deleted. To store it anew, use insert.");
        }
        boolean mayBeUnchanged = node.writesRow && !node.relinked && !node.equals(plan.root);
        if (mayBeUnchanged && plan.stored.holdsSame(node, stored, Set.of(slot.column()))) {
            return stored[slot.column()];
        }
        requireCurrent(node.table, node.key(), slot, given, stored, "save");
        return after(slot, given);
    }

    /** The version that follows this one, or the first for a null; both in stored form. */
    public static @Nullable Object after(PropertyMapping slot, @Nullable Object version) {
        if (TimeVersions.isTime(slot)) {
            return TimeVersions.after(slot, version);
        }
        return version instanceof Number number ? number.longValue() + 1 : 0L;
    }

    /** Refuses to delete models of which one has changed since it was loaded. The keys are theirs, in their order. */
    public static void requireCurrent(Session session, TableSql table, List<Object> models, List<Object> keys) {
        if (table.entity.versionSlot().isEmpty()) {
            return;
        }
        List<Object> distinct = keys.stream().distinct().toList();
        table.locks().lockRows(session, table, distinct);
        Map<Object, @Nullable Object[]> rows = ManyRows.read(session, table, distinct);
        for (int i = 0; i < models.size(); i++) {
            SubtypeMapping subtype = table.entity.subtypeOf(models.get(i).getClass());
            @Nullable Object[] stored = rows.getOrDefault(keys.get(i), SaveNode.NOTHING);
            if (subtype.versionSlot() >= 0 && stored.length > 0) {
                PropertyMapping slot = subtype.slots()[subtype.versionSlot()];
                Object given = slot.encode(subtype.valuesOf(models.get(i))[subtype.versionSlot()]);
                requireCurrent(table, keys.get(i), slot, given, stored, "delete");
            }
        }
    }

    private static void requireCurrent(
            TableSql table,
            Object key,
            PropertyMapping slot,
            @Nullable Object given,
            @Nullable Object[] stored,
            String verb) {
        if (!RowReader.same(given, slot.encode(slot.decode(stored[slot.column()])))) {
            throw new OptimisticLockingFailureException("Cannot " + verb + " " + table.entity.name() + " " + key
                    + ": its " + slot.path() + " is not the stored one, so it has changed since it was loaded. Load it"
                    + " again and repeat the change.");
        }
    }
}
