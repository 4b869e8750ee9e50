package io.modelstore.store.internal.twoway;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes what changed at either end of a many-to-many relation into the one link table that it has. */
public final class ManyToManyPlanner {

    /** What becomes of the links of one model on the side that has the link table. */
    private static final class Edits {
        final List<EndChange> own = new ArrayList<>();
        final Set<Object> joining = new LinkedHashSet<>();
        final Set<Object> leaving = new LinkedHashSet<>();
    }

    private final SavePlan plan;
    private final TwoWay twoWay;
    private final TableSql mappedTable;
    private final TableSql linkedTable;
    private final Map<Object, Edits> edits = new LinkedHashMap<>();

    public ManyToManyPlanner(SavePlan plan, TwoWay twoWay) {
        this.plan = plan;
        this.twoWay = twoWay;
        this.mappedTable = plan.graph.of(twoWay.holder());
        this.linkedTable = plan.graph.of(twoWay.member());
    }

    public void plan() {
        List<SaveNode> mapped = plan.speakingIn(mappedTable);
        List<SaveNode> linked = plan.speakingIn(linkedTable);
        List<Relation> linkedEnd = List.of(twoWay.memberEnd());
        Set<Object> mappedNotKeptUp = EndChange.notKeptUp(plan, linked, linkedEnd, twoWay.holderEnds());
        Set<Object> linkedNotKeptUp = EndChange.notKeptUp(plan, mapped, twoWay.holderEnds(), linkedEnd);
        for (SaveNode node : mapped) {
            for (Relation end : twoWay.holderEnds()) {
                hearMappedEnd(changeOf(node, end, mappedNotKeptUp));
            }
        }
        for (SaveNode node : linked) {
            EndChange change = changeOf(node, twoWay.memberEnd(), linkedNotKeptUp);
            if (change.edited || node.writesRow) {
                Edits of = editsOf(node.key());
                of.own.add(change);
                of.joining.addAll(change.added);
                of.leaving.addAll(change.removed);
            }
        }
        edits.forEach(this::write);
    }

    private EndChange changeOf(SaveNode node, Relation end, Set<Object> notKeptUp) {
        EndChange change = new EndChange(plan, node, end, !notKeptUp.contains(node.key()));
        node.relinked |= !change.added.isEmpty() || !change.removed.isEmpty();
        return change;
    }

    private Edits editsOf(Object key) {
        return edits.computeIfAbsent(key, first -> new Edits());
    }

    private void hearMappedEnd(EndChange change) {
        change.added.forEach(key -> editsOf(key).joining.add(change.node.key()));
        for (Object key : change.removed) {
            editsOf(key).leaving.add(change.node.key());
            if (change.end.is(Relation.Trait.OWNED)) {
                plan.departures.add(
                        SavePlan.Departure.ofOrphan(linkedTable, key, twoWay.memberEnd(), change.node.rowId()));
            }
        }
    }

    private void write(Object key, Edits of) {
        for (Object target : of.joining) {
            if (of.leaving.contains(target)) {
                throw plan.refusal(twoWay + " were both changed, and disagree on whether "
                        + twoWay.member().name() + " " + key + " has "
                        + twoWay.holder().name() + " " + target + ". Change one end only, or make them agree");
            }
        }
        MergedEnd merged = new MergedEnd(plan, linkedTable, twoWay.memberEnd(), key);
        of.own.forEach(merged::apply);
        merged.removeIf(of.leaving::contains);
        Set<Object> held = merged.members();
        of.joining.stream().filter(target -> !held.contains(target)).forEach(merged::append);
        merged.write();
    }
}
