package io.modelstore.store.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.sql.Keys;
import io.modelstore.store.internal.sql.PairQueries;
import io.modelstore.store.internal.sql.TableSql;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the rows that point to one holder, in the column that its {@code @OrderColumn} names.
 *
 * @param table the holder's table
 * @param end the holder's list
 * @param holder the holder's key
 * @param first the members that the caller has put in order; the others follow as they are stored
 * @param last members whose stored position is that in another holder's list
 */
public record Renumbering(TableSql table, Relation end, Object holder, List<Object> first, Set<Object> last) {

    /** To be run once the rows point to their holders. */
    public void write(Session session) {
        Pairs pairs = table.entity.pairsOf(end);
        String members = quote(pairs.table());
        String position = quote(requireNonNull(end.orderColumn()));
        String key = qualifyAll(members, pairs.targetColumns());
        IdType id = end.target().id();

        Map<Object, @Nullable Object> stored = new LinkedHashMap<>();
        session.forEachRow(
                "SELECT " + members + "." + position + ", " + key + " FROM " + members + " WHERE "
                        + Keys.equalsParameters(members, pairs.holderColumns()) + " ORDER BY 1 NULLS LAST, " + key,
                table.entity.id().arguments(holder),
                row -> stored.put(requireNonNull(PairQueries.key(session, row, 2, id.width())), row.getObject(1)));

        String update = "UPDATE " + members + " SET " + position + " = ? WHERE "
                + Keys.equalsParameters(members, pairs.targetColumns());
        long next = 0;
        for (Object member : inOrder(stored.keySet())) {
            if (!(stored.get(member) instanceof Number before && before.longValue() == next)) {
                @Nullable Object[] arguments = new Object[1 + id.width()];
                arguments[0] = next;
                id.spread(member, arguments, 1);
                session.update(update, arguments);
            }
            next++;
        }
    }

    private Set<Object> inOrder(Set<Object> stored) {
        Set<Object> ordered = new LinkedHashSet<>(first);
        stored.stream().filter(member -> !last.contains(member)).forEach(ordered::add);
        ordered.addAll(last);
        ordered.retainAll(stored);
        return ordered;
    }
}
