package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.JoinTableSql;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/**
 * The difference between the rows that some holders have in a join table and the ones they are to have. A pair that
 * stays keeps its row, and with it any columns that the model does not know.
 */
final class JoinTableChanges {

    private final Session session;
    private final TableSql table;
    private final Relation relation;
    private final JoinTableSql sql;
    private final List<SaveNode> holders;
    private final List<List<Link>> stored;
    private final List<@Nullable Object[]> inserts = new ArrayList<>();

    JoinTableChanges(Session session, TableSql table, Relation relation, List<SaveNode> holders) {
        this.session = session;
        this.table = table;
        this.relation = relation;
        this.sql = table.joinTable(relation);
        // Of two writes for one holder the later stands.
        Map<Object, SaveNode> byKey = new LinkedHashMap<>();
        holders.forEach(holder -> byKey.put(holder.key(), holder));
        this.holders = List.copyOf(byKey.values());
        List<Object> keys = List.copyOf(byKey.keySet());
        table.locks().lockRows(session, table, keys);
        this.stored = sql.linksOf(session, keys);
    }

    /** Deletes the rows that are to go, which makes room for those of {@link #insertMissing}. */
    void deleteSurplus() {
        for (int i = 0; i < holders.size(); i++) {
            SaveNode holder = holders.get(i);
            if (Link.same(relation, stored.get(i), wanted(holder))) {
                continue;
            }
            if (relation.orderColumn() == null) {
                compareCounts(holder.key(), Link.counts(stored.get(i)), Link.counts(wanted(holder)));
            } else {
                renumber(holder.key(), wanted(holder));
            }
        }
    }

    private void compareCounts(Object holder, Map<Link, Integer> before, Map<Link, Integer> after) {
        for (Map.Entry<Link, Integer> link : before.entrySet()) {
            // SQL cannot tell equal rows apart, so a list that repeats an element less often loses them all first.
            if (after.getOrDefault(link.getKey(), 0) < link.getValue()) {
                sql.delete(session, holder, link.getKey().target());
                link.setValue(0);
            }
        }
        after.forEach((link, count) -> {
            for (int i = before.getOrDefault(link, 0); i < count; i++) {
                inserts.add(sql.row(holder, link.target(), 0));
            }
        });
    }

    private void renumber(Object holder, List<Link> links) {
        sql.deleteAllOf(session, holder);
        for (int position = 0; position < links.size(); position++) {
            inserts.add(sql.row(holder, links.get(position).target(), position));
        }
    }

    void insertMissing() {
        try {
            table.locks().attempt(session, () -> sql.insert(session, inserts));
        } catch (DataIntegrityViolationException e) {
            throw Failures.constraint(table.entity, e);
        }
    }

    void write() {
        deleteSurplus();
        insertMissing();
    }

    /** Hands over each target that its holder no longer has. */
    void forEachDropped(BiConsumer<SaveNode, Object> dropped) {
        for (int i = 0; i < holders.size(); i++) {
            Set<Object> targets = Link.targetsOf(stored.get(i));
            targets.removeAll(Link.targetsOf(wanted(holders.get(i))));
            for (Object target : targets) {
                dropped.accept(holders.get(i), target);
            }
        }
    }

    private List<Link> wanted(SaveNode holder) {
        return requireNonNull(holder.links.get(relation));
    }
}
