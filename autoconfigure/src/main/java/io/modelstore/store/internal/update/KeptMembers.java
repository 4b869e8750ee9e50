package io.modelstore.store.internal.update;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.convert.UnknownMembers;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Keeps the members of stored JSON that its class does not know, when an update replaces that JSON. */
final class KeptMembers {

    private final Session session;
    private final TableGraph graph;
    /** The new JSON with those members, by key and column. Few rows have any. */
    private final Map<Object, Map<Integer, @Nullable Object>> merged = new HashMap<>();

    private final Set<Object> updated = new LinkedHashSet<>();

    KeptMembers(Session session, TableGraph graph) {
        this.session = session;
        this.graph = graph;
    }

    /** Looks through the JSON that is about to be replaced in the rows of one class. */
    void collect(Assignments assignments, BoundSql selected) {
        for (PropertyMapping slot : assignments.subtype.slots()) {
            if (graph.root.openJsonSlots.contains(slot)
                    && assignments.columns.get(slot.column()) instanceof String replacement) {
                collect(assignments.subtype, slot, replacement, selected);
            }
        }
    }

    private void collect(SubtypeMapping subtype, PropertyMapping slot, String replacement, BoundSql selected) {
        TableSql table = graph.root;
        RowParts parts = new RowParts(table, List.of(slot.column()));
        BoundSql select = selected.wrap("SELECT " + parts.sql() + " FROM " + table.name + " WHERE ", "");
        session.forEachRow(select.sql(), select.arguments().toArray(), result -> {
            @Nullable Object[] row = parts.read(result);
            if (parts.subtypeOf(row).equals(subtype) && row[slot.column()] instanceof String stored) {
                String kept = UnknownMembers.carryOver(
                        graph.models, slot.property(), stored, replacement, () -> reportDoubt(slot));
                if (!kept.equals(replacement)) {
                    merged.computeIfAbsent(parts.keyOf(row), first -> new TreeMap<>())
                            .put(slot.column(), kept);
                }
            }
        });
    }

    private void reportDoubt(PropertyMapping slot) {
        String property = graph.root.entity.name() + "." + slot.path();
        graph.models
                .warnings()
                .report(
                        "unknown members " + property,
                        property + " has elements with stored members that their class does not know, and the update"
                                + " drops those. To keep them, give the elements an id.");
    }

    /** A condition on the time may match other rows in the update than a moment before. */
    void noteUpdated(Object key) {
        if (merged.containsKey(key)) {
            updated.add(key);
        }
    }

    void writeBack() {
        updated.forEach(key -> graph.root.update(session, key, requireNonNull(merged.get(key))));
    }
}
