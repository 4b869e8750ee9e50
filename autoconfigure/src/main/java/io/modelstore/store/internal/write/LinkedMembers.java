package io.modelstore.store.internal.write;

import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.RowId;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a member that a JPA collection without a cascade has taken in of its new holder and version. The save has only
 * linked to it, so saving it next would otherwise take it back, or fail as if another had changed it.
 */
final class LinkedMembers {

    private LinkedMembers() {}

    static void follow(SaveScope scope, SavePlan plan) {
        if (!plan.graph.hasJpaRelations || plan.others.isEmpty()) {
            return;
        }
        Map<RowId, SaveNode> patched = new HashMap<>();
        plan.others.forEach(other -> patched.put(other.rowId(), other));
        for (SaveNode holder : plan.nodes) {
            for (Edge edge : holder.edges) {
                TwoWay twoWay = holder.table.entity.twoWayOf(edge.relation);
                if (twoWay == null || !edge.relation.isJpa() || !edge.relation.is(Trait.MAPPED)) {
                    continue;
                }
                for (SaveNode member : SaveNode.targetsOf(edge)) {
                    SaveNode row = patched.get(member.rowId());
                    if (row != null
                            && member.model != null
                            && row.patch.containsKey(twoWay.memberEnd().column())) {
                        follow(scope, holder, member, twoWay.memberEnd(), row.patch);
                    }
                }
            }
        }
    }

    private static void follow(
            SaveScope scope, SaveNode holder, SaveNode member, Relation wayBack, Map<Integer, @Nullable Object> patch) {
        SubtypeMapping subtype = member.table.entity.subtypeOf(member.model().getClass());
        @Nullable Object[] values = subtype.valuesOf(member.model());
        Map<Integer, @Nullable Object> changes = new HashMap<>();
        Map<Integer, @Nullable Object> columns = new HashMap<>();
        Object holderNow = wayBack.target().id().gather(rowOf(member, patch), wayBack.column());
        for (int i = 0; i < values.length; i++) {
            PropertyMapping slot = subtype.slots()[i];
            if (wayBack.equals(slot.relation()) && holder.key().equals(holderNow)) {
                changes.put(i, wayBack.container().wrap(holder.resultOrModel()));
                IntStream.range(
                                slot.column(),
                                slot.column() + wayBack.target().id().width())
                        .forEach(column -> columns.put(column, patch.get(column)));
            } else if (i == subtype.versionSlot() && wasCurrent(slot.encode(values[i]), patch.get(slot.column()))) {
                changes.put(i, slot.decode(patch.get(slot.column())));
                columns.put(slot.column(), patch.get(slot.column()));
            }
        }
        if (subtype.isMutable() && !changes.isEmpty()) {
            subtype.layout().change(member.model(), changes, scope.session.transaction()::onRollback);
            renewBaseline(scope, member, columns);
        }
    }

    private static @Nullable Object[] rowOf(SaveNode member, Map<Integer, @Nullable Object> patch) {
        @Nullable Object[] row = new Object[member.table.entity.columns().size()];
        patch.forEach((column, value) -> row[column] = value);
        return row;
    }

    /** A copy that was stale before the save stays stale. */
    private static boolean wasCurrent(@Nullable Object version, @Nullable Object raised) {
        return version instanceof Long before && raised instanceof Long after && after == before + 1;
    }

    private static void renewBaseline(SaveScope scope, SaveNode member, Map<Integer, @Nullable Object> columns) {
        KnownModels.Entry entry = member.table.known.find(member.model());
        if (entry == null) {
            return;
        }
        Baseline before = entry.baseline.standing();
        if (before != null && !before.isImmutable()) {
            Baseline after = FormerPartners.copy(before, scope);
            columns.forEach((column, value) -> after.row[column] = value);
            entry.baseline = after;
        }
    }
}
