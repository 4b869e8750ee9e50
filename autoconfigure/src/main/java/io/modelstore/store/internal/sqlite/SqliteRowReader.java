package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.SqliteSession;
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
import org.sqlite.core.Codes;
import org.sqlite.core.CoreStatement;
import org.sqlite.core.DB;
import org.sqlite.core.SafeStmtPtr;

/**
 * Calls into the driver are most of a read's cost. A row is therefore read from the driver's statement in one go, where
 * JDBC would take a lock and check the result for each column.
 */
final class SqliteRowReader implements RowReader {

    /** What is read in place of a value that is no number. */
    private static final String NOT_A_NUMBER = "?";

    /** SQLite has no NaN, so it is stored as this text. */
    private static final String NAN = "NaN";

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
        return access[index] == Access.INTEGER ? onlyIfWhole(column) : column;
    }

    /**
     * The driver would read a fraction, or text that starts with digits, as some other number. Here such a value reads
     * as zero, and only a zero gets a second look. That costs less than asking for each value's type.
     */
    private static String onlyIfWhole(String column) {
        return "CASE WHEN " + column + " IS (" + column + " | 0) THEN " + column + " ELSE '" + NOT_A_NUMBER
                + "' END AS n";
    }

    @Override
    public boolean hasRowIdKey() {
        return access[0] == Access.ROW_ID;
    }

    @Override
    public @Nullable Object[] row(Session session, ResultSet result, int first) throws SQLException {
        return fill(new Object[access.length], 0, session, result, first);
    }

    @Override
    public @Nullable Object[] row(Object key, @Nullable Object[] row, Session session, ResultSet result, int first)
            throws SQLException {
        id.spread(key, row, 0);
        return fill(row, id.width(), session, result, first - id.width());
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

    private @Nullable Object[] fill(@Nullable Object[] row, int from, Session session, ResultSet result, int first)
            throws SQLException {
        statementOf(result).safeRunConsume((driver, pointer) -> {
            for (int i = from; i < access.length; i++) {
                row[i] = read(access[i], session, result, driver, pointer, first + i);
            }
        });
        return row;
    }

    @Override
    public @Nullable Object value(int column, Session session, ResultSet result, int index) throws SQLException {
        return statementOf(result)
                .safeRun((driver, pointer) -> read(access[column], session, result, driver, pointer, index));
    }

    /** It gives out its pointer only under the driver's lock, and only while the statement is open. */
    private static SafeStmtPtr statementOf(ResultSet result) throws SQLException {
        return ((CoreStatement) result.getStatement()).pointer;
    }

    private static @Nullable Object read(
            Access access, Session session, ResultSet result, DB driver, long pointer, int index) throws SQLException {
        // The driver counts columns from zero, and JDBC from one.
        int column = index - 1;
        return switch (access) {
            case TEXT -> ((SqliteSession) session).text(driver, pointer, column);
            case ROW_ID, INTEGER -> integer(driver, pointer, column);
            case REAL -> real(driver, pointer, column);
            case BINARY_UUID -> BinaryUuid.ifBytes(result.getObject(index));
            case ANY -> result.getObject(index);
        };
    }

    private static @Nullable Object integer(DB driver, long pointer, int column) throws SQLException {
        long whole = driver.column_long(pointer, column);
        if (whole != 0) {
            return whole;
        }
        return switch (driver.column_type(pointer, column)) {
            case Codes.SQLITE_INTEGER, Codes.SQLITE_FLOAT -> whole;
            case Codes.SQLITE_NULL -> null;
            default -> NOT_A_NUMBER;
        };
    }

    private static @Nullable Object real(DB driver, long pointer, int column) throws SQLException {
        return switch (driver.column_type(pointer, column)) {
            case Codes.SQLITE_FLOAT, Codes.SQLITE_INTEGER -> driver.column_double(pointer, column);
            case Codes.SQLITE_NULL -> null;
            case Codes.SQLITE_TEXT -> NAN.equals(driver.column_text(pointer, column)) ? NAN : NOT_A_NUMBER;
            default -> NOT_A_NUMBER;
        };
    }
}
