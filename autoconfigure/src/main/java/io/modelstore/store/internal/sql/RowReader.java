package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Selects a model's columns and takes their stored values out of a result. Calls into the driver are most of a read's
 * cost, so the SQL is written to let one call a column be enough.
 */
public final class RowReader {

    /** What is selected in place of a value that is no number. */
    private static final String NOT_A_NUMBER = "?";

    private enum Access {
        TEXT,
        /** The row id, which can only be an integer. */
        ROW_ID,
        INTEGER,
        REAL,
        /** Asks for the value's type first. */
        ANY
    }

    private final IdType id;
    private final List<String> names;
    private final Access[] access;

    RowReader(EntityType entity, boolean legacy) {
        this.id = entity.id();
        this.names = entity.columnNames();
        this.access = new Access[names.size()];
        for (int i = 0; i < access.length; i++) {
            StorageType storage = entity.columns().get(i).codec().storage();
            boolean isRowId = i == 0 && id.isInteger();
            // Another program's table may hold any type in any column.
            access[i] = (legacy && storage != StorageType.TEXT) ? Access.ANY : accessFor(storage, isRowId);
        }
    }

    private static Access accessFor(StorageType storage, boolean isRowId) {
        return switch (storage) {
            case TEXT -> Access.TEXT;
            case BLOB -> Access.ANY;
            case REAL -> Access.REAL;
            case INTEGER -> isRowId ? Access.ROW_ID : Access.INTEGER;
        };
    }

    /**
     * The select list from some column on. The driver would read a fraction, or text that starts with digits, as some
     * other number; here such a value reads as zero, and only a zero gets a second look.
     */
    String select(String qualifier, int fromColumn) {
        StringJoiner list = new StringJoiner(", ");
        for (int i = fromColumn; i < access.length; i++) {
            String column = qualifier + "." + quote(names.get(i));
            String guard = access[i] == Access.INTEGER ? column + " | 0)" : column + " + 0) OR " + column + " = 'NaN'";
            list.add(
                    access[i] == Access.INTEGER || access[i] == Access.REAL
                            ? "CASE WHEN " + column + " IS (" + guard + " THEN " + column + " ELSE '" + NOT_A_NUMBER
                                    + "' END AS n"
                            : column);
        }
        return list.toString();
    }

    public boolean hasRowIdKey() {
        return access[0] == Access.ROW_ID;
    }

    /** The columns behind the key, each with a comma before it. */
    String selectAfterKey(String qualifier) {
        return id.width() == access.length ? "" : ", " + select(qualifier, id.width());
    }

    /** Reads a row whose first column is at this JDBC index. */
    public @Nullable Object[] row(Session session, ResultSet result, int first) throws SQLException {
        return fill(new Object[access.length], 0, access.length, session, result, first);
    }

    /** Reads a row whose key is known, and whose other columns start at this JDBC index, into an array. */
    public @Nullable Object[] row(Object key, @Nullable Object[] row, Session session, ResultSet result, int first)
            throws SQLException {
        id.spread(key, row, 0);
        return fill(row, id.width(), access.length, session, result, first - id.width());
    }

    /** Reads a key of this table from columns that were selected as they are. */
    public @Nullable Object key(Session session, ResultSet result, int first) throws SQLException {
        @Nullable Object[] parts = new Object[id.width()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = access[i] == Access.TEXT ? session.text(result, first + i) : result.getObject(first + i);
        }
        return id.gather(parts, 0);
    }

    /** Reads a key that a join has shown to be that of a row. */
    public Object joinedKey(Session session, ResultSet result, int first) throws SQLException {
        return hasRowIdKey() ? result.getLong(first) : requireNonNull(key(session, result, first));
    }

    /** Runs a statement that selects keys of this table, and passes over null ones. */
    public List<Object> keys(Session session, String sql, @Nullable Object... arguments) {
        List<Object> keys = new ArrayList<>();
        session.forEachRow(
                sql, arguments, row -> Optional.ofNullable(key(session, row, 1)).ifPresent(keys::add));
        return keys;
    }

    private @Nullable Object[] fill(
            @Nullable Object[] row, int from, int to, Session session, ResultSet result, int first)
            throws SQLException {
        for (int i = from; i < to; i++) {
            int column = first + i;
            row[i] = switch (access[i]) {
                case TEXT -> session.text(result, column);
                case ROW_ID -> result.getLong(column);
                case INTEGER -> {
                    long whole = result.getLong(column);
                    yield whole != 0 ? (Object) whole : result.getObject(column);
                }
                case REAL -> {
                    double real = result.getDouble(column);
                    yield real != 0 ? (Object) real : result.getObject(column);
                }
                case ANY -> result.getObject(column);
            };
        }
        return row;
    }

    /** Whether two stored values are the same, although the driver may give an Integer for a Long. */
    public static boolean same(@Nullable Object a, @Nullable Object b) {
        if ((a instanceof Integer || b instanceof Integer) && !(a instanceof Double || b instanceof Double)) {
            return a instanceof Number left && b instanceof Number right && left.longValue() == right.longValue();
        }
        return Objects.deepEquals(a, b);
    }
}
