package io.modelstore.schema.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SearchFolding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The searchable text of one row.
 *
 * @param number its row id in a full-text index
 * @param texts its columns, as they were written
 */
record Document(long number, List<@Nullable String> texts) {

    private static final int BATCH = 256;

    /** Reads the rows {@code s} of a table that meet a condition. No query is open while the action runs. */
    static void forEach(Session session, String table, String columns, String condition, Consumer<Document> action) {
        String select = "SELECT s._rowid_, " + columns + " FROM " + table + " AS s WHERE " + condition
                + " AND s._rowid_ >= ? ORDER BY 1 LIMIT " + BATCH;
        long next = Long.MIN_VALUE;
        while (true) {
            List<Document> batch = session.list(
                    select,
                    row -> {
                        List<@Nullable String> texts = new ArrayList<>();
                        for (int column = 2; column <= row.getMetaData().getColumnCount(); column++) {
                            texts.add(session.text(row, column));
                        }
                        return new Document(row.getLong(1), texts);
                    },
                    next);
            batch.forEach(action);
            if (batch.size() < BATCH || batch.get(BATCH - 1).number == Long.MAX_VALUE) {
                return;
            }
            next = batch.get(BATCH - 1).number + 1;
        }
    }

    /** Its number, and then its folded texts. */
    List<@Nullable Object> folded() {
        List<@Nullable Object> values = new ArrayList<>();
        values.add(number);
        for (String text : texts) {
            values.add(text == null ? null : SearchFolding.fold(text));
        }
        return values;
    }
}
