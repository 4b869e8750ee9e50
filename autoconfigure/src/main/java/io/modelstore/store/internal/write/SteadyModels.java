package io.modelstore.store.internal.write;

import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.TableSql;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Loaded objects that no iterator can edit between one model and the next, so that later models just link to them. One
 * that a whole batch has not met is dropped, which bounds the memory.
 */
@SuppressWarnings("IdentityHashMapUsage")
final class SteadyModels {

    private Map<Object, SaveNode> ofThisBatch = Map.of();
    private Map<Object, SaveNode> ofLastBatch = Map.of();

    /** Keeps the node if it was only linked to, and neither it nor anything that it holds can change. */
    void offer(SaveNode node) {
        if (!node.table.immutable || node.edits == null || node.deletedSince || node.writesAnything()) {
            return;
        }
        for (Edge edge : node.edges) {
            for (SaveNode target : SaveNode.targetsOf(edge)) {
                if (target.subtype != null && find(target.table, target.model()) == null) {
                    return;
                }
            }
        }
        // These would keep the earlier models alive.
        node.holder = null;
        node.heldBy = null;
        node.owner = null;
        keep(node);
    }

    @Nullable
    SaveNode find(TableSql table, Object model) {
        if (ofThisBatch.isEmpty() && ofLastBatch.isEmpty()) {
            return null;
        }
        SaveNode node = ofThisBatch.isEmpty() ? null : ofThisBatch.get(model);
        if (node == null && !ofLastBatch.isEmpty()) {
            node = ofLastBatch.get(model);
            if (node != null) {
                keep(node);
            }
        }
        return node != null && node.table.equals(table) ? node : null;
    }

    private void keep(SaveNode node) {
        if (ofThisBatch.isEmpty()) {
            ofThisBatch = new IdentityHashMap<>();
        }
        ofThisBatch.put(node.model(), node);
    }

    /** Follows the end of a batch. */
    void age() {
        ofLastBatch = ofThisBatch;
        ofThisBatch = Map.of();
    }

    void clear() {
        ofLastBatch = Map.of();
        ofThisBatch = Map.of();
    }
}
