package io.modelstore.store.internal.query;

import io.modelstore.internal.value.Codec;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import org.springframework.data.domain.Sort;

/** Turns a {@link Sort} into SQL. */
public final class Ordering {

    private Ordering() {}

    /** The ORDER BY terms. The row id comes last, so that pages neither repeat nor skip a model. */
    public static String terms(SqlPaths paths, TableSql table, Sort sort) {
        List<String> terms = new ArrayList<>();
        for (Sort.Order order : sort) {
            paths.scalars(table.entity, order.getProperty())
                    .forEach(value -> terms.add(term(paths.dialect(), value, order)));
        }
        terms.addAll(table.rowKey);
        return String.join(", ", terms);
    }

    /** Always says where nulls go, since engines differ in that. */
    public static String term(SqlDialect dialect, SqlPath.Value value, Sort.Order order) {
        String nulls = nullsFirst(order) ? " NULLS FIRST" : " NULLS LAST";
        return key(dialect, value.sql(), value.codec(), order) + " " + order.getDirection() + nulls;
    }

    /** Unless the order says otherwise, null is the smallest value. */
    public static boolean nullsFirst(Sort.Order order) {
        return switch (order.getNullHandling()) {
            case NATIVE -> order.isAscending();
            case NULLS_FIRST -> true;
            case NULLS_LAST -> false;
        };
    }

    /** What an order compares in place of an expression. */
    public static String key(SqlDialect dialect, String expression, Codec codec, Sort.Order order) {
        if (order.isIgnoreCase() && codec.kind().equals("text")) {
            return dialect.text().foldCase(expression);
        }
        return Comparisons.ordered(dialect, expression, codec);
    }
}
