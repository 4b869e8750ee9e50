package io.modelstore.console.internal.read;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import java.util.List;

/**
 * A foreign key whose cells show a name, by which it can therefore be filtered too.
 *
 * @param label the SQL of that name, in the target's table
 */
record NamedReference(ForeignKey key, String label) {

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
