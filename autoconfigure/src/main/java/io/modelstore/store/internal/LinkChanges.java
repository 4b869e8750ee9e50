package io.modelstore.store.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Relation;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The difference between the stored links of some holders and the ones they now have. */
final class LinkChanges {

    private final Session session;
    private final IdType holderId;
    private final IdType targetId;
    private final LinkSql sql;
    private final List<@Nullable Object[]> inserts = new ArrayList<>();
    private final List<@Nullable Object[]> updates = new ArrayList<>();
    private final List<@Nullable Object[]> deletes = new ArrayList<>();
    private final List<Object> droppedTargets = new ArrayList<>();

    LinkChanges(Session session, TableSql table, Relation relation, List<Node> holders) {
        this.session = session;
        this.holderId = table.entity.id();
        this.targetId = relation.target().id();
        this.sql = table.links(relation);
        // By holder, the positions that already have a row.
        Map<Integer, BitSet> taken = new HashMap<>();
        session.forEachRow(
                sql.select,
                new Object[] {Keys.toJson(holders.stream().map(Node::key).toList())},
                link -> {
                    int index = link.getInt(1);
                    if (compare(link, holders.get(index), holders.get(index).edge(relation))) {
                        taken.computeIfAbsent(index, unseen -> new BitSet()).set(link.getInt(2));
                    }
                });
        for (int index = 0; index < holders.size(); index++) {
            Edge edge = holders.get(index).edge(relation);
            BitSet present = taken.isEmpty() ? null : taken.get(index);
            for (int position = 0; edge != null && position < edge.targets.size(); position++) {
                if (present == null || !present.get(position)) {
                    inserts.add(insertRow(holders.get(index), edge, position));
                }
            }
        }
    }

    /** Plans what becomes of a stored link, and tells whether its position stays. */
    private boolean compare(ResultSet link, Node holder, @Nullable Edge edge) throws SQLException {
        long position = link.getLong(2);
        @Nullable Object[] parts = new Object[targetId.width()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = link.getObject(4 + i);
        }
        Object target = targetId.gather(parts, 0);
        if (edge == null || position < 0 || position >= edge.targets.size()) {
            deletes.add(withPlace(new Object[holderId.width() + 1], 0, holder, position));
            drop(target);
            return false;
        }
        int at = (int) position;
        if (!Objects.equals(target, edge.targetKey(at)) || !RowReader.same(link.getObject(3), edge.mapKey(at))) {
            @Nullable Object[] row = withContent(newRow(), 0, edge, at);
            updates.add(withPlace(row, 1 + targetId.width(), holder, position));
            drop(target);
        }
        return true;
    }

    private void drop(@Nullable Object target) {
        if (target != null) {
            droppedTargets.add(target);
        }
    }

    private @Nullable Object[] insertRow(Node holder, Edge edge, int position) {
        return withContent(withPlace(newRow(), 0, holder, position), holderId.width() + 1, edge, position);
    }

    private @Nullable Object[] newRow() {
        return new Object[holderId.width() + 2 + targetId.width()];
    }

    private @Nullable Object[] withPlace(@Nullable Object[] row, int offset, Node holder, long position) {
        holderId.spread(holder.key, row, offset);
        row[offset + holderId.width()] = position;
        return row;
    }

    private @Nullable Object[] withContent(@Nullable Object[] row, int offset, Edge edge, int position) {
        row[offset] = edge.mapKey(position);
        targetId.spread(edge.targetKey(position), row, offset + 1);
        return row;
    }

    boolean isEmpty() {
        return inserts.isEmpty() && updates.isEmpty() && deletes.isEmpty();
    }

    /** The keys that lost a link. They may still have another. */
    List<Object> droppedTargets() {
        return droppedTargets;
    }

    void write() {
        deletes.forEach(row -> session.update(sql.delete, row));
        updates.forEach(row -> session.update(sql.update, row));
        sql.insert.run(session, inserts);
    }
}
