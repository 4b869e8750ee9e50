package io.modelstore.console.internal.read;

import static io.modelstore.database.Database.quoteName;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A foreign key whose cells show a name, by which it can therefore be filtered too.
 *
 * @param label the SQL of that name, in the target's table
 */
record NamedReference(ForeignKey key, String label) {

    private static final int MANY_TARGETS = 50_000;

    static List<NamedReference> allOf(Database database, String table) {
        return Relations.keysOf(database, database.table(table)).stream()
                .flatMap(key ->
                        Relations.labelOf(database, key.otherTable())
                                .map(label -> new NamedReference(key, label))
                                .stream())
                .toList();
    }

    boolean covers(String column) {
        return key.columns().stream().anyMatch(column::equalsIgnoreCase);
    }

    /** The condition that the target meets this one. */
    Query leadsTo(Query condition) {
        return Filter.from(key.otherTable(), List.of(condition))
                .within(
                        "(" + SqlText.quoteAll(key.columns()) + ") IN (SELECT " + SqlText.quoteAll(key.otherColumns())
                                + " FROM ",
                        ")");
    }

    /**
     * The same, for a query that reads every row of this table anyway. Among many targets it looks each one up, as a
     * list of all that match would keep the first row waiting.
     */
    Query leadsToInAScan(Sandbox sandbox, String table, Query condition) {
        if (!hasManyTargetsByKey(sandbox)) {
            return leadsTo(condition);
        }
        String sameKey = IntStream.range(0, key.columns().size())
                .mapToObj(i ->
                        "_modelstore_target." + quoteName(key.otherColumns().get(i)) + " = " + quoteName(table) + "."
                                + quoteName(key.columns().get(i)))
                .collect(joining(" AND "));
        String targets = "main." + quoteName(key.otherTable()) + " AS _modelstore_target";
        return condition.within("EXISTS (SELECT 1 FROM " + targets + " WHERE " + sameKey + " AND ", ")");
    }

    private boolean hasManyTargetsByKey(Sandbox sandbox) {
        Query beyond =
                Filter.from(key.otherTable(), List.of()).within("SELECT 1 FROM ", " LIMIT 1 OFFSET " + MANY_TARGETS);
        return sandbox.database.table(key.otherTable()).primaryKey().equals(key.otherColumns())
                && !sandbox.rows(beyond, Sandbox.PAGE_TIME).isEmpty();
    }

    /** Widens a filter's condition on the stored key to the name. A value that is some target's key means that row. */
    Query widen(Sandbox sandbox, Filter filter, Query onKey) {
        return switch (filter.comparison()) {
            case NULL, SET, BYTES -> onKey;
            case CONTAINS -> either(onKey, filter);
            case EQUAL -> isAKey(sandbox, filter) ? onKey : either(onKey, filter);
            case OTHER -> isAKey(sandbox, filter) ? onKey : neither(onKey, filter);
            default -> filter.isNumber() || isAKey(sandbox, filter) ? onKey : leadsTo(filter.textCondition(label));
        };
    }

    private Query either(Query onKey, Filter filter) {
        return Query.joined(" OR ", List.of(onKey, leadsTo(filter.condition(label))))
                .within("(", ")");
    }

    private Query neither(Query onKey, Filter filter) {
        Query named = leadsTo(Filter.equalTo(filter.column(), filter.value()).condition(label));
        return Query.joined(" AND ", List.of(onKey, named.within("NOT coalesce(", ", 0)")));
    }

    private boolean isAKey(Sandbox sandbox, Filter filter) {
        int part = 0;
        while (!key.columns().get(part).equalsIgnoreCase(filter.column())) {
            part++;
        }
        Filter target = Filter.equalTo(key.otherColumns().get(part), filter.value());
        Query lookUp = Filter.rowsOf(key.otherTable(), List.of(target)).within("SELECT 1 FROM ", " LIMIT 1");
        return !sandbox.rows(lookUp, Sandbox.PAGE_TIME).isEmpty();
    }
}
