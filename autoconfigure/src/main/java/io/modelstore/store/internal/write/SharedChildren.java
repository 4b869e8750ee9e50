package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.store.internal.delete.Owners;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Notices an owned child that overwrites another owner's child of the same id, as when each owner numbers its own. */
final class SharedChildren {

    private record Suspect(
            String place, String child, TableSql table, Object key, Owners.Holding holding, Object otherOwner) {}

    private final SaveScope scope;
    private final List<Suspect> suspects = new ArrayList<>();

    SharedChildren(SaveScope scope) {
        this.scope = scope;
    }

    /** Looks at the rows of one table before they are written. */
    void inspect(TableSql table, List<SaveNode> nodes, StoredRows stored) {
        Map<Object, SaveNode> built = new HashMap<>();
        for (SaveNode node : nodes) {
            if (node.owner != null && node.writesRow && node.entry == null && !node.hasGeneratedId) {
                built.put(node.key(), node);
            }
        }
        if (built.isEmpty()) {
            return;
        }

        stored.readAhead(table, List.copyOf(built.values()));
        built.values().removeIf(SharedChildren::overwritesNothing);
        if (built.isEmpty()) {
            return;
        }
        for (Owners.Holding holding : scope.rules.owners().of(scope.session, table)) {
            if (!holding.owns()) {
                continue;
            }
            Map<SaveNode, Object> others = new LinkedHashMap<>();
            table.pairs.forEachByTarget(scope.session, holding.pairs(), built.keySet(), (owner, key) -> {
                SaveNode child = requireNonNull(built.get(key));
                if (!requireNonNull(child.owner).rowId().equals(new RowId(holding.holder(), owner))) {
                    others.put(child, owner);
                }
            });
            others.forEach((child, owner) -> note(child, holding, owner, stored));
        }
    }

    private static boolean overwritesNothing(SaveNode child) {
        boolean isNew = child.storedRow != null && child.storedRow.length == 0;
        return isNew || (!child.changesRow() && child.links.isEmpty());
    }

    private void note(SaveNode child, Owners.Holding holding, Object otherOwner, StoredRows stored) {
        Set<Integer> ignored = new HashSet<>();
        child.table.entity.versionSlot().ifPresent(slot -> ignored.add(slot.column()));
        for (Edge edge : child.edges) {
            if (child.isTwoWay(edge) && edge.relation.isForeignKey()) {
                IntStream.range(0, edge.relation.target().id().width())
                        .forEach(i -> ignored.add(edge.relation.column() + i));
            }
        }
        if (stored.holdsSame(child, stored.row(child.table, child.key()), ignored)) {
            return;
        }
        Suspect suspect = new Suspect(child.place(), child.toString(), child.table, child.key(), holding, otherOwner);
        if (!holding.twoWay()) {
            suspects.add(suspect);
        } else if (!scope.postponed.has(child.rowId())) {
            // Here the write itself takes the child from the other owner, which has not let go of it.
            report(suspect);
        }
    }

    /** A child that the other owner has let go of by the end of the save has only moved. */
    void finish() {
        for (Suspect suspect : suspects) {
            Set<Object> owners = new HashSet<>();
            suspect.table.pairs.forEachByTarget(
                    scope.session, suspect.holding.pairs(), List.of(suspect.key), (owner, child) -> owners.add(owner));
            if (owners.contains(suspect.otherOwner)) {
                report(suspect);
            }
        }
        suspects.clear();
    }

    private void report(Suspect suspect) {
        scope.rules
                .warnings()
                .report(
                        "two owners " + suspect.place,
                        suspect.place + " holds " + suspect.child
                                + ", but the owner " + suspect.otherOwner + " in table " + suspect.holding.holder()
                                + " has a different child"
                                + " with that id, which the save overwrites. Ids are unique in a whole table: leave the child's id null"
                                + " or mark it @GeneratedId, or keep the children @Inline. To move a child, take it from its owner first.");
    }
}
