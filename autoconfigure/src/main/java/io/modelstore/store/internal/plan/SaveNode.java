package io.modelstore.store.internal.plan;

import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One model of a graph that is being saved, or a row that such a save links to or touches. */
public final class SaveNode extends Node {

    /** Java values, by slot. */
    public @Nullable Object[] values = NOTHING;

    /** The model through which the save first came to it, and by which property. */
    public @Nullable SaveNode holder;

    public @Nullable Edge heldBy;

    /** The model that has it in an {@code @Owned} property. */
    public @Nullable SaveNode owner;

    /** Tells which of the models passed to the save led to it. */
    public int walk;

    /** Set if the store knows the object. */
    public KnownModels.@Nullable Entry entry;

    /** What has changed since the object came from the store; null if it counts as built by the caller. */
    public @Nullable Edits edits;

    public boolean hasGeneratedId;

    /** Whether the caller has asked for an insert, and the table was seen to lack the id. */
    public boolean isInserted;

    /** Whether it came from the store, and its row has been deleted since. */
    public boolean deletedSince;

    /** Whether it is the model passed to the save, or owned by that. */
    public boolean forced;

    /** Whether it only names a row by its id. */
    boolean stub;

    /** Whether its whole row is written. */
    public boolean writesRow;

    /** Its row in the file, or an empty array if there is none. Null unless that has been read ahead. */
    public @Nullable Object @Nullable [] storedRow;

    /** Whether the caller changed whom it holds or who holds it, which raises its version. */
    public boolean relinked;

    /** The link tables to write, each with the elements it is to have. */
    public Map<Relation, List<Link>> links = Map.of();

    /** For a record that the caller built around collections from the store: what has changed in each of those. */
    public Map<Edge, Edits> collectionEdits = Map.of();

    /** What had changed in a model that is now inserted again. */
    @Nullable
    public Edits editsBeforePutBack;

    /** Single links to add and to remove, where the rest of a link table's rows are not looked at. */
    public List<LinkEdit> linkEdits = List.of();

    /** The columns to set, by index, if the row is not written whole. */
    public Map<Integer, @Nullable Object> patch = Map.of();

    /** Whether it has been put into a batch. */
    boolean queued;

    /** The round in which the row is written, if tables point at each other. */
    public int round;

    /** The node that writes this row, if another object has the same id. */
    public @Nullable SaveNode writtenBy;

    /** The values that the save filled in, by slot. */
    public @Nullable Map<Integer, @Nullable Object> changes;

    /** What the save gives back for the model. */
    public @Nullable Object result;

    public SaveNode(TableSql table) {
        super(table);
    }

    /** A row that the save has no object to write for. */
    public static SaveNode linkTo(TableSql table, Object key) {
        SaveNode node = new SaveNode(table);
        node.key = key;
        node.state = State.DONE;
        return node;
    }

    public static List<SaveNode> targetsOf(Edge edge) {
        List<SaveNode> targets = new ArrayList<>(edge.targets.size());
        for (Node target : edge.targets) {
            if (target != null) {
                targets.add((SaveNode) target);
            }
        }
        return targets;
    }

    /** Whether its properties say anything of what the caller wants. */
    public boolean speaks() {
        return subtype != null && !stub;
    }

    /** Whether its whole row is written, and is not known to be in the file already. */
    public boolean changesRow() {
        if (!writesRow || storedRow == null || storedRow.length == 0) {
            return writesRow;
        }
        for (int i = 0; i < row.length; i++) {
            if (!RowReader.same(storedRow[i], row[i])) {
                return true;
            }
        }
        return false;
    }

    public boolean writesAnything() {
        return writesRow || !patch.isEmpty() || !links.isEmpty() || !linkEdits.isEmpty() || relinked;
    }

    /** What has changed in one end of a two-way relation, or null if it counts as built by the caller. */
    public @Nullable Edits editsOf(@Nullable Edge edge) {
        if (edits != null || edge == null) {
            return edits;
        }
        return collectionEdits.get(edge);
    }

    /** What the object held when it was loaded or last saved, or null if the store does not know that. */
    public @Nullable Baseline baseline() {
        return entry == null ? null : entry.baseline.standing();
    }

    /** Whether it came from the store, and some property now holds other models than it did. */
    public boolean hasEditedEdge() {
        return edits != null && edits.hasEditedEdge();
    }

    /** Whether the property is null, or the object that it is part of is. */
    public boolean isNull(Edge edge) {
        Object value = values[edge.slot];
        return value == null || value == ObjectAccessor.Missing.VALUE;
    }

    /** Whether the save came to it by the other end of one of its two-way relations. */
    public boolean isReachedThrough(Relation end) {
        TwoWay twoWay = table.entity.twoWayOf(end);
        if (twoWay == null || holder == null || heldBy == null) {
            return false;
        }
        if (twoWay.memberEnd().equals(end)) {
            return twoWay.holderEnds().contains(heldBy.relation);
        }
        return twoWay.memberEnd().equals(heldBy.relation);
    }

    /** What the object holds through a relation, which is nothing if only other subtypes have that. */
    public List<Link> linksOf(Relation relation) {
        Edge edge = edge(relation);
        return edge == null ? List.of() : edge.links();
    }

    public boolean isTwoWay(Edge edge) {
        return table.entity.twoWayOf(edge.relation) != null;
    }

    public RowId rowId() {
        return table.rowId(key());
    }

    /** Its model and the property that holds it, for a warning. */
    public String place() {
        if (holder == null || heldBy == null) {
            return table.entity.name();
        }
        return holder.table.entity.name() + "." + holder.slotOf(heldBy).path();
    }

    public void setColumn(int column, @Nullable Object stored) {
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
    public void setReference(Relation relation, @Nullable Object target) {
        @Nullable Object[] parts = relation.target().id().arguments(target);
        for (int i = 0; i < parts.length; i++) {
            setColumn(relation.column() + i, parts[i]);
        }
    }

    // A relation is a record, whose hash code would be worked out for each lookup.
    @SuppressWarnings("IdentityHashMapUsage")
    public void setLinks(Relation relation, List<Link> elements) {
        if (links.isEmpty()) {
            links = new IdentityHashMap<>(2);
        }
        links.put(relation, elements);
    }

    public void change(int slot, @Nullable Object value) {
        if (changes == null) {
            changes = new HashMap<>();
        }
        changes.put(slot, value);
        values[slot] = value;
    }

    public @Nullable Object resultOrModel() {
        return result != null ? result : model;
    }
}
