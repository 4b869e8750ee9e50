package io.modelstore.store.internal.plan;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.schema.internal.convert.UnknownMembers;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.TableSql;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what a row holds and its class does not know, when the row is written whole: members inside its JSON, and the
 * columns and links that only other subtypes still have.
 */
public final class UnknownData {

    private final Models models;
    private final TableSql table;

    public UnknownData(Models models, TableSql table) {
        this.models = models;
        this.table = table;
    }

    /** Adds it to the rows of nodes that are about to be written. Most tables can hold none, and are not read. */
    public void keep(Session session, List<SaveNode> nodes) {
        if (table.openJsonSlots.isEmpty() && table.entity.typeColumn() < 0) {
            return;
        }
        List<SaveNode> written = nodes.stream()
                .filter(node -> node.writesRow && !node.hasGeneratedId)
                .toList();
        if (written.isEmpty()) {
            return;
        }
        List<Object> keys = written.stream().map(Node::key).toList();
        table.locks().lockRows(session, table, keys);
        session.forEachRow(table.selectByKeys, new Object[] {table.keys.argument(keys)}, result -> {
            SaveNode node = written.get(result.getInt(1));
            keep(node, table.reader.row(node.key(), new Object[node.row.length], session, result, 2));
        });
    }

    /** The same for one node, whose stored row is at hand. A row that becomes another subtype starts afresh. */
    void keep(SaveNode node, @Nullable Object[] stored) {
        int typeColumn = table.entity.typeColumn();
        if (typeColumn >= 0) {
            if (!node.subtype().name().equals(stored[typeColumn])) {
                return;
            }
            keepOtherSubtypesColumns(node, stored);
        }
        for (PropertyMapping slot : node.subtype().slots()) {
            if (table.openJsonSlots.contains(slot)
                    && stored[slot.column()] instanceof String before
                    && node.row[slot.column()] instanceof String now
                    && !before.equals(now)) {
                node.row[slot.column()] =
                        UnknownMembers.carryOver(models, slot.property(), before, now, () -> reportDoubt(node, slot));
            }
        }
    }

    private void keepOtherSubtypesColumns(SaveNode node, @Nullable Object[] stored) {
        BitSet own = new BitSet();
        for (PropertyMapping slot : node.subtype().slots()) {
            if (slot.hasColumn()) {
                own.set(
                        slot.column(),
                        slot.column() + table.entity.columnsOf(slot).size());
            }
        }
        for (int column = table.entity.typeColumn() + 1; column < stored.length; column++) {
            if (!own.get(column) && node.row[column] == null) {
                node.row[column] = stored[column];
            }
        }
        if (!node.links.isEmpty()) {
            node.links
                    .keySet()
                    .removeIf(relation -> node.edge(relation) == null && table.entity.twoWayOf(relation) == null);
        }
    }

    private void reportDoubt(SaveNode node, PropertyMapping slot) {
        String property = table.entity.name() + "." + slot.path();
        models.warnings()
                .report(
                        "unknown members " + property,
                        property + " of " + node + " has elements with stored members that"
                                + " their class does not know, and those are dropped: it cannot be told whether the elements were edited or"
                                + " replaced. Give the elements an id, or remove the old ones in a save of their own.");
    }
}
