package io.modelstore.store.internal.load;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order in which to build the rows of a table whose models hold others of it: each after those that it leads to. */
final class ChainOrder {

    /** It is found by recursion, for which the stack may be small. */
    private static final int LONGEST = 500;

    /** The places of the rows. */
    final int[] places;

    /** The number of models in the longest chain. */
    int longest;

    private final List<Targets> references;
    private final int[] lengths;
    private int ordered;

    private ChainOrder(int rows, List<Targets> references) {
        this.places = new int[rows];
        this.lengths = new int[rows];
        this.references = references;
    }

    /** Takes the table's references to itself. Null if they form a cycle, or a very long chain. */
    static @Nullable ChainOrder of(int rows, List<Targets> references) {
        ChainOrder order = new ChainOrder(rows, references);
        for (int place = 0; place < rows; place++) {
            if (!order.add(place, 1)) {
                return null;
            }
        }
        return order;
    }

    private boolean add(int place, int depth) {
        if (lengths[place] > 0) {
            return true;
        }
        int below = 0;
        for (Targets reference : references) {
            int target = reference.placeOf(place);
            if (target == Targets.NULL) {
                continue;
            }
            if (depth == LONGEST || !add(target, depth + 1)) {
                return false;
            }
            below = Math.max(below, lengths[target]);
        }
        lengths[place] = below + 1;
        longest = Math.max(longest, below + 1);
        places[ordered++] = place;
        return true;
    }
}
