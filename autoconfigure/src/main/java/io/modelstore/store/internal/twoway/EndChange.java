package io.modelstore.store.internal.twoway;

import io.modelstore.mapping.internal.Join;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.plan.Edits;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.Link;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What the caller has done to one model's end of a two-way relation that may hold many. */
final class EndChange {

    final SaveNode node;
    final Relation end;
    final List<Link> now;
    final Set<Object> added = new LinkedHashSet<>();
    final Set<Object> removed = new LinkedHashSet<>();

    /** Whether the property differs at all, if only in its order. */
    final boolean edited;

    /**
     * It is compared with what was loaded or, if the caller built it, with what is stored. An end that the caller built
     * and has not kept up, or that only came along with one of its members, says who joins, but not who leaves.
     */
    EndChange(SavePlan plan, SaveNode node, Relation end, boolean keptUp) {
        this.node = node;
        this.end = end;
        Edge edge = node.edge(end);
        this.now = node.linksOf(end);
        Edits edits = node.editsOf(edge);
        if (edits == null) {
            this.edited = true;
            compare(storedLinks(plan));
            if (!saysWhoLeaves(keptUp)) {
                removed.clear();
            }
        } else if (edge != null && edits.isEdited(edge)) {
            this.edited = true;
            compare(edits.linksBefore(edge));
        } else {
            this.edited = false;
        }
    }

    private List<Link> storedLinks(SavePlan plan) {
        if (node.hasGeneratedId) {
            return List.of();
        }
        return plan.stored.links(node.table, end, node.key());
    }

    private boolean saysWhoLeaves(boolean keptUp) {
        // JPA takes an inverse end that was never filled for what it is, and so must we.
        Join join = end.join();
        if (join != null && join.mappedBy() != null && !end.is(Relation.Trait.OWNED)) {
            return false;
        }
        if (isNull()) {
            return node.forced && !end.is(Relation.Trait.MAPPED);
        }
        return node.forced || (keptUp && !node.isReachedThrough(end));
    }

    private void compare(List<Link> before) {
        Map<Object, Integer> surplus = new LinkedHashMap<>();
        count(now, 1, surplus);
        count(before, -1, surplus);
        Set<Object> held = Link.targetsOf(now);
        surplus.forEach((key, times) -> {
            if (times > 0) {
                added.add(key);
            } else if (!held.contains(key)) {
                removed.add(key);
            }
        });
    }

    private static void count(List<Link> links, int each, Map<Object, Integer> counts) {
        for (Link link : links) {
            if (link.target() != null) {
                counts.merge(link.target(), each, Integer::sum);
            }
        }
    }

    /** Whether the collection is null, or the model's class has none. */
    boolean isNull() {
        Edge edge = node.edge(end);
        return edge == null || (!end.isForeignKey() && node.isNull(edge));
    }

    /** Whether a target, as far as the graph shows, has the node at one of these ends. */
    static boolean isHeldBy(Node target, List<Relation> ends, Node node) {
        return ends.stream()
                .map(target::edge)
                .anyMatch(edge -> edge != null && edge.keys().contains(node.key()));
    }

    /** The keys of the targets that some of these nodes hold, and that do not hold them in turn. */
    static Set<Object> notKeptUp(SavePlan plan, List<SaveNode> nodes, List<Relation> ends, List<Relation> otherEnds) {
        Set<Object> keys = new HashSet<>();
        for (SaveNode node : nodes) {
            for (Relation end : ends) {
                Edge edge = node.edge(end);
                if (edge == null) {
                    continue;
                }
                for (SaveNode target : SaveNode.targetsOf(edge)) {
                    if (objectsFor(plan, target).anyMatch(object -> !isHeldBy(object, otherEnds, node))) {
                        keys.add(target.key());
                    }
                }
            }
        }
        return keys;
    }

    /** A Ref holds nothing itself, so the objects of its row that are in the graph answer for it. */
    private static Stream<SaveNode> objectsFor(SavePlan plan, SaveNode target) {
        if (target.subtype != null) {
            return Stream.of(target);
        }
        return plan.copiesOf(target.table, target.key()).stream().filter(SaveNode::speaks);
    }
}
