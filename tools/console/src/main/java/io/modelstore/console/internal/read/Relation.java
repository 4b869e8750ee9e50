package io.modelstore.console.internal.read;

import static io.modelstore.database.Database.quoteName;
import static java.util.stream.Collectors.joining;

import io.modelstore.database.ForeignKey;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A way from one row to many: a model's collection, or the rows that refer to it.
 *
 * @param name the collection's property; for rows that only refer to it, the columns or the property by which they do
 * @param table where the rows at the other end are
 * @param via the table that holds {@code back}: {@code table} itself, or a link table
 * @param back the foreign key that leads back to the one row
 * @param onward a link table's foreign key to {@code table}
 */
record Relation(
        String name,
        Kind kind,
        String table,
        String via,
        ForeignKey back,
        @Nullable ForeignKey onward) {

    enum Kind {
        /** Links in the order of their positions. */
        LIST,
        /** The same, with a key for each. */
        MAP,
        /** A collection that is the other end of a property of its elements. */
        MAPPED,
        /** No part of the model. */
        REFERRERS
    }

    boolean hasPositions() {
        return kind == Kind.LIST || kind == Kind.MAP;
    }

    /** The filters on {@link #via} for one row. */
    List<Filter> filters(Map<String, Object> row) {
        return Relations.matching(back.columns(), back.otherColumns(), row);
    }

    /** The FROM clause of the rows {@code t} that one row leads to, which are all null for a null element. */
    Query from(Map<String, Object> row) {
        String target = "main." + quoteName(table) + " AS t";
        if (onward == null) {
            return leadsBack("t", row).within(target + " WHERE ", "");
        }
        String links = "main." + quoteName(via) + " AS l";
        if (hasPositions()) {
            String same = IntStream.range(0, onward.columns().size())
                    .mapToObj(i -> "t." + quoteName(onward.otherColumns().get(i)) + " = l."
                            + quoteName(onward.columns().get(i)))
                    .collect(joining(" AND "));
            return leadsBack("l", row).within(links + " LEFT JOIN " + target + " ON " + same + " WHERE ", "");
        }
        return leadsBack("l", row)
                .within(
                        target + " WHERE (" + qualified("t", onward.otherColumns()) + ") IN (SELECT "
                                + qualified("l", onward.columns()) + " FROM " + links + " WHERE ",
                        ")");
    }

    /** The link's map key or null, and then these columns of each row, in the collection's order. */
    Query select(Map<String, Object> row, List<String> columns, List<String> key) {
        String mapKey = kind == Kind.MAP ? "l.key" : "NULL";
        String order = hasPositions() ? "l.position" : qualified("t", key);
        return from(row).within("SELECT " + mapKey + ", " + qualified("t", columns) + " FROM ", " ORDER BY " + order);
    }

    private Query leadsBack(String alias, Map<String, Object> row) {
        return Query.joined(
                " AND ",
                filters(row).stream()
                        .map(filter -> filter.condition(alias + "." + quoteName(filter.column())))
                        .toList());
    }

    private static String qualified(String alias, List<String> columns) {
        return columns.stream().map(column -> alias + "." + quoteName(column)).collect(joining(", "));
    }
}
