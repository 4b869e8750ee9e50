package io.modelstore.store.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Slot;
import io.modelstore.mapping.internal.Variant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.OptimisticLockingFailureException;

/** Checks and raises {@code @Version} properties. The write lock is held, so nothing changes after the check. */
final class Versions {

    private Versions() {}

    /** The saved model itself always gets a new version; a nested one only if it changed. */
    static void advance(Session session, Node node, boolean root, boolean inserting) {
        int index = node.variant().versionSlot();
        if (index < 0) {
            return;
        }
        Slot slot = node.variant().slots()[index];
        Object next =
                node.writtenBy != null ? node.writtenBy.row[slot.column()] : next(session, node, slot, root, inserting);
        if (!RowReader.same(next, node.row[slot.column()])) {
            node.row[slot.column()] = next;
            try {
                node.change(index, slot.decode(next));
            } catch (BadValueException e) {
                throw Failures.unsavable(node, slot, new BadValueException("the version has run out. Make it a long"));
            }
        }
    }

    private static @Nullable Object next(Session session, Node node, Slot slot, boolean root, boolean inserting) {
        Long given = (Long) node.row[slot.column()];
        boolean primitive = slot.absent() != null;
        @Nullable Object[] stored = storedRow(session, node.table, node.key());
        if (stored.length == 0) {
            if (given == null || (primitive && given == 0)) {
                return primitive ? 1L : 0L;
            }
            if (inserting) {
                return given;
            }
            throw new OptimisticLockingFailureException("Cannot save " + node + ": its " + slot.path()
                    + " says it was saved before, but it has been deleted. To store it anew, use insert.");
        }
        if (!root && isUnchanged(session, node, stored, slot.column())) {
            return stored[slot.column()];
        }
        requireCurrent(node.table, node.key(), slot, given, stored, "save");
        return given == null ? 0L : given + 1;
    }

    /** Refuses to delete a model that has changed since it was loaded. */
    static void requireCurrent(Session session, TableSql table, Object model, Object key) {
        Variant variant = table.entity.variantOf(model.getClass());
        if (variant.versionSlot() >= 0) {
            Slot slot = variant.slots()[variant.versionSlot()];
            @Nullable Object[] stored = storedRow(session, table, key);
            if (stored.length > 0) {
                requireCurrent(
                        table,
                        key,
                        slot,
                        slot.encode(variant.valuesOf(model)[variant.versionSlot()]),
                        stored,
                        "delete");
            }
        }
    }

    private static void requireCurrent(
            TableSql table, Object key, Slot slot, @Nullable Object given, @Nullable Object[] stored, String verb) {
        if (!RowReader.same(given, slot.encode(slot.decode(stored[slot.column()])))) {
            throw new OptimisticLockingFailureException("Cannot " + verb + " " + table.entity.name() + " " + key
                    + ": its " + slot.path() + " is not the stored one, so it has changed since it was loaded. Load it"
                    + " again and repeat the change.");
        }
    }

    /** Whether the node's row exists with other content. */
    static boolean wouldChange(Session session, Node node) {
        @Nullable Object[] stored = storedRow(session, node.table, node.key());
        return stored.length > 0 && !isUnchanged(session, node, stored, -1);
    }

    /** The stored row, or an empty array. */
    private static @Nullable Object[] storedRow(Session session, TableSql table, Object key) {
        return session.query(
                table.selectByKey,
                table.entity.id().arguments(key),
                rows -> rows.next() ? table.reader.row(session, rows, 1) : Session.NO_ARGUMENTS);
    }

    private static boolean isUnchanged(Session session, Node node, @Nullable Object[] stored, int versionColumn) {
        return IntStream.range(0, stored.length)
                        .allMatch(i -> i == versionColumn || RowReader.same(stored[i], node.row[i]))
                && node.table.entity.relations().stream()
                        .filter(Relation::isMany)
                        .allMatch(relation -> new LinkChanges(session, node.table, relation, List.of(node)).isEmpty());
    }
}
