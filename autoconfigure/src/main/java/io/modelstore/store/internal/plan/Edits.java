package io.modelstore.store.internal.plan;

import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.LargeValue;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.RowReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells what the caller has edited in an object since it came from the store. */
public final class Edits {

    private final SaveNode node;
    private final Baseline baseline;

    public Edits(SaveNode node, Baseline baseline) {
        this.node = node;
        this.baseline = baseline;
    }

    /** False for an object that the store has only saved. */
    public boolean wasLoaded() {
        return baseline.wasLoaded();
    }

    /** Whether a value or a one-way reference has been edited. */
    boolean isRowEdited() {
        if (baseline.isImmutable()) {
            return false;
        }
        PropertyMapping[] slots = node.subtype().slots();
        for (int i = 0; i < slots.length; i++) {
            if (slots[i].isEncoded() && !isSameValue(i)) {
                return true;
            }
            if (slots[i].isEmbedded()
                    && node.subtype().holdsEmbedded(i, baseline.row)
                            != node.subtype().holdsEmbedded(i, node.row)) {
                return true;
            }
        }
        for (Edge edge : node.edges) {
            if (edge.relation.writesForeignKey() && !node.isTwoWay(edge) && isEdited(edge)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the value in this slot has been edited. */
    public boolean isValueEdited(int index) {
        return !baseline.isImmutable() && !isSameValue(index);
    }

    private boolean isSameValue(int index) {
        PropertyMapping slot = node.subtype().slots()[index];
        Object before = baseline.row[slot.column()];
        Object now = node.row[slot.column()];
        if (before instanceof LargeValue large) {
            return large.isSameAs(now) || (large.text() != null && readsAs(index, large.text()));
        }
        return RowReader.same(before, now) || readsAs(index, before);
    }

    /** The file may spell a value otherwise than a save would, as when another program wrote it. */
    private boolean readsAs(int index, @Nullable Object stored) {
        Object now = node.values[index];
        return now == ObjectAccessor.Missing.VALUE
                || node.subtype().isSameValue(node.subtype().slots()[index].decode(stored), now);
    }

    /** Whether a property holds other models than it did, or a list holds them in another order. */
    public boolean isEdited(Edge edge) {
        if (baseline.isImmutable()) {
            return false;
        }
        List<Link> before = linksBefore(edge);
        List<Link> now = edge.links();
        if (before.equals(now)) {
            return false;
        }
        // A setter may have copied a set or map into one with an order of its own.
        boolean unordered = edge.relation.container().isSet() || edge.relation.mapKey() != null;
        return !unordered || !Set.copyOf(before).equals(Set.copyOf(now));
    }

    /** Whether any property holds other models than it did. */
    public boolean hasEditedEdge() {
        return Arrays.stream(node.edges).anyMatch(edge -> isEdited(edge));
    }

    /** Whether a collection has become null, or has stopped being null. */
    boolean isNullnessEdited(Edge edge) {
        int column = edge.relation.column();
        return column >= 0 && edge.targets.isEmpty() && (baseline.row[column] == null) != (node.row[column] == null);
    }

    /** What a property held. */
    public List<Link> linksBefore(Edge edge) {
        if (baseline.isImmutable()) {
            return edge.links();
        }
        Baseline.Elements before = baseline.elements[Arrays.asList(node.edges).indexOf(edge)];
        if (before == null) {
            Object key = edge.relation.target().id().gather(baseline.row, edge.relation.column());
            return key == null ? List.of() : List.of(new Link(key, null));
        }
        List<Link> links = new ArrayList<>(before.keys().length);
        for (int i = 0; i < before.keys().length; i++) {
            links.add(new Link(before.keys()[i], before.mapKey(i)));
        }
        return links;
    }
}
