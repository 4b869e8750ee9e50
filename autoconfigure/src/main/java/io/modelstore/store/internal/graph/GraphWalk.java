package io.modelstore.store.internal.graph;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/**
 * Visits each node of a graph once, targets before holders, and the members of a cycle together. This is Tarjan's
 * algorithm for strongly connected components, with a stack of its own so that depth cannot overflow.
 */
@SuppressWarnings("ReferenceEquality")
public final class GraphWalk {

    /** A getter that answers with a new object each time would otherwise lead on for ever. */
    private static final int LONGEST_PATH = 1_000_000;

    /** What is done with the nodes. */
    public interface Visitor {

        /** Gives a node its edges. */
        void expand(Node node);

        /** Follows once the node's targets are finished, except those of its late edges. */
        void finish(Node node);

        /** Follows once all members of a cycle are finished. */
        default void closeCycle(List<Node> members) {}

        DataAccessException failure(String reason);
    }

    private final int maxDepth;
    private final Visitor visitor;
    private final List<Node> path = new ArrayList<>();
    private final List<Node> unfinished = new ArrayList<>();
    private int nextNumber;

    public GraphWalk(int maxDepth, Visitor visitor) {
        this.maxDepth = maxDepth;
        this.visitor = visitor;
    }

    public void walk(Node root) {
        nextNumber = 0;
        if (root.state == Node.State.NEW) {
            open(root);
        }
        while (!path.isEmpty()) {
            step(path.get(path.size() - 1));
        }
        if (root.depth > maxDepth) {
            throw tooDeep(Chains.deepestFrom(root));
        }
    }

    private DataAccessException tooDeep(List<Node> chain) {
        return visitor.failure("the models nest deeper than " + maxDepth + ": " + Chains.describe(chain)
                + ". Use a Ref for long chains, or raise modelstore.max-depth");
    }

    private void open(Node node) {
        node.state = Node.State.OPEN;
        node.depth = 1;
        node.number = nextNumber++;
        node.lowest = Integer.MAX_VALUE;
        path.add(node);
        unfinished.add(node);
        if (path.size() > LONGEST_PATH && path.size() > maxDepth) {
            throw tooDeep(path);
        }
        visitor.expand(node);
    }

    private void step(Node node) {
        for (; node.edgeCursor < node.edges.length; node.edgeCursor++, node.targetCursor = 0) {
            List<@Nullable Node> targets = node.edges[node.edgeCursor].targets;
            for (; node.targetCursor < targets.size(); node.targetCursor++) {
                Node target = targets.get(node.targetCursor);
                if (target == null) {
                    continue;
                }
                if (target.state == Node.State.NEW) {
                    open(target);
                    return;
                }
                if (target.state == Node.State.OPEN) {
                    node.lowest = Math.min(node.lowest, Math.min(target.number, target.lowest));
                } else {
                    node.depth = Math.max(node.depth, target.depth + 1);
                }
            }
        }
        path.remove(path.size() - 1);
        if (node.lowest > node.number) {
            unfinished.remove(unfinished.size() - 1);
            node.state = Node.State.DONE;
            visitor.finish(node);
        } else if (node.lowest == node.number) {
            finishCycle(node);
        }
    }

    private void finishCycle(Node first) {
        List<Node> tail = unfinished.subList(unfinished.lastIndexOf(first), unfinished.size());
        List<Node> members = Cycle.inBuildOrder(tail, visitor::failure);
        tail.clear();
        int depth = members.stream().mapToInt(member -> member.depth).max().orElseThrow();
        for (Node member : members) {
            member.depth = depth;
            member.state = Node.State.DONE;
            visitor.finish(member);
        }
        visitor.closeCycle(members);
    }
}
