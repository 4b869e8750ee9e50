package io.modelstore.store.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Words a chain of models for a message. */
final class Chains {

    private static final int ENDS_SHOWN = 4;

    private Chains() {}

    /** The longest chain that starts at a node which has been walked, up to the first cycle. */
    static List<Node> deepestFrom(Node root) {
        List<Node> chain = new ArrayList<>();
        for (Node node = root; node != null; node = nextDeepest(node)) {
            chain.add(node);
        }
        return chain;
    }

    private static @Nullable Node nextDeepest(Node node) {
        return Arrays.stream(node.edges)
                .flatMap(edge -> edge.targets.stream())
                .filter(target -> target != null && target.depth == node.depth - 1 && target.depth > 0)
                .findFirst()
                .orElse(null);
    }

    /** Each model with the property that holds the next, and without the middle of a long chain. */
    static String describe(List<Node> chain) {
        StringJoiner text = new StringJoiner(" -> ");
        int last = chain.size() - 1;
        for (int i = 0; i < last; i++) {
            if (i < ENDS_SHOWN || i >= last - ENDS_SHOWN) {
                text.add(chain.get(i) + " ." + propertyHolding(chain.get(i), chain.get(i + 1)));
            } else if (i == ENDS_SHOWN) {
                text.add("…");
            }
        }
        return text.add(chain.get(last).toString()).toString();
    }

    private static String propertyHolding(Node holder, Node target) {
        return Arrays.stream(holder.edges)
                .filter(edge -> edge.targets.contains(target))
                .map(edge -> holder.slotOf(edge).path())
                .findFirst()
                .orElseThrow();
    }
}
