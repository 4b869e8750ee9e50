package io.modelstore.store.internal;

import io.modelstore.mapping.internal.Relation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.dao.DataAccessException;

/** Visits each node of a graph once, targets before holders. It keeps its own stack, so depth cannot overflow. */
final class DepthFirst {

    private static final int PATH_ENDS_SHOWN = 4;

    private final int maxDepth;
    private final Consumer<Node> expand;
    private final Consumer<Node> finish;
    private final Function<String, DataAccessException> failure;
    private final List<Node> stack = new ArrayList<>();
    private final Deque<Node> parents = new ArrayDeque<>();

    /** Expand gives a node its edges; finish follows once its targets, except those it points back to, are finished. */
    DepthFirst(
            int maxDepth, Consumer<Node> expand, Consumer<Node> finish, Function<String, DataAccessException> failure) {
        this.maxDepth = maxDepth;
        this.expand = expand;
        this.finish = finish;
        this.failure = failure;
    }

    void walk(Node root) {
        for (Node start = root; start != null; start = parents.poll()) {
            if (start.state == Node.State.NEW) {
                open(start);
            }
            while (!stack.isEmpty()) {
                step(stack.get(stack.size() - 1));
            }
        }
    }

    private void open(Node node) {
        node.state = Node.State.OPEN;
        node.depth = 1;
        stack.add(node);
        expand.accept(node);
    }

    private void step(Node node) {
        for (; node.edgeCursor < node.edges.length; node.edgeCursor++, node.targetCursor = 0) {
            Edge edge = node.edges[node.edgeCursor];
            for (; node.targetCursor < edge.targets.size(); node.targetCursor++) {
                Node target = edge.targets.get(node.targetCursor);
                if (target == null) {
                    continue;
                }
                if (edge.relation.is(Relation.Trait.BACK)) {
                    parents.add(target);
                } else if (target.state == Node.State.OPEN) {
                    throw failure.apply("the models form a cycle: " + path(target) + ". Break it with a Ref, or mark"
                            + " it with @JsonManagedReference and @JsonBackReference");
                } else if (stack.size() + Math.max(target.depth, target.state == Node.State.NEW ? 1 : 0) > maxDepth) {
                    throw failure.apply("the models nest deeper than " + maxDepth + ": " + path(target)
                            + ". Use a Ref for long chains, or raise modelstore.max-depth");
                } else if (target.state == Node.State.NEW) {
                    open(target);
                    return;
                } else {
                    node.depth = Math.max(node.depth, target.depth + 1);
                }
            }
        }
        stack.remove(stack.size() - 1);
        node.state = Node.State.DONE;
        finish.accept(node);
    }

    private String path(Node last) {
        StringJoiner path = new StringJoiner(" -> ");
        for (int i = 0; i < stack.size(); i++) {
            Node node = stack.get(i);
            if (i < PATH_ENDS_SHOWN || i >= stack.size() - PATH_ENDS_SHOWN) {
                path.add(node + " ."
                        + node.variant()
                                .slots()[node.edges[node.edgeCursor].slot]
                                .path());
            } else if (i == PATH_ENDS_SHOWN) {
                path.add("…");
            }
        }
        return path.add(last.toString()).toString();
    }
}
