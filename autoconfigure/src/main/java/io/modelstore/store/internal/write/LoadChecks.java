package io.modelstore.store.internal.write;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import java.util.Arrays;

/**
 * Picks the written rows that have to be read back. Where a save links to stored rows that its objects do not show as
 * they are, it can close a cycle of records, lengthen a chain past the limit, or point to a row of another subtype.
 */
final class LoadChecks {

    private LoadChecks() {}

    static void request(SaveScope scope, SavePlan plan) {
        if (!plan.graph.mayHoldUnloadableRows) {
            return;
        }
        for (SaveNode other : plan.others) {
            if (other.table.rigidlyRecursive) {
                scope.requireLoadable(plan.graph, other);
            }
        }
        boolean showsAll = plan.graph.twoWays.isEmpty();
        for (SaveNode node : plan.nodes) {
            showsAll = showsAll && (!node.table.rigidlyRecursive || showsItsRow(plan, node));
        }
        for (SaveNode node : plan.nodes) {
            boolean mayCloseCycle = !showsAll && node.table.rigidlyRecursive;
            if (node.writesAnything() && (mayCloseCycle || linksBlindly(node))) {
                scope.requireLoadable(plan.graph, node);
            }
        }
    }

    private static boolean showsItsRow(SavePlan plan, SaveNode node) {
        return node.writesRow
                && node.edits == null
                && Arrays.stream(node.edges)
                        .flatMap(edge -> SaveNode.targetsOf(edge).stream())
                        .allMatch(target -> target.walk == plan.root.walk || !target.table.rigidlyRecursive);
    }

    private static boolean linksBlindly(SaveNode node) {
        for (Edge edge : node.edges) {
            Relation relation = edge.relation;
            boolean narrowed = !relation.target().type().hasRawClass(relation.elementType());
            boolean chained = node.table.recursive && !node.isTwoWay(edge);
            if ((narrowed || chained) && !relation.is(Relation.Trait.LAZY)) {
                for (SaveNode target : SaveNode.targetsOf(edge)) {
                    boolean mayBeOtherSubtype = narrowed && !target.writesRow;
                    boolean mayLeadFurther = !narrowed && !target.speaks() && target.table.recursive;
                    if (mayBeOtherSubtype || mayLeadFurther) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
