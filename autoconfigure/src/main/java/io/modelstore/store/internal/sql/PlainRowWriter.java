package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Binds stored values as they are, in a VALUES list. */
public final class PlainRowWriter implements RowWriter {

    private final EntityType entity;
    private final String table;
    private final boolean legacy;
    private final String keyEquals;
    private final BulkInsert upsert;
    private final String update;
    private final @Nullable RestrictedUpsert restricted;

    /**
     * The upsert clause follows an INSERT into {@code t}. It is made from the names of the key's columns and of the
     * others, and updates the row that has the key unless it has these values.
     */
    public PlainRowWriter(
            EntityType entity,
            boolean legacy,
            SqlDialect dialect,
            BiFunction<List<String>, List<String>, String> upsertClause) {
        this.entity = entity;
        this.table = quote(entity.table());
        this.legacy = legacy;
        this.keyEquals = Keys.equalsExactly(dialect, entity);
        List<String> id = entity.id().columnNames();
        List<String> values =
                entity.columnNames().subList(id.size(), entity.columns().size());
        this.upsert = new BulkInsert(entity.table(), entity.columnNames(), upsertClause.apply(id, values));
        this.restricted =
                RestrictedUpsert.isNeededFor(entity) ? new RestrictedUpsert(entity, upsertClause, legacy) : null;
        this.update = updateOf(values.isEmpty() ? id : values);
    }

    /** Takes the values of these columns, and then the key. */
    private String updateOf(List<String> assigned) {
        String assignments =
                assigned.stream().map(column -> quote(column) + " = ?").collect(joining(", "));
        return "UPDATE " + table + " SET " + assignments + " WHERE "
                + Keys.equalsParameters(table, entity.id().columnNames());
    }

    @Override
    public void upsert(Session session, List<@Nullable Object[]> rows) {
        if (restricted != null) {
            restricted.run(session, rows);
            return;
        }
        if (!legacy) {
            upsert.run(session, rows);
            return;
        }
        // Such a table may have NOT NULL columns that the model lacks, which an upsert checks even for a known row.
        for (@Nullable Object[] row : rows) {
            if (session.update(update, argumentsOfUpdate(row)) == 0) {
                upsert.run(session, Collections.singletonList(row));
            }
        }
    }

    private @Nullable Object[] argumentsOfUpdate(@Nullable Object[] row) {
        int keyWidth = entity.id().width();
        // A row that is all key sets that key, so that the update tells whether the row exists.
        int firstAssigned = keyWidth == row.length ? 0 : keyWidth;
        @Nullable Object[] arguments = Arrays.copyOfRange(row, firstAssigned, row.length + keyWidth);
        System.arraycopy(row, 0, arguments, row.length - firstAssigned, keyWidth);
        return arguments;
    }

    @Override
    public void update(Session session, Object key, Map<Integer, @Nullable Object> values) {
        String assignments = values.keySet().stream()
                .map(column -> quote(entity.columns().get(column).name()) + " = ?")
                .collect(joining(", "));
        List<@Nullable Object> arguments = new ArrayList<>(values.values());
        arguments.addAll(Arrays.asList(entity.id().arguments(key)));
        session.update("UPDATE " + table + " SET " + assignments + " WHERE " + keyEquals, arguments.toArray());
    }
}
