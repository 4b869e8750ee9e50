package io.modelstore.store.internal;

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
import org.jspecify.annotations.Nullable;

/** Takes the stored values of a model's columns out of a result. */
final class RowReader {

    private final IdType id;
    private final boolean[] text;

    RowReader(EntityType entity) {
        this.id = entity.id();
        this.text = new boolean[entity.columns().size()];
        for (int i = 0; i < text.length; i++) {
            text[i] = entity.columns().get(i).codec().storage() == StorageType.TEXT;
        }
    }

    /** Reads a row whose first column is at this JDBC index. */
    @Nullable
    Object[] row(Session session, ResultSet result, int first) throws SQLException {
        return read(session, result, first, text.length);
    }

    /** Reads a key of this table. */
    @Nullable
    Object key(Session session, ResultSet result, int first) throws SQLException {
        return id.gather(read(session, result, first, id.width()), 0);
    }

    /** Runs a statement that selects keys of this table, and passes over null ones. */
    List<Object> keys(Session session, String sql, @Nullable Object... arguments) {
        List<Object> keys = new ArrayList<>();
        session.forEachRow(
                sql, arguments, row -> Optional.ofNullable(key(session, row, 1)).ifPresent(keys::add));
        return keys;
    }

    private @Nullable Object[] read(Session session, ResultSet result, int first, int count) throws SQLException {
        @Nullable Object[] values = new Object[count];
        for (int i = 0; i < count; i++) {
            // getObject, not getLong, which would read text or a fraction as some other number.
            values[i] = text[i] ? session.text(result, first + i) : result.getObject(first + i);
        }
        return values;
    }

    /** Whether two stored values are the same, although the driver may give an Integer for a Long. */
    static boolean same(@Nullable Object a, @Nullable Object b) {
        if ((a instanceof Integer || b instanceof Integer) && !(a instanceof Double || b instanceof Double)) {
            return a instanceof Number left && b instanceof Number right && left.longValue() == right.longValue();
        }
        return Objects.deepEquals(a, b);
    }
}
