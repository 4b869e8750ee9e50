package io.modelstore.store.internal.load;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.LinkSql;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks one statement for what belongs to many nodes, and finds the node behind each index that it gives. Integer ids that
 * lie close together are asked for as a range, since stepping to the next row costs a fraction of a search.
 */
final class NodeLookup {

    /** Below this, working out the range costs more than it saves. */
    private static final int FEWEST_FOR_A_RANGE = 16;

    /** Either those of a range, or an array of keys. */
    final Object[] arguments;

    private final @Nullable Node[] nodes;

    private NodeLookup(@Nullable Node[] nodes, Object... arguments) {
        this.nodes = nodes;
        this.arguments = arguments;
    }

    /** The nodes must be of one table. */
    static NodeLookup of(List<Node> nodes) {
        NodeLookup range = asRange(nodes);
        return range != null ? range : asList(nodes);
    }

    /** The same, for a statement that reads the links of these holders. */
    static NodeLookup ofHolders(List<Node> holders, LinkSql links) {
        boolean takesRange = links.joinsRanges || links.readsAlone(holders.size());
        return takesRange ? of(holders) : asList(holders);
    }

    private static NodeLookup asList(List<Node> nodes) {
        List<Object> keys = new ArrayList<>(nodes.size());
        nodes.forEach(node -> keys.add(node.key()));
        return new NodeLookup(
                nodes.toArray(new Node[0]), nodes.get(0).table.keys.argument(keys));
    }

    /** Null unless the keys are distinct integers that fill at least half of their range. */
    private static @Nullable NodeLookup asRange(List<Node> nodes) {
        if (nodes.size() < FEWEST_FOR_A_RANGE || !nodes.get(0).table.reader.hasRowIdKey()) {
            return null;
        }
        long first = Long.MAX_VALUE;
        long last = Long.MIN_VALUE;
        for (Node node : nodes) {
            if (!(node.key instanceof Long id)) {
                return null;
            }
            first = Math.min(first, id);
            last = Math.max(last, id);
        }
        if (Long.compareUnsigned(last - first, 2L * nodes.size()) >= 0) {
            return null;
        }
        @Nullable Node[] byOffset = new Node[(int) (last - first) + 1];
        for (Node node : nodes) {
            int offset = (int) ((Long) node.key() - first);
            if (byOffset[offset] != null) {
                return null;
            }
            byOffset[offset] = node;
        }
        return new NodeLookup(byOffset, nodes.get(0).table.keys.rangeArguments(first, last));
    }

    String selectRows(TableSql table) {
        return isRange() ? table.selectByRange : table.selectByKeys;
    }

    String selectLinks(LinkSql links) {
        return isRange() ? links.loadByRange : links.loadByKeys;
    }

    String selectLinksAlone(LinkSql links) {
        return isRange() ? links.loadAloneByRange : links.loadAloneByKeys;
    }

    private boolean isRange() {
        return arguments.length > 1;
    }

    /** Null for a row within the range that was not asked for. */
    @Nullable
    Node node(int index) {
        return nodes[index];
    }

    /** The edge that a link belongs to. A link that comes without its target's row has the complement of the index. */
    @Nullable
    Edge edge(int linkIndex, Relation relation) {
        int index = linkIndex < 0 ? ~linkIndex : linkIndex;
        Node holder = nodes[index];
        if (holder == null) {
            return null;
        }
        return holder.edge(relation);
    }
}
