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
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the rows of a table in which some columns are not to be inserted, or not to be updated. */
final class RestrictedUpsert {

    private final int[] inserted;
    private final BulkInsert upsert;

    /** The columns that the update takes: those it sets, and then the key. */
    private final int[] updateArguments;

    private final String update;
    private final boolean updatesFirst;

    RestrictedUpsert(EntityType entity, BiFunction<List<String>, List<String>, String> upsertClause, boolean legacy) {
        int width = entity.id().width();
        int count = entity.columns().size();
        int[] key = IntStream.range(0, width).toArray();
        int[] updated = IntStream.range(width, count)
                .filter(column -> entity.rulesOf(column).updatable())
                .toArray();
        this.inserted = IntStream.range(0, count)
                .filter(column -> entity.rulesOf(column).insertable())
                .toArray();
        // An upsert updates with what it would have inserted, and checks NOT NULL on that even for a known row.
        this.updatesFirst = legacy
                || Arrays.stream(updated)
                        .anyMatch(column -> !entity.rulesOf(column).insertable());
        this.upsert = new BulkInsert(
                entity.table(),
                names(entity, inserted),
                upsertClause.apply(names(entity, key), names(entity, updated)));
        // With nothing else to set, setting the key tells whether the row exists.
        int[] assigned = updated.length == 0 ? key : updated;
        this.updateArguments =
                IntStream.concat(Arrays.stream(assigned), Arrays.stream(key)).toArray();
        String table = quote(entity.table());
        this.update = "UPDATE " + table + " SET "
                + names(entity, assigned).stream()
                        .map(column -> quote(column) + " = ?")
                        .collect(joining(", "))
                + " WHERE " + Keys.equalsParameters(table, names(entity, key));
    }

    static boolean isNeededFor(EntityType entity) {
        return IntStream.range(0, entity.columns().size())
                .mapToObj(entity::rulesOf)
                .anyMatch(rules -> !rules.insertable() || !rules.updatable());
    }

    private static List<String> names(EntityType entity, int[] columns) {
        return Arrays.stream(columns).mapToObj(entity.columnNames()::get).toList();
    }

    void run(Session session, List<@Nullable Object[]> rows) {
        if (!updatesFirst) {
            List<@Nullable Object[]> narrowed = new ArrayList<>(rows.size());
            rows.forEach(row -> narrowed.add(pick(row, inserted)));
            upsert.run(session, narrowed);
            return;
        }
        for (@Nullable Object[] row : rows) {
            if (session.update(update, pick(row, updateArguments)) == 0) {
                upsert.run(session, Collections.singletonList(pick(row, inserted)));
            }
        }
    }

    private static @Nullable Object[] pick(@Nullable Object[] row, int[] columns) {
        @Nullable Object[] values = new Object[columns.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = row[columns[i]];
        }
        return values;
    }
}
