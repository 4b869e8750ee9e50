package io.modelstore.store.internal.write;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.plan.LinkEdit;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.LinkSql;
import io.modelstore.store.internal.sql.PairQueries;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The difference between the stored links of some holders and the ones they are to have. */
final class LinkChanges {

    private final Session session;
    private final Relation relation;
    private final IdType holderId;
    private final IdType targetId;
    private final LinkSql sql;
    private final List<@Nullable Object[]> inserts = new ArrayList<>();
    private final List<@Nullable Object[]> updates = new ArrayList<>();
    private final List<@Nullable Object[]> deletes = new ArrayList<>();

    /** By holder, the targets that lost a position. */
    private final Map<SaveNode, Set<Object>> displaced = new LinkedHashMap<>();

    /** The targets of the links that are inserted or updated. */
    private final List<@Nullable Object> placed = new ArrayList<>();

    LinkChanges(Session session, TableSql table, Relation relation, List<SaveNode> holders) {
        this.session = session;
        this.relation = relation;
        this.holderId = table.entity.id();
        this.targetId = relation.target().id();
        this.sql = table.links(relation);
        List<Object> keys = holders.stream().map(Node::key).toList();
        table.locks().lockRows(session, table, keys);
        // By holder, the positions that already have a row.
        Map<Integer, BitSet> taken = new HashMap<>();
        // A long list's save is mostly calls into the driver, so no column is asked for needlessly.
        session.forEachUnnamedRow(sql.select, new Object[] {table.keys.argument(keys)}, link -> {
            int index = holders.size() == 1 ? 0 : link.getInt(1);
            long position = link.getLong(2);
            if (compare(link, holders.get(index), position)) {
                taken.computeIfAbsent(index, unseen -> new BitSet()).set((int) position);
            }
        });
        for (int index = 0; index < holders.size(); index++) {
            List<Link> wanted = wanted(holders.get(index));
            BitSet present = taken.isEmpty() ? null : taken.get(index);
            for (int position = 0; position < wanted.size(); position++) {
                if (present == null || !present.get(position)) {
                    @Nullable Object[] row = withPlace(newRow(), 0, holders.get(index), position);
                    inserts.add(withContent(row, holderId.width() + 1, wanted.get(position)));
                    placed.add(wanted.get(position).target());
                }
            }
        }
    }

    private List<Link> wanted(SaveNode holder) {
        return requireNonNull(holder.links.get(relation));
    }

    /** Plans what becomes of a stored link, and tells whether its position stays. */
    private boolean compare(ResultSet link, SaveNode holder, long position) throws SQLException {
        Object target = targetOf(link);
        List<Link> wanted = wanted(holder);
        if (position < 0 || position >= wanted.size()) {
            deletes.add(withPlace(new Object[holderId.width() + 1], 0, holder, position));
            displace(holder, target);
            return false;
        }
        Link now = wanted.get((int) position);
        boolean sameMapKey = relation.mapKey() == null || RowReader.same(session.stored(link, 3), now.mapKey());
        if (!Objects.equals(target, now.target()) || !sameMapKey) {
            updates.add(withPlace(withContent(newRow(), 0, now), 1 + targetId.width(), holder, position));
            placed.add(now.target());
            displace(holder, target);
        }
        return true;
    }

    private @Nullable Object targetOf(ResultSet link) throws SQLException {
        // The foreign key holds such a target to an integer. Only a zero can be a null.
        long id = targetId.isInteger() ? link.getLong(4) : 0;
        if (id != 0) {
            return id;
        }
        return PairQueries.key(session, link, 4, targetId.width());
    }

    private void displace(SaveNode holder, @Nullable Object target) {
        if (target != null) {
            displaced.computeIfAbsent(holder, first -> new LinkedHashSet<>()).add(target);
        }
    }

    private @Nullable Object[] newRow() {
        return new Object[holderId.width() + 2 + targetId.width()];
    }

    private @Nullable Object[] withPlace(@Nullable Object[] row, int offset, Node holder, long position) {
        holderId.spread(holder.key, row, offset);
        row[offset + holderId.width()] = position;
        return row;
    }

    private @Nullable Object[] withContent(@Nullable Object[] row, int offset, Link link) {
        row[offset] = link.mapKey();
        targetId.spread(link.target(), row, offset + 1);
        return row;
    }

    /** The targets that get a position which they do not have yet. */
    Stream<@Nullable Object> placedTargets() {
        return placed.stream();
    }

    /** Hands over each target that its holder no longer has at any position. */
    void forEachDropped(BiConsumer<SaveNode, Object> dropped) {
        displaced.forEach((holder, targets) -> {
            targets.removeAll(Link.targetsOf(wanted(holder)));
            targets.forEach(target -> dropped.accept(holder, target));
        });
    }

    void write() {
        sql.writer.delete(session, deletes);
        sql.writer.update(session, updates);
        sql.writer.insert(session, inserts);
    }

    /** Adds and removes single links, and keeps the size in the holder's row in step. */
    static void apply(Session session, SaveNode holder, LinkEdit edit) {
        holder.table.locks().lockRow(session, holder.table, holder.key());
        LinkSql sql = holder.table.links(edit.relation());
        List<@Nullable Object> key = Arrays.asList(holder.table.entity.id().arguments(holder.key));
        IdType targetId = edit.relation().target().id();
        long growth = edit.joining().size();
        for (Object target : edit.leaving()) {
            growth -= session.update(
                    sql.deleteTarget,
                    Stream.concat(key.stream(), Arrays.stream(targetId.arguments(target)))
                            .toArray());
        }
        long position = session.number(sql.nextPosition, key.toArray());
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Object target : edit.joining()) {
            List<@Nullable Object> row = new ArrayList<>(key);
            row.add(position++);
            row.add(null);
            row.addAll(Arrays.asList(targetId.arguments(target)));
            rows.add(row.toArray());
        }
        sql.writer.insert(session, rows);
        session.update(
                updateOfSize(holder.table, edit.relation()) + holder.table.keyEquals,
                Stream.concat(Stream.of(growth, growth), key.stream()).toArray());
    }

    /** A statement up to its WHERE. It takes the number by which the collection grows, twice. */
    static String updateOfSize(TableSql table, Relation relation) {
        String size = quote(relation.name());
        String grown = "coalesce(" + size + ", 0) + ?";
        // The stored size may be out of date, and so smaller than the number that leave.
        String atLeastZero = "CASE WHEN " + grown + " > 0 THEN " + grown + " ELSE 0 END";
        return "UPDATE " + table.name + " SET " + size + " = " + atLeastZero + " WHERE ";
    }
}
