package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.legacy.IdCounter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shares the ids of a table with Hibernate, which may be running too and hold a block of them. */
public final class CounterSql {

    private final IdCounter counter;
    private final String select;
    private final String raise;
    private final String insert;

    CounterSql(IdCounter counter) {
        this.counter = counter;
        String table = quote(counter.table());
        String column = quote(counter.column());
        IdCounter.Row row = counter.row();
        String isRow = row == null ? "1 = 1" : table + "." + quote(row.column()) + " = " + literal(row.name());
        this.select = "SELECT " + table + "." + column + " FROM " + table + " WHERE " + isRow;
        this.raise = "UPDATE " + table + " SET " + column + " = ? WHERE " + isRow + " AND " + column + " < ?";
        String columns = row == null ? column : column + ", " + quote(row.column());
        String values = row == null ? "?" : "?, " + literal(row.name());
        this.insert =
                "INSERT INTO " + table + " (" + columns + ") SELECT " + values + " WHERE NOT EXISTS (" + select + ")";
    }

    /** The highest id that Hibernate may have taken. */
    public long lastTaken(Session session) {
        return counter.lastTaken(session.number(select));
    }

    /** Keeps Hibernate from giving out the id of any of these rows, or a lower one. */
    void pass(Session session, List<@Nullable Object[]> rows) {
        long highest = counter.firstId() - 1;
        for (@Nullable Object[] row : rows) {
            if (row[0] instanceof Long id) {
                highest = Math.max(highest, id);
            }
        }
        if (highest <= lastTaken(session)) {
            return;
        }
        long value = counter.valueAbove(highest);
        if (session.update(raise, value, value) == 0) {
            session.update(insert, value);
        }
    }
}
