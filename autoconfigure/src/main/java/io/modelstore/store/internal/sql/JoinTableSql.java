package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The SQL for a join table of JPA's form. A row is the holder's key, the target's, and perhaps a position. */
public final class JoinTableSql {

    private final IdType holderId;
    private final IdType targetId;
    private final KeyLists lists;
    private final boolean ordered;
    private final String select;
    private final String deletePair;
    private final String deleteHolder;
    private final BulkInsert insert;

    JoinTableSql(EntityType holder, Relation relation, KeyLists lists, PairQueries queries) {
        this.holderId = holder.id();
        this.targetId = relation.target().id();
        this.lists = lists;
        Pairs pairs = holder.pairsOf(relation);
        String table = quote(pairs.table());
        String position = relation.orderColumn();
        this.ordered = position != null;

        List<String> columns = new ArrayList<>(pairs.holderColumns());
        columns.addAll(pairs.targetColumns());
        this.deletePair = "DELETE FROM " + table + " WHERE " + Keys.equalsParameters(table, columns);
        this.deleteHolder = "DELETE FROM " + table + " WHERE " + Keys.equalsParameters(table, pairs.holderColumns());
        String order = "";
        if (position != null) {
            columns.add(position);
            order = " ORDER BY t." + quote(position) + " NULLS LAST";
        }
        this.select = "SELECT " + lists.index() + ", " + qualifyAll("t", pairs.targetColumns())
                + queries.ofHolders(pairs, position) + order;
        this.insert = new BulkInsert(pairs.table(), columns, "");
    }

    /** The stored links of each of these holders. */
    public List<List<Link>> linksOf(Session session, List<Object> holders) {
        List<List<Link>> links = new ArrayList<>(holders.size());
        holders.forEach(holder -> links.add(new ArrayList<>()));
        session.forEachRow(select, new Object[] {lists.argument(holders)}, row -> {
            Object target = PairQueries.key(session, row, 2, targetId.width());
            if (target != null) {
                links.get(row.getInt(1)).add(new Link(target, null));
            }
        });
        return links;
    }

    /** Deletes every row that ties these two together. */
    public void delete(Session session, Object holder, @Nullable Object target) {
        session.update(deletePair, pair(holder, target, 0));
    }

    public void deleteAllOf(Session session, Object holder) {
        session.update(deleteHolder, holderId.arguments(holder));
    }

    /** A row for {@link #insert}. The position counts only where the table has a column for it. */
    public @Nullable Object[] row(Object holder, @Nullable Object target, long position) {
        if (!ordered) {
            return pair(holder, target, 0);
        }
        @Nullable Object[] row = pair(holder, target, 1);
        row[row.length - 1] = position;
        return row;
    }

    public void insert(Session session, List<@Nullable Object[]> rows) {
        insert.run(session, rows);
    }

    private @Nullable Object[] pair(Object holder, @Nullable Object target, int spareColumns) {
        @Nullable Object[] row = new Object[holderId.width() + targetId.width() + spareColumns];
        holderId.spread(holder, row, 0);
        targetId.spread(target, row, holderId.width());
        return row;
    }
}
