package io.modelstore.store.internal.check;

import static java.util.Objects.requireNonNull;

import io.modelstore.store.internal.memory.LargeValue;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.RowReader;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The owned children that saves have lately deleted. If the next save gives one to another owner, it is moving, and is
 * no stale copy of a deleted model.
 */
public final class RecentOrphans {

    private static final int MOST = 10_000;

    /** Stands for a large value. Its row then counts as changed, which costs one version and no memory. */
    private static final Object NOT_KEPT = true;

    @SuppressWarnings("ArrayRecordComponent")
    private record Orphan(@Nullable Object[] row, Set<RowId> formerOwners) {}

    private final Map<RowId, Orphan> orphans = new LinkedHashMap<>();

    /** The row is that of a versioned model, or empty. The former owners are those at the top, which let go of it or of a model that owned it. */
    public synchronized void add(RowId id, @Nullable Object[] row, Set<RowId> formerOwners) {
        @Nullable Object[] small = row.clone();
        for (int i = 0; i < small.length; i++) {
            if (LargeValue.isNeededFor(small[i])) {
                small[i] = NOT_KEPT;
            }
        }
        orphans.remove(id);
        orphans.put(id, new Orphan(small, formerOwners));
        if (orphans.size() > MOST) {
            orphans.remove(orphans.keySet().iterator().next());
        }
    }

    /** Whether the node is such a child, in its last version, under other owners than it had. */
    synchronized boolean isMoving(SaveNode node) {
        Orphan orphan = orphans.get(node.rowId());
        if (orphan == null || node.owner == null) {
            return false;
        }
        Set<SaveNode> owners = new HashSet<>();
        for (SaveNode owner = node.owner; owner != null && owners.add(owner); owner = owner.owner) {
            if (orphan.formerOwners.contains(owner.rowId())) {
                return false;
            }
        }
        int slot = node.subtype().versionSlot();
        if (slot < 0) {
            return true;
        }
        int version = node.subtype().slots()[slot].column();
        return orphan.row.length > version && RowReader.same(orphan.row[version], node.row[version]);
    }

    /** Whether a moving child arrives as it left. One with collections counts as changed, since their links are gone. */
    synchronized boolean isUnchanged(SaveNode node) {
        @Nullable Object[] row = requireNonNull(orphans.get(node.rowId())).row;
        return node.links.isEmpty()
                && row.length == node.row.length
                && IntStream.range(0, row.length).allMatch(i -> RowReader.same(row[i], node.row[i]));
    }

    /** Notes a delete that the caller asked for, after which the model is no longer on its way anywhere. */
    public synchronized void forget(RowId id) {
        orphans.remove(id);
    }
}
