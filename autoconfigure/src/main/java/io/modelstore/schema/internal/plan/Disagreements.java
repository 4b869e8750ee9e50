package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.TwoWay;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Names the rows in which the two ends of a relation disagree, as earlier releases and other programs can leave them.
 * Nothing is changed, since the file does not say which end is right.
 */
public final class Disagreements {

    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");
    private static final int ROWS_SHOWN = 20;

    private final Set<Pairs> checked = ConcurrentHashMap.newKeySet();

    /** Checks each relation that a model leads to, the first time it is met. */
    public void report(Session session, EntityType root) {
        for (EntityType entity : root.reachable()) {
            for (TwoWay twoWay : entity.twoWays()) {
                List<Pairs> lists =
                        twoWay.storedHolderEnds().stream().map(entity::pairsOf).toList();
                if (!lists.isEmpty() && checked.add(lists.get(0))) {
                    report(session, twoWay, lists);
                }
            }
        }
    }

    private static void report(Session session, TwoWay twoWay, List<Pairs> lists) {
        Pairs back = twoWay.member().pairsOf(twoWay.memberEnd());
        Pairs pointers = back.reversed();
        String holder = twoWay.holder().name();
        String member = twoWay.member().name();
        List<String> rows = new ArrayList<>();
        for (Pairs list : lists) {
            rows.addAll(unmatched(
                    session,
                    list,
                    List.of(pointers),
                    holder + " %1$s holds " + member + " %2$s, which does not point to it"));
        }
        rows.addAll(unmatched(
                session, pointers, lists, member + " %2$s points to " + holder + " %1$s, which does not hold it"));
        if (!rows.isEmpty()) {
            LOG.warn(twoWay + " disagree: " + rows.stream().limit(ROWS_SHOWN).collect(joining("; "))
                    + (rows.size() > ROWS_SHOWN ? "; and more" : "")
                    + ". Every row is kept, and each end reads as it is"
                    + " stored. To settle one, load it, correct the end that is wrong, and save.");
        }
    }

    /** The pairs of one place that none of the others has, in the words of a format that takes holder and target. */
    static List<String> unmatched(Session session, Pairs pairs, List<Pairs> others, String format) {
        StringBuilder sql = new StringBuilder("SELECT " + asText(pairs.holderColumns()) + ", "
                + asText(pairs.targetColumns()) + " FROM " + quote(pairs.table()) + " AS t WHERE t."
                + quote(pairs.holderColumns().get(0)) + " IS NOT NULL AND t."
                + quote(pairs.targetColumns().get(0)) + " IS NOT NULL");
        for (Pairs other : others) {
            sql.append(" AND NOT EXISTS (SELECT 1 FROM " + quote(other.table()) + " AS o WHERE " + pair("o", other)
                    + " = " + pair("t", pairs) + ")");
        }
        return session.list(
                sql + " LIMIT " + (ROWS_SHOWN + 1), row -> format.formatted(row.getString(1), row.getString(2)));
    }

    private static String pair(String alias, Pairs pairs) {
        return "(" + qualifyAll(alias, pairs.holderColumns()) + ", " + qualifyAll(alias, pairs.targetColumns()) + ")";
    }

    private static String asText(List<String> columns) {
        return columns.stream().map(column -> "t." + quote(column)).collect(joining(" || '/' || "));
    }
}
