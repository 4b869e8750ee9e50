package io.modelstore.store.internal.plan;

import static java.util.Objects.requireNonNull;

import io.modelstore.SharedSaves;
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Decides, for each model of a graph and each of its collections, whether it is written or only linked to. */
public final class SavePlanner {

    private final SavePlan plan;
    private final SharedSaves rule;
    private final LossWarnings warnings;

    private SavePlanner(SavePlan plan, SharedSaves rule, LossWarnings warnings) {
        this.plan = plan;
        this.rule = rule;
        this.warnings = warnings;
    }

    public static void plan(SavePlan plan, SharedSaves rule, LossWarnings warnings) {
        if (plan.graph.isFlat()) {
            plan.root.writesRow = true;
            return;
        }
        new SavePlanner(plan, rule, warnings).plan();
    }

    private void plan() {
        readOwnedRows();
        boolean anyDeleted = findDeleted();
        forceOwned();
        for (SaveNode node : plan.nodes) {
            if (node.forced || rule == SharedSaves.ALWAYS) {
                writeWhole(node);
            } else if (node.edits != null) {
                writeEdits(node, node.edits);
            } else if (Stubs.isStub(plan, node)) {
                node.stub = true;
                Stubs.report(warnings, node);
            } else {
                writeWhole(node);
            }
        }
        if (anyDeleted) {
            putBackWhatIsNeeded();
        }
    }

    /**
     * Owned children are written whether they were edited or not. Reading their rows tells at once which still exist,
     * their versions, and which can be skipped.
     */
    private void readOwnedRows() {

        Map<TableSql, List<SaveNode>> children = new HashMap<>(4);
        for (SaveNode node : plan.nodes) {
            // Rows that may well be new are not looked for model by model, unless their versions require that.
            boolean needsItsRow = node.edits != null || node.subtype().versionSlot() >= 0;
            if (node.owner != null && !node.hasGeneratedId && needsItsRow) {
                children.computeIfAbsent(node.table, first -> new ArrayList<>()).add(node);
            }
        }
        children.forEach(plan::readAhead);
    }

    private boolean findDeleted() {
        Map<TableSql, List<SaveNode>> known = new HashMap<>(4);
        for (SaveNode node : plan.nodes) {
            if (node.edits != null) {
                known.computeIfAbsent(node.table, first -> new ArrayList<>()).add(node);
            }
        }
        boolean any = false;
        for (Map.Entry<TableSql, List<SaveNode>> table : known.entrySet()) {
            Set<Object> absent = plan.stored.absent(
                    table.getKey(), table.getValue().stream().map(Node::key).toList());
            table.getValue().forEach(node -> node.deletedSince = absent.contains(node.key()));
            any |= !absent.isEmpty();
        }
        return any;
    }

    private void forceOwned() {
        Deque<SaveNode> owners = new ArrayDeque<>(2);
        for (SaveNode owner = plan.root; owner != null; owner = owners.poll()) {
            for (Edge edge : owner.edges) {
                if (edge.relation.is(Trait.OWNED)) {
                    for (SaveNode child : stillOwned(owner, edge)) {
                        if (!child.forced && child.speaks() && child.walk == plan.root.walk) {
                            child.forced = true;
                            owners.add(child);
                        }
                    }
                }
            }
        }
    }

    /** In a two-way relation, a child that has left since its owner was loaded is no longer that owner's. */
    private List<SaveNode> stillOwned(SaveNode owner, Edge edge) {
        List<SaveNode> children = SaveNode.targetsOf(edge);
        Edits edits = owner.editsOf(edge);
        if (edits != null && !owner.deletedSince && owner.isTwoWay(edge) && !children.isEmpty()) {
            Set<Object> gone = Link.targetsOf(edits.linksBefore(edge));
            gone.removeAll(Link.targetsOf(plan.stored.links(owner.table, edge.relation, owner.key())));
            children.removeIf(child -> gone.contains(child.key()));
        }
        return children;
    }

    private static void writeWhole(SaveNode node) {
        node.writesRow = true;
        node.patch = Map.of();
        for (Relation relation : node.table.entity.relations()) {
            if (relation.isMany() && node.table.entity.twoWayOf(relation) == null) {
                // Without an edge, the row may have been of another subtype, whose links must go.

                node.setLinks(relation, node.linksOf(relation));
            }
        }
    }

    private static void writeEdits(SaveNode node, Edits edits) {
        node.writesRow = edits.isRowEdited();
        for (Edge edge : node.edges) {
            Relation relation = edge.relation;
            if (!relation.isMany() || node.isTwoWay(edge)) {
                continue;
            }
            boolean edited = edits.isEdited(edge);
            if (edited) {
                node.setLinks(relation, edge.links());
            }
            if (relation.hasLinkTable() && (edited || edits.isNullnessEdited(edge))) {
                node.setColumn(relation.column(), node.row[relation.column()]);
            }
        }
    }

    /** A deleted model that is written, or that something written is to link to, is inserted again with all it holds. */
    private void putBackWhatIsNeeded() {
        Deque<SaveNode> next = new ArrayDeque<>(plan.nodes);
        for (SaveNode node = next.poll(); node != null; node = next.poll()) {
            if (node.deletedSince && node.edits != null && (node.writesAnything() || hasEditedEnd(node, node.edits))) {
                putBack(node);
            }
            if (!node.speaks()) {
                continue;
            }
            for (Edge edge : node.edges) {
                for (SaveNode target : newlyLinked(node, edge)) {
                    if (target.deletedSince && target.edits != null && target.walk == plan.root.walk) {
                        putBack(target);
                        next.add(target);
                    }
                }
            }
        }
    }

    private static void putBack(SaveNode node) {
        node.editsBeforePutBack = node.edits;
        node.edits = null;
        writeWhole(node);
    }

    private static boolean hasEditedEnd(SaveNode node, Edits edits) {
        return Arrays.stream(node.edges).anyMatch(edge -> node.isTwoWay(edge) && edits.isEdited(edge));
    }

    private static boolean isWritten(SaveNode node, Relation relation) {
        if (relation.isMany()) {
            return node.links.containsKey(relation);
        }
        return node.writesRow;
    }

    private List<SaveNode> newlyLinked(SaveNode node, Edge edge) {
        List<SaveNode> targets = SaveNode.targetsOf(edge);
        if (!node.isTwoWay(edge)) {
            return isWritten(node, edge.relation) ? targets : List.of();
        }
        TwoWay twoWay = requireNonNull(node.table.entity.twoWayOf(edge.relation));
        boolean rootsWayBack =
                node.equals(plan.root) && !twoWay.isManyToMany() && edge.relation.equals(twoWay.memberEnd());
        Edits edits = node.editsOf(edge);
        if (edits != null && !rootsWayBack) {
            Set<Object> before = Link.targetsOf(edits.linksBefore(edge));
            targets.removeIf(target -> before.contains(target.key()));
        }
        return targets;
    }
}
