package io.modelstore.store.internal.twoway;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.TableSql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Plans a two-way relation whose way back only reads its columns, as with {@code @MapsId}. The member's own values say
 * who holds it, so the holder's end can do no more than agree with them, and let go of orphans.
 */
public final class BorrowedEndPlanner {

    private final SavePlan plan;
    private final TwoWay twoWay;
    private final Relation wayBack;
    private final TableSql memberTable;

    public BorrowedEndPlanner(SavePlan plan, TwoWay twoWay) {
        this.plan = plan;
        this.twoWay = twoWay;
        this.wayBack = twoWay.memberEnd();
        this.memberTable = plan.graph.of(twoWay.member());
    }

    public void plan() {
        for (SaveNode holder : plan.speakingIn(plan.graph.of(twoWay.holder()))) {
            for (Relation end : twoWay.holderEnds()) {
                EndChange change = new EndChange(plan, holder, end, /* keptUp= */ false);
                holder.relinked |= !change.added.isEmpty() || !change.removed.isEmpty();
                requirePointingTo(holder, end, change.added);
                if (end.is(Relation.Trait.OWNED)) {
                    removeOrphans(holder, change.removed);
                }
            }
        }
    }

    private void requirePointingTo(SaveNode holder, Relation end, Set<Object> members) {
        Map<Object, @Nullable Object> holders = holdersAfter(members);
        for (Object member : members) {
            if (!holder.key().equals(holders.get(member))) {
                throw plan.refusal(twoWay.member().name() + " " + member + " has been added to its " + end.name()
                        + ", but that takes " + wayBack.targetColumns() + " to be " + holder.key()
                        + ". Set the property that has that column, and save the "
                        + twoWay.member().name());
            }
        }
    }

    private void removeOrphans(SaveNode holder, Set<Object> members) {
        holdersAfter(members).forEach((member, itsHolder) -> {
            if (holder.key().equals(itsHolder) && !plan.writesWhole(memberTable, member)) {
                plan.departures.add(SavePlan.Departure.ofOrphan(memberTable, member, wayBack, holder.rowId()));
            }
        });
    }

    /** By member, the holder that its row points to once this model is saved. */
    private Map<Object, @Nullable Object> holdersAfter(Set<Object> members) {
        List<Object> unwritten = members.stream()
                .filter(member -> !plan.writesWhole(memberTable, member))
                .toList();
        Map<Object, @Nullable Object> holders = new HashMap<>(plan.stored.references(memberTable, wayBack, unwritten));
        for (Object member : members) {
            for (SaveNode copy : plan.copiesOf(memberTable, member)) {
                if (copy.writesRow) {
                    holders.put(member, twoWay.holder().id().gather(copy.row, wayBack.column()));
                }
            }
        }
        return holders;
    }
}
