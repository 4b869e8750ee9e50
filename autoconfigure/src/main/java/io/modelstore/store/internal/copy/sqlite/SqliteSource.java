package io.modelstore.store.internal.copy.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.CopySource;
import io.modelstore.store.internal.copy.RefusedValueException;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file that is being copied. Its session has begun a transaction. */
final class SqliteSource implements CopySource {

    /** What the driver reads in place of bytes that are no text. */
    private static final char REPLACEMENT = 0xFFFD;

    private final Session session;
    private final boolean utf8;

    SqliteSource(Session session) {
        this.session = session;
        this.utf8 = "UTF-8".equals(session.text("PRAGMA encoding"));
    }

    @Override
    public StoreLayout layout(CopyListener listener) {
        return new FileLayout(session, listener).read();
    }

    @Override
    public long count(TableLayout table) {
        return session.number("SELECT count(*) FROM " + quote(table.name()));
    }

    @Override
    public void forEachRow(TableLayout table, Consumer<@Nullable Object[]> action) {
        session.query(selectInOrder(session, table), Session.NO_ARGUMENTS, rows -> {
            for (long number = 1; rows.next(); number++) {
                @Nullable Object[] row = values(rows, table.columns().size());
                requireWholeText(table, number, row, rows);
                action.accept(row);
            }
            return Boolean.TRUE;
        });
    }

    static String select(TableLayout table) {
        return "SELECT " + qualifyAll("t", table.columnNames()) + " FROM " + quote(table.name()) + " AS t";
    }

    static String selectInOrder(Session session, TableLayout table) {
        return select(table) + " ORDER BY " + qualifyAll("t", new Catalog(session).rowHandle(table.name()));
    }

    static @Nullable Object[] values(ResultSet result, int count) throws SQLException {
        @Nullable Object[] row = new Object[count];
        for (int i = 0; i < count; i++) {
            Object value = result.getObject(i + 1);
            row[i] = value instanceof Integer small ? (Object) small.longValue() : value;
        }
        return row;
    }

    /** The comparison would not notice, since it reads the original in the same way. */
    private void requireWholeText(TableLayout table, long number, @Nullable Object[] row, ResultSet result)
            throws SQLException {
        for (int i = 0; utf8 && i < row.length; i++) {
            if (row[i] instanceof String text
                    && text.indexOf(REPLACEMENT) >= 0
                    && !Arrays.equals(text.getBytes(UTF_8), result.getBytes(i + 1))) {
                throw new RefusedValueException(number, table.columns().get(i).name(), "its text is not valid UTF-8");
            }
        }
    }
}
