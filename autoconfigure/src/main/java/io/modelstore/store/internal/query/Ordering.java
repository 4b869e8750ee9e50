package io.modelstore.store.internal.query;

import io.modelstore.connection.internal.sqlite.function.TextFunctions;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import org.springframework.data.domain.Sort;

/** Turns a {@link Sort} into SQL. */
public final class Ordering {

    private Ordering() {}

    /** The ORDER BY terms. The row id comes last, so that pages neither repeat nor skip a model. */
    public static String terms(Models models, TableSql table, Sort sort) {
        List<String> terms = new ArrayList<>();
        for (Sort.Order order : sort) {
            SqlPathResolver.resolve(models, table.entity, order.getProperty())
                    .scalars(table.entity, order.getProperty())
                    .forEach(value -> terms.add(term(value, order)));
        }
        terms.add(table.name + "._rowid_");
        return String.join(", ", terms);
    }

    public static String term(SqlPath.Value value, Sort.Order order) {
        return key(value.sql(), value.codec(), order)
                + (order.isAscending() ? "" : " DESC")
                + switch (order.getNullHandling()) {
                    case NULLS_FIRST -> " NULLS FIRST";
                    case NULLS_LAST -> " NULLS LAST";
                    case NATIVE -> "";
                };
    }

    /** What an order compares in place of an expression. */
    public static String key(String expression, Codec codec, Sort.Order order) {
        return order.isIgnoreCase() && codec.kind().equals("text")
                ? TextFunctions.FOLD + "(" + expression + ")"
                : Comparisons.ordered(expression, codec);
    }
}
