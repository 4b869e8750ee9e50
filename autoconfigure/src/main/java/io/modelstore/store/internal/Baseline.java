package io.modelstore.store.internal;

import io.modelstore.mapping.internal.Layout;
import io.modelstore.mapping.internal.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an object held when it was loaded, or last saved. It has stored values only, and so keeps no model alive. */
final class Baseline {

    /** Tells the baselines that one save has made whether it still stands. */
    static final class Outcome {
        volatile boolean committed;
        volatile boolean rolledBack;
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Elements(@Nullable Object[] keys, List<@Nullable Object> mapKeys) {}

    private static final @Nullable Elements[] NO_ELEMENTS = {};

    /** For an object that cannot change, it is enough to know where it came from. */
    static final Baseline LOADED_IMMUTABLE = new Baseline(Node.NOTHING, NO_ELEMENTS, null);

    private final @Nullable Object[] row;

    /** By edge, for collections. */
    private final @Nullable Elements[] elements;

    /** Null if it was loaded. */
    private final @Nullable Outcome save;

    private @Nullable Baseline previous;
    private boolean everLoaded;

    private Baseline(@Nullable Object[] row, @Nullable Elements[] elements, @Nullable Outcome save) {
        this.row = row;
        this.elements = elements;
        this.save = save;
        this.everLoaded = save == null;
    }

    /** It may keep the row. */
    static Baseline loaded(TableSql table, @Nullable Object[] row, Edge[] edges) {
        return new Baseline(small(table, row), elementsOf(edges), null);
    }

    /** The state that a save leaves an object in. Should the save be rolled back, the one before it counts again. */
    static Baseline saved(SaveNode node, @Nullable Baseline before, Outcome save) {
        Baseline baseline = node.table.immutable
                ? new Baseline(Node.NOTHING, NO_ELEMENTS, save)
                : new Baseline(small(node.table, RowEncoder.asHeld(node)), elementsOf(node.edges), save);
        if (before != null) {
            baseline.everLoaded = before.everLoaded;
            baseline.previous = save.equals(before.save) ? before.previous : before;
            if (before.save != null && before.save.committed) {
                before.previous = null;
            }
        }
        return baseline;
    }

    private static @Nullable Object[] small(TableSql table, @Nullable Object[] row) {
        @Nullable Object[] kept = row;
        for (int i = table.entity.id().width(); i < row.length; i++) {
            Object stored = row[i];
            if (stored != null && LargeValue.isNeededFor(stored) && !table.isReference(i)) {
                kept = kept.clone();
                kept[i] = new LargeValue(stored, table.entity.columns().get(i).codec());
            }
        }
        return kept;
    }

    private static @Nullable Elements[] elementsOf(Edge[] edges) {
        @Nullable Elements[] all = edges.length == 0 ? NO_ELEMENTS : new Elements[edges.length];
        for (int i = 0; i < edges.length; i++) {
            if (edges[i].relation.isMany()) {
                @Nullable Object[] keys = new Object[edges[i].targets.size()];
                Arrays.setAll(keys, edges[i]::targetKey);
                all[i] = new Elements(keys, edges[i].mapKeys);
            }
        }
        return all;
    }

    /** This baseline or, after a rollback, an earlier one or none. */
    @Nullable
    Baseline standing() {
        Baseline baseline = this;
        while (baseline != null && baseline.save != null && baseline.save.rolledBack) {
            baseline = baseline.previous;
        }
        return baseline;
    }

    /** False for an object that the store has only saved. */
    boolean wasLoaded() {
        return everLoaded;
    }

    private boolean isImmutable() {
        return row.length == 0;
    }

    /** False if the object has been given another id, and so is another model. */
    boolean isFor(SaveNode node) {
        return isImmutable() || Objects.equals(node.table.entity.id().gather(row, 0), node.key);
    }

    /** Whether a value or a one-way reference has been edited. */
    boolean isRowEdited(SaveNode node) {
        if (isImmutable()) {
            return false;
        }
        Slot[] slots = node.variant().slots();
        for (int i = 0; i < slots.length; i++) {
            if (slots[i].codec() != null && !isSameValue(node, i)) {
                return true;
            }
        }
        for (Edge edge : node.edges) {
            if (!edge.relation.isMany() && !node.isTwoWay(edge) && isEdited(node, edge)) {
                return true;
            }
        }
        return false;
    }

    private boolean isSameValue(SaveNode node, int index) {
        Slot slot = node.variant().slots()[index];
        Object before = row[slot.column()];
        Object now = node.row[slot.column()];
        if (before instanceof LargeValue large) {
            return large.isSameAs(now) || (large.text() != null && readsAs(node, index, large.text()));
        }
        return RowReader.same(before, now) || readsAs(node, index, before);
    }

    /** The file may spell a value otherwise than a save would, as when another program wrote it. */
    private static boolean readsAs(SaveNode node, int index, @Nullable Object stored) {
        Object now = node.values[index];
        return now == Layout.Missing.VALUE
                || node.variant().isSameValue(node.variant().slots()[index].decode(stored), now);
    }

    /** Whether a property holds other models than it did, or a list holds them in another order. */
    boolean isEdited(SaveNode node, Edge edge) {
        if (isImmutable()) {
            return false;
        }
        List<Link> before = links(node, edge);
        List<Link> now = edge.links();
        if (before.equals(now)) {
            return false;
        }
        // A setter may have copied a set or map into one with an order of its own.
        boolean unordered = edge.relation.container().isSet() || edge.relation.mapKey() != null;
        return !unordered || !Set.copyOf(before).equals(Set.copyOf(now));
    }

    /** Whether any property holds other models than it did. */
    boolean hasEditedEdge(SaveNode node) {
        return Arrays.stream(node.edges).anyMatch(edge -> isEdited(node, edge));
    }

    /** Whether a collection has become null, or has stopped being null. */
    boolean isNullnessEdited(SaveNode node, Edge edge) {
        int column = edge.relation.column();
        return column >= 0 && edge.targets.isEmpty() && (row[column] == null) != (node.row[column] == null);
    }

    /** What a property held. */
    List<Link> links(SaveNode node, Edge edge) {
        if (isImmutable()) {
            return edge.links();
        }
        Elements before = elements[Arrays.asList(node.edges).indexOf(edge)];
        if (before == null) {
            Object key = edge.relation.target().id().gather(row, edge.relation.column());
            return key == null ? List.of() : List.of(new Link(key, null));
        }
        List<Link> links = new ArrayList<>(before.keys.length);
        for (int i = 0; i < before.keys.length; i++) {
            links.add(new Link(before.keys[i], before.mapKeys.isEmpty() ? null : before.mapKeys.get(i)));
        }
        return links;
    }
}
