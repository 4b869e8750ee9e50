package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.schema.internal.postgres.NativeWriter;
import io.modelstore.store.internal.copy.CopyTarget;
import io.modelstore.store.internal.copy.RefusedValueException;
import io.modelstore.store.internal.copy.TableLayout;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Sends the rows of one table with {@code COPY}, in its text format. */
final class CopyStream {

    private static final int CHUNK_LENGTH = 1 << 16;
    private static final String BAD_VALUE_CLASS = "22";
    private static final String TOO_LARGE = "54000";

    private final Session session;
    private final TableLayout table;
    private final List<ServerColumn> columns;
    private final boolean[] inPrimaryKey;
    private final StringBuilder chunk = new StringBuilder();
    private long rowNumber;

    CopyStream(Session session, TableLayout table, List<ServerColumn> columns) {
        this.session = session;
        this.table = table;
        this.columns = columns;
        this.inPrimaryKey = new boolean[columns.size()];
        table.primaryKey().forEach(key -> inPrimaryKey[table.columnNames().indexOf(key)] = true);
    }

    void send(CopyTarget.Rows rows) {
        List<String> names = columns.stream()
                .flatMap(column -> column.column().names().stream())
                .toList();
        // Without FREEZE, a reader whose snapshot is older than our commit would find the new table empty.
        String sql = "COPY " + quote(table.name()) + " (" + quoteAll(names) + ") FROM STDIN (FREEZE)";
        try {
            CopyIn copy =
                    session.connection().unwrap(PGConnection.class).getCopyAPI().copyIn(PostgresNames.inSql(sql));
            try {
                rows.forEach(row -> add(copy, row));
                flush(copy);
                copy.endCopy();
            } finally {
                cancelIfActive(copy);
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** The connection takes no other statement, not even a rollback, until the copy has ended. */
    private static void cancelIfActive(CopyIn copy) {
        try {
            if (copy.isActive()) {
                copy.cancelCopy();
            }
        } catch (SQLException alreadyFailed) {
            // The failure that led here says more.
        }
    }

    private void add(CopyIn copy, @Nullable Object[] row) {
        rowNumber++;
        for (int i = 0; i < row.length; i++) {
            for (Object part : encode(i, row[i])) {
                append(part);
                chunk.append('\t');
            }
        }
        chunk.setCharAt(chunk.length() - 1, '\n');
        if (chunk.length() >= CHUNK_LENGTH) {
            flush(copy);
        }
    }

    private @Nullable Object[] encode(int index, @Nullable Object value) {
        ServerColumn column = columns.get(index);
        if (value == null && inPrimaryKey[index]) {
            throw new RefusedValueException(rowNumber, column.column().name(), "a primary key cannot be null");
        }
        try {
            return column.encode(value);
        } catch (BadValueException e) {
            throw new RefusedValueException(rowNumber, column.column().name(), String.valueOf(e.getMessage()));
        }
    }

    private void append(@Nullable Object part) {
        if (part == null) {
            chunk.append("\\N");
            return;
        }
        String text = NativeWriter.inputText(part);
        for (int i = 0; i < text.length(); i++) {
            char character = text.charAt(i);
            switch (character) {
                case '\\' -> chunk.append("\\\\");
                case '\t' -> chunk.append("\\t");
                case '\n' -> chunk.append("\\n");
                case '\r' -> chunk.append("\\r");
                default -> chunk.append(character);
            }
        }
    }

    private void flush(CopyIn copy) {
        byte[] bytes = chunk.toString().getBytes(UTF_8);
        chunk.setLength(0);
        try {
            copy.writeToCopy(bytes, 0, bytes.length);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** The server's message quotes the value, so only the place is taken from it: "COPY t, line 3, column c: …". */
    private RuntimeException failure(SQLException failure) {
        String state = Objects.requireNonNullElse(failure.getSQLState(), "");
        boolean isOfValue = state.startsWith(BAD_VALUE_CLASS) || state.equals(TOO_LARGE);
        ServerErrorMessage details = failure instanceof PSQLException e ? e.getServerErrorMessage() : null;
        if (!isOfValue || details == null) {
            return session.failed(failure);
        }
        String name = Pattern.quote(PostgresNames.physical(table.name()));
        Matcher place = Pattern.compile("(?m)^COPY " + name + ", \\D*(\\d+)([^\"\\n]*)")
                .matcher(Objects.requireNonNullElse(details.getWhere(), ""));
        if (!place.find()) {
            return session.failed(failure);
        }
        long row = Long.parseLong(place.group(1));
        for (ServerColumn column : columns) {
            if (place.group(2)
                    .contains(" " + PostgresNames.physical(column.column().name()) + ":")) {
                return new RefusedValueException(row, column.column().name(), "it is no valid " + column.type());
            }
        }
        return new RefusedValueException(row, "", "PostgreSQL cannot hold the row (SQLSTATE " + state + ")");
    }
}
