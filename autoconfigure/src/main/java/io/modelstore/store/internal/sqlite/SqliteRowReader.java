package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BinaryUuid;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.internal.value.TimeCount;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.store.internal.sql.RowReader;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Calls into the driver are most of a read's cost, so the SQL is written to let one call a column be enough. */
final class SqliteRowReader implements RowReader {

    /** What is selected in place of a value that is no number. */
    private static final String NOT_A_NUMBER = "?";

    private enum Access {
        TEXT,
        /** The row id, which can only be an integer. */
        ROW_ID,
        INTEGER,
        REAL,
        BINARY_UUID,
        /** Asks for the value's type first. */
        ANY
    }

    private final IdType id;
    private final List<String> names;
    private final Access[] access;

    private SqliteRowReader(EntityType entity, Function<StorageType, Access> accessFor) {
        this.id = entity.id();
        this.names = entity.columnNames();
        this.access = entity.columns().stream()
                .map(column -> accessTo(column.codec(), accessFor))
                .toArray(Access[]::new);
        if (id.isInteger() && access[0] == Access.INTEGER) {
            access[0] = Access.ROW_ID;
        }
    }

    private static Access accessTo(Codec codec, Function<StorageType, Access> accessFor) {
        if (codec.kind().equals(BinaryUuid.KIND)) {
            return Access.BINARY_UUID;
        }
        return codec.kind().equals(TimeCount.KIND) ? Access.ANY : accessFor.apply(codec.storage());
    }

    static RowReader of(EntityType entity) {
        return new SqliteRowReader(entity, storage -> switch (storage) {
            case TEXT -> Access.TEXT;
            case BLOB -> Access.ANY;
            case REAL -> Access.REAL;
            case INTEGER -> Access.INTEGER;
        });
    }

    /** Another program's table may hold any type in any column. */
    static RowReader ofLegacy(EntityType entity) {
        return new SqliteRowReader(entity, storage -> storage == StorageType.TEXT ? Access.TEXT : Access.ANY);
    }

    @Override
    public String select(String qualifier) {
        return selectFrom(0, qualifier);
    }

    @Override
    public String selectAfterKey(String qualifier) {
        if (id.width() == access.length) {
            return "";
        }
        return ", " + selectFrom(id.width(), qualifier);
    }

    private String selectFrom(int firstColumn, String qualifier) {
        StringJoiner list = new StringJoiner(", ");
        for (int i = firstColumn; i < access.length; i++) {
            list.add(select(qualifier, i));
        }
        return list.toString();
    }

    @Override
    public String select(String qualifier, int index) {
        String column = qualifier + "." + quote(names.get(index));
        return switch (access[index]) {
            case INTEGER -> numberIf(column + " IS (" + column + " | 0)", column);
            case REAL -> numberIf(column + " IS (" + column + " + 0) OR " + column + " = 'NaN'", column);
            case TEXT, ROW_ID, BINARY_UUID, ANY -> column;
        };
    }

    /**
     * The driver would read a fraction, or text that starts with digits, as some other number. Here such a value reads
     * as zero, and only a zero gets a second look.
     */
    private static String numberIf(String fits, String column) {
        return "CASE WHEN " + fits + " THEN " + column + " ELSE '" + NOT_A_NUMBER + "' END AS n";
    }

    @Override
    public boolean hasRowIdKey() {
        return access[0] == Access.ROW_ID;
    }

    @Override
    public @Nullable Object[] row(Session session, ResultSet result, int first) throws SQLException {
        return fill(new Object[access.length], 0, access.length, session, result, first);
    }

    @Override
    public @Nullable Object[] row(Object key, @Nullable Object[] row, Session session, ResultSet result, int first)
            throws SQLException {
        id.spread(key, row, 0);
        return fill(row, id.width(), access.length, session, result, first - id.width());
    }

    @Override
    public @Nullable Object key(Session session, ResultSet result, int first) throws SQLException {
        @Nullable Object[] parts = new Object[id.width()];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = access[i] == Access.TEXT ? session.text(result, first + i) : result.getObject(first + i);
        }
        return id.gather(parts, 0);
    }

    @Override
    public Object joinedKey(Session session, ResultSet result, int first) throws SQLException {
        if (hasRowIdKey()) {
            return result.getLong(first);
        }
        return requireNonNull(key(session, result, first));
    }

    private @Nullable Object[] fill(
            @Nullable Object[] row, int from, int to, Session session, ResultSet result, int first)
            throws SQLException {
        for (int i = from; i < to; i++) {
            row[i] = value(i, session, result, first + i);
        }
        return row;
    }

    @Override
    public @Nullable Object value(int column, Session session, ResultSet result, int index) throws SQLException {
        return switch (access[column]) {
            case TEXT -> session.text(result, index);
            case ROW_ID -> {
                // It is null where a subquery found no row.
                long rowId = result.getLong(index);
                yield rowId == 0 && result.wasNull() ? null : (Object) rowId;
            }
            case INTEGER -> {
                long whole = result.getLong(index);
                yield whole != 0 ? (Object) whole : result.getObject(index);
            }
            case REAL -> {
                double real = result.getDouble(index);
                yield real != 0 ? (Object) real : result.getObject(index);
            }
            case BINARY_UUID -> BinaryUuid.ifBytes(result.getObject(index));
            case ANY -> result.getObject(index);
        };
    }
}
