package io.modelstore.store.internal.query;

import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a table, in no order.
 *
 * @param source what follows FROM
 * @param conditions all of which must hold
 */
record RowSet(String source, List<BoundSql> conditions) {

    /** The new condition comes first: of two bounds on one column, SQLite starts its walk of an index at the first. */
    RowSet and(BoundSql condition) {
        List<BoundSql> all = new ArrayList<>(conditions.size() + 1);
        all.add(condition);
        all.addAll(conditions);
        return new RowSet(source, all);
    }

    RowSet joined(String join) {
        return new RowSet(source + join, conditions);
    }

    /** The statement for a part of these rows. Without terms, it may take any of them. */
    BoundSql select(String expressions, String orderTerms, long limit, long offset) {
        StringBuilder sql = new StringBuilder("SELECT ").append(expressions);
        sql.append(" FROM ").append(source);
        List<@Nullable Object> arguments = new ArrayList<>();
        String keyword = " WHERE (";
        for (BoundSql condition : conditions) {
            sql.append(keyword).append(condition.sql()).append(')');
            arguments.addAll(condition.arguments());
            keyword = " AND (";
        }
        if (!orderTerms.isEmpty()) {
            sql.append(" ORDER BY ").append(orderTerms);
        }
        arguments.add(limit);
        arguments.add(offset);
        return new BoundSql(sql.append(SelectSpec.WINDOW).toString(), arguments);
    }
}
