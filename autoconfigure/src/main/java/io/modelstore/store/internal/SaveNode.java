package io.modelstore.store.internal;

import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One model of a graph that is being saved, or a row that such a save links to or touches. */
final class SaveNode extends Node {

    /** Java values, by slot. */
    @Nullable
    Object[] values = NOTHING;

    /** The model through which the save first came to it, and by which property. */
    @Nullable
    SaveNode holder;

    @Nullable
    Edge heldBy;

    /** The model that has it in an {@code @Owned} property. */
    @Nullable
    SaveNode owner;

    /** Tells which of the models passed to the save led to it. */
    int walk;

    /** Set if the store knows the object. */
    KnownModels.@Nullable Entry entry;

    /** What has changed since the object came from the store; null if it counts as built by the caller. */
    @Nullable
    Edits edits;

    boolean hasGeneratedId;

    /** Whether it came from the store, and its row has been deleted since. */
    boolean deletedSince;

    /** Whether it is the model passed to the save, or owned by that. */
    boolean forced;

    /** Whether it only names a row by its id. */
    boolean stub;

    /** Whether its whole row is written. */
    boolean writesRow;

    /** Whether the caller changed whom it holds or who holds it, which raises its version. */
    boolean relinked;

    /** The link tables to write, each with the elements it is to have. */
    Map<Relation, List<Link>> links = Map.of();

    /** The columns to set, by index, if the row is not written whole. */
    Map<Integer, @Nullable Object> patch = Map.of();

    /** Whether it has been put into a batch. */
    boolean queued;

    /** The round in which the row is written, if tables point at each other. */
    int round;

    /** The node that writes this row, if another object has the same id. */
    @Nullable
    SaveNode writtenBy;

    /** The values that the save filled in, by slot. */
    @Nullable
    Map<Integer, @Nullable Object> changes;

    /** What the save gives back for the model. */
    @Nullable
    Object result;

    SaveNode(TableSql table) {
        super(table);
    }

    /** A row that the save has no object to write for. */
    static SaveNode linkTo(TableSql table, Object key) {
        SaveNode node = new SaveNode(table);
        node.key = key;
        node.state = State.DONE;
        return node;
    }

    static List<SaveNode> targetsOf(Edge edge) {
        List<SaveNode> targets = new ArrayList<>(edge.targets.size());
        for (Node target : edge.targets) {
            if (target != null) {
                targets.add((SaveNode) target);
            }
        }
        return targets;
    }

    /** Whether its properties say anything of what the caller wants. */
    boolean speaks() {
        return variant != null && !stub;
    }

    boolean writesAnything() {
        return writesRow || !patch.isEmpty() || !links.isEmpty() || relinked;
    }

    boolean isTwoWay(Edge edge) {
        return table.entity.twoWayOf(edge.relation) != null;
    }

    RowId rowId() {
        return table.rowId(key());
    }

    /** Its model and the property that holds it, for a warning. */
    String place() {
        return holder == null || heldBy == null
                ? table.entity.name()
                : holder.table.entity.name() + "." + holder.slotOf(heldBy).path();
    }

    void setColumn(int column, @Nullable Object stored) {
        if (writesRow) {
            row[column] = stored;
            return;
        }
        if (patch.isEmpty()) {
            patch = new TreeMap<>();
        }
        patch.put(column, stored);
    }

    /** Has a single reference point to the row with this key. */
    void setReference(Relation relation, @Nullable Object target) {
        @Nullable Object[] parts = relation.target().id().arguments(target);
        for (int i = 0; i < parts.length; i++) {
            setColumn(relation.column() + i, parts[i]);
        }
    }

    // A relation is a record, whose hash code would be worked out for each lookup.
    @SuppressWarnings("IdentityHashMapUsage")
    void setLinks(Relation relation, List<Link> elements) {
        if (links.isEmpty()) {
            links = new IdentityHashMap<>(2);
        }
        links.put(relation, elements);
    }

    void change(int slot, @Nullable Object value) {
        if (changes == null) {
            changes = new HashMap<>();
        }
        changes.put(slot, value);
        values[slot] = value;
    }

    @Nullable
    Object resultOrModel() {
        return result != null ? result : model;
    }
}
