package io.modelstore.store.internal.graph;

import io.modelstore.mapping.internal.bean.Property;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** Finds an order in which models that lead to each other can be built, and the properties that must be set later. */
final class Cycle {

    private record Visit(Node node, Iterator<Node> needs) {}

    private final List<Node> members;
    private final Predicate<Property> isNeededToBuild;
    private final Set<Node> ordered = new LinkedHashSet<>();
    private final List<Visit> path = new ArrayList<>();
    private final Set<Node> entered = new HashSet<>();

    private Cycle(List<Node> members, Predicate<Property> isNeededToBuild) {
        this.members = members;
        this.isNeededToBuild = isNeededToBuild;
    }

    /** Marks the late edges too. The members are the only open nodes that they lead to. */
    static List<Node> inBuildOrder(List<Node> members, Function<String, DataAccessException> failure) {
        // A constructor may insist on its arguments, so it gets them wherever that is possible.
        Cycle cycle = new Cycle(members, property -> property.isCreatorArgument() || !property.canBeSetLater());
        if (!cycle.sort()) {
            cycle = new Cycle(members, property -> !property.canBeSetLater());
            if (!cycle.sort()) {
                throw failure.apply("the models form a cycle that cannot be built, since none of these properties can"
                        + " be set afterwards: " + Chains.describe(cycle.loop())
                        + ". Break it with a Ref, or make one of"
                        + " the models a mutable class");
            }
        }
        cycle.markLateEdges();
        return List.copyOf(cycle.ordered);
    }

    /** False if the needs form a loop, which the path then ends with. */
    private boolean sort() {
        for (Node start : members) {
            if (entered.add(start)) {
                path.add(visit(start));
            }
            while (!path.isEmpty()) {
                Visit current = path.get(path.size() - 1);
                if (!current.needs.hasNext()) {
                    ordered.add(path.remove(path.size() - 1).node);
                    continue;
                }
                Node needed = current.needs.next();
                if (!ordered.contains(needed)) {
                    path.add(visit(needed));
                    if (!entered.add(needed)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    private Visit visit(Node node) {
        List<Node> needs = new ArrayList<>(0);
        for (Edge edge : node.edges) {
            if (isNeededToBuild.test(node.slotOf(edge).property())) {
                edge.targets.stream().filter(Cycle::isMember).forEach(needs::add);
            }
        }
        return new Visit(node, needs.iterator());
    }

    private List<Node> loop() {
        List<Node> nodes = path.stream().map(Visit::node).toList();
        return nodes.subList(nodes.indexOf(nodes.get(nodes.size() - 1)), nodes.size());
    }

    private void markLateEdges() {
        for (Node node : members) {
            for (Edge edge : node.edges) {
                edge.late = !isNeededToBuild.test(node.slotOf(edge).property())
                        && edge.targets.stream().anyMatch(Cycle::isMember);
            }
        }
    }

    private static boolean isMember(@Nullable Node node) {
        return node != null && node.state == Node.State.OPEN;
    }
}
