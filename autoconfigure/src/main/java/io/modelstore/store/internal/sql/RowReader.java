package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Selects a model's columns and takes their stored values out of a result. */
public interface RowReader {

    /** The select list of all columns. */
    String select(String qualifier);

    /** The entry of the select list for the column with this index. */
    String select(String qualifier, int column);

    /** Reads such a column, which is at this JDBC index. */
    @Nullable
    Object value(int column, Session session, ResultSet result, int index) throws SQLException;

    /** The columns behind the key, each with a comma before it. */
    String selectAfterKey(String qualifier);

    /** Whether the key is one integer by which the table or its index is ordered, so that a range of keys is cheap to read. */
    boolean hasRowIdKey();

    /** Reads a row whose first column is at this JDBC index. */
    @Nullable
    Object[] row(Session session, ResultSet result, int first) throws SQLException;

    /** The flat model in such a row, if a reader {@link #forBuilding} can make it without the row. Otherwise null. */
    default @Nullable Object model(ResultSet result, int first) {
        return null;
    }

    /** Reads a row whose key is known, and whose other columns start at this JDBC index, into an array. */
    @Nullable
    Object[] row(Object key, @Nullable Object[] row, Session session, ResultSet result, int first) throws SQLException;

    /** Reads a key of this table from columns that were selected as they are. */
    @Nullable
    Object key(Session session, ResultSet result, int first) throws SQLException;

    /** Reads a key that a join has shown to be that of a row. */
    Object joinedKey(Session session, ResultSet result, int first) throws SQLException;

    /** A reader whose rows serve only to build models, and so may hold values in their properties' own types. */
    default RowReader forBuilding() {
        return this;
    }

    /** Runs a statement that selects keys of this table, and passes over null ones. */
    default List<Object> keys(Session session, String sql, @Nullable Object... arguments) {
        List<Object> keys = new ArrayList<>();
        session.forEachRow(
                sql, arguments, row -> Optional.ofNullable(key(session, row, 1)).ifPresent(keys::add));
        return keys;
    }

    /** Whether two stored values are the same, although the driver may give an Integer for a Long. */
    static boolean same(@Nullable Object a, @Nullable Object b) {
        if ((a instanceof Integer || b instanceof Integer) && !(a instanceof Double || b instanceof Double)) {
            return a instanceof Number left && b instanceof Number right && left.longValue() == right.longValue();
        }
        return Objects.deepEquals(a, b);
    }
}
