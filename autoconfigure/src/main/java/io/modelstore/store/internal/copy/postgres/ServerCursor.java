package io.modelstore.store.internal.copy.postgres;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a table's rows in stored form, and has only a few megabytes of them on the heap at a time. */
final class ServerCursor {

    private static final int MOST_ROWS = 5_000;
    private static final long BYTES_A_FETCH = 8 << 20;

    private final Session session;
    private final List<ServerColumn> columns;
    private final ResultSet rows;

    private ServerCursor(Session session, List<ServerColumn> columns, ResultSet rows) {
        this.session = session;
        this.columns = columns;
        this.rows = rows;
    }

    /** The rows come from a FROM clause that calls their table {@code t}, and an ORDER BY clause or nothing. */
    static void open(
            Session session, List<ServerColumn> columns, BoundSql from, String order, Consumer<ServerCursor> reader) {
        String selected =
                columns.stream().flatMap(column -> column.selected().stream()).collect(joining(", "));
        int fetchSize = fetchSize(session, columns, from);
        session.run("SELECT " + selected + from.sql() + order, from.arguments().toArray(), statement -> {
            statement.setFetchSize(fetchSize);
            try (ResultSet rows = statement.executeQuery()) {
                reader.accept(new ServerCursor(session, columns, rows));
            }
            return Boolean.TRUE;
        });
    }

    /** It goes by the widest row, since large values may well stand together. */
    private static int fetchSize(Session session, List<ServerColumn> columns, BoundSql from) {
        String width = columns.stream()
                .flatMap(column -> column.length().stream())
                .map(length -> " + coalesce(" + length + ", 0)")
                .collect(joining());
        if (width.isEmpty()) {
            return MOST_ROWS;
        }
        long widest = session.number(
                "SELECT max(0::bigint" + width + ")" + from.sql(),
                from.arguments().toArray());
        return (int) Math.min(MOST_ROWS, 1 + BYTES_A_FETCH / (1 + widest));
    }

    /** Null after the last. */
    @Nullable
    Object @Nullable [] next() {
        try {
            if (!rows.next()) {
                return null;
            }
            @Nullable Object[] row = new Object[columns.size()];
            int first = 1;
            for (int i = 0; i < row.length; i++) {
                row[i] = columns.get(i).read(rows, first);
                first += columns.get(i).column().width();
            }
            return row;
        } catch (SQLException e) {
            throw session.failed(e);
        }
    }
}
