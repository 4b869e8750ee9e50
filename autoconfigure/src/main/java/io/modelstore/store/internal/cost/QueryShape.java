package io.modelstore.store.internal.cost;

import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** A statement as the log shows it: the same for all values, and with none of them. */
final class QueryShape {

    private static final Pattern LIST_OF_VALUES = Pattern.compile("\\?(?: ?, ?\\?)++");

    private QueryShape() {}

    static String of(String sql, TableGraph graph) {
        return withoutValues(withPlainColumns(sql, graph));
    }

    /** Puts the column back for the long expression by which a decimal, a zoned time or an enum is compared. */
    private static String withPlainColumns(String sql, TableGraph graph) {
        Set<String> done = new HashSet<>();
        String plain = sql;
        for (ColumnMentions.Mention mention : ColumnMentions.in(sql, graph.root.entity.reachable())) {
            if (done.add(mention.text())) {
                String expression = Comparisons.ordered(graph.root.dialect(), mention.text(), mention.codec());
                plain = plain.replace(expression, mention.text());
            }
        }
        return plain;
    }

    /** A user's SQL may have values written into it, also in its comments. */
    static String withoutValues(String sql) {
        StringBuilder shape = new StringBuilder();
        int end = 0;
        for (SqlToken token : SqlToken.scan(sql)) {
            if (token.start() > end && end > 0) {
                shape.append(' ');
            }
            boolean isValue = token.kind() == SqlToken.Kind.STRING || token.kind() == SqlToken.Kind.NUMBER;
            // Names have been given other quotes by now, so brackets hold the values of an array.
            boolean isArray = token.text().startsWith("[") && token.text().length() > 2;
            shape.append(isValue || isArray ? "?" : token.text());
            end = token.end();
        }
        return LIST_OF_VALUES.matcher(shape).replaceAll("?");
    }
}
