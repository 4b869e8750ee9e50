package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;

/** Asks a table about many keys at once. */
public final class Keys {

    private final KeyLists lists;

    Keys(KeyLists lists) {
        this.lists = lists;
    }

    /** The one argument of a statement that takes a list of keys. */
    public Object argument(Iterable<?> keys) {
        return lists.argument(keys);
    }

    /** The arguments of a statement that takes a range of keys. */
    public Object[] rangeArguments(long first, long last) {
        return lists.rangeArguments(first, last);
    }

    /** True where these columns together are in the list that is its argument. */
    public String areIn(String qualifier, List<String> columns) {
        return lists.areIn(
                columns.stream().map(column -> qualifier + "." + quote(column)).toList());
    }

    public static String equalsParameters(String qualifier, List<String> columns) {
        return columns.stream()
                .map(column -> qualifier + "." + quote(column) + " = ?")
                .collect(joining(" AND "));
    }

    /** True for the row whose id's parts are the arguments, even where the id is a decimal or a zoned time. */
    static String equalsExactly(SqlDialect dialect, EntityType entity) {
        return entity.id().columns().stream()
                .map(column ->
                        dialect.equalsExactly(quote(entity.table()) + "." + quote(column.name()), column.codec()))
                .collect(joining(" AND "));
    }

    /** The keys that some row of a table has in these columns. */
    public List<Object> presentIn(Session session, List<Object> keys, String table, List<String> columns) {
        return filter(session, keys, "EXISTS", table, columns);
    }

    /** The keys that no row of a table has in these columns. */
    public List<Object> absentFrom(Session session, List<Object> keys, String table, List<String> columns) {
        return filter(session, keys, "NOT EXISTS", table, columns);
    }

    private List<Object> filter(Session session, List<Object> keys, String test, String table, List<String> columns) {
        if (keys.isEmpty()) {
            return keys;
        }
        String row = "SELECT 1 FROM " + quote(table) + " AS t WHERE " + lists.matches(columns);
        String sql = "SELECT " + lists.index() + lists.from(table, columns) + " WHERE " + test + " (" + row + ")";
        return session.list(sql, found -> keys.get(found.getInt(1)), argument(keys));
    }
}
