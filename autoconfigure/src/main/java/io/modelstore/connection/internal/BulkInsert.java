package io.modelstore.connection.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.text.SqlText;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Inserts rows many to a statement. Only a few sizes are used, so that the statements stay cached. */
public final class BulkInsert {

    private static final int[] SIZES = {64, 16, 4, 1};
    private static final int MOST_PARAMETERS = 32_000;

    private final int width;
    private final String[] statements = new String[SIZES.length];

    /** The tail may call the table {@code t}. */
    public BulkInsert(String table, List<String> columns, String tail) {
        this(
                "INSERT INTO " + quote(table) + " AS t (" + SqlText.quoteAll(columns) + ") VALUES ",
                "(" + SqlText.placeholders(columns.size()) + ")",
                columns.size(),
                tail);
    }

    /** The row is SQL with so many parameters; it is repeated between head and tail. */
    public BulkInsert(String head, String row, int width, String tail) {
        this.width = width;
        Arrays.setAll(statements, i -> head + String.join(", ", Collections.nCopies(SIZES[i], row)) + tail);
    }

    /** Returns the number of rows that were inserted or changed. */
    public long run(Session session, List<@Nullable Object[]> rows) {
        int next = 0;
        long changed = 0;
        for (int i = 0; i < SIZES.length && next < rows.size(); i++) {
            int size = SIZES[i];
            if ((size > 1 && size * width > MOST_PARAMETERS) || rows.size() - next < size) {
                continue;
            }
            @Nullable Object[] arguments = new Object[size * width];
            for (; rows.size() - next >= size; next += size) {
                for (int row = 0; row < size; row++) {
                    System.arraycopy(rows.get(next + row), 0, arguments, row * width, width);
                }
                changed += session.update(statements[i], arguments);
            }
        }
        return changed;
    }
}
