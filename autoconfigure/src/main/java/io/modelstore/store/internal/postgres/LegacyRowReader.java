package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.sql.RowReader;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a table that another program made: its columns have types of its choosing, and no companions. */
final class LegacyRowReader implements RowReader {

    private record Columns(List<ExistingColumn> list) {}

    private final EntityType entity;
    private final IdType id;
    private final List<String> names;
    private final List<NativeType> wanted;

    LegacyRowReader(EntityType entity) {
        this.entity = entity;
        this.id = entity.id();
        this.names = entity.columnNames();
        this.wanted = entity.columns().stream()
                .map(column ->
                        NativeType.of(column.codec().kind(), column.codec().storage()))
                .toList();
    }

    @Override
    public String select(String qualifier) {
        return qualifyAll(qualifier, names);
    }

    @Override
    public String select(String qualifier, int column) {
        return qualifyAll(qualifier, names.subList(column, column + 1));
    }

    @Override
    public String selectAfterKey(String qualifier) {
        return id.width() == names.size() ? "" : ", " + qualifyAll(qualifier, names.subList(id.width(), names.size()));
    }

    @Override
    public boolean hasRowIdKey() {
        return false;
    }

    @Override
    public @Nullable Object value(int column, Session session, ResultSet result, int index) throws SQLException {
        return read(column, columnsIn(session).get(column), result, index);
    }

    @Override
    public @Nullable Object[] row(Session session, ResultSet result, int first) throws SQLException {
        return fill(new Object[names.size()], 0, session, result, first);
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
            parts[i] = value(i, session, result, first + i);
        }
        return id.gather(parts, 0);
    }

    @Override
    public Object joinedKey(Session session, ResultSet result, int first) throws SQLException {
        return requireNonNull(key(session, result, first));
    }

    private @Nullable Object[] fill(@Nullable Object[] row, int from, Session session, ResultSet result, int first)
            throws SQLException {
        List<ExistingColumn> columns = columnsIn(session);
        for (int i = from; i < names.size(); i++) {
            row[i] = read(i, columns.get(i), result, first + i);
        }
        return row;
    }

    private List<ExistingColumn> columnsIn(Session session) {
        if (session.schemaCache().get(this) instanceof Columns known) {
            return known.list;
        }
        List<ExistingColumn> columns = ExistingColumn.of(session, entity.table(), names);
        session.schemaCache().put(this, new Columns(columns));
        return columns;
    }

    private @Nullable Object read(int column, ExistingColumn actual, ResultSet result, int index) throws SQLException {
        return switch (actual.type()) {
            case "boolean" -> readAs(NativeType.BOOLEAN, result, index);
            case "smallint", "integer", "bigint" -> readAs(NativeType.BIGINT, result, index);
            case "real" -> readAs(NativeType.REAL, result, index);
            case "double precision" -> readAs(NativeType.DOUBLE, result, index);
            case "bytea" -> result.getBytes(index);
            case "numeric" -> number(column, result, index);
            case "date" -> readAs(NativeType.DATE, result, index);
            case "time without time zone" -> stored(result.getObject(index, LocalTime.class));
            case "timestamp without time zone" -> stored(result.getObject(index, LocalDateTime.class));
            case "timestamp with time zone" -> instant(column, result.getObject(index, OffsetDateTime.class));
            default -> result.getString(index);
        };
    }

    private static @Nullable Object readAs(NativeType type, ResultSet result, int index) throws SQLException {
        return new NativeColumn("", type).read(result, index);
    }

    private @Nullable Object number(int column, ResultSet result, int index) throws SQLException {
        if (wanted.get(column) == NativeType.DURATION || wanted.get(column) == NativeType.BIG_INTEGER) {
            return readAs(wanted.get(column), result, index);
        }
        if (!(result.getObject(index) instanceof BigDecimal number)) {
            return result.getString(index);
        }
        boolean isLong = number.scale() <= 0 && number.toBigInteger().bitLength() < Long.SIZE;
        if (isLong && entity.columns().get(column).codec().storage() == StorageType.INTEGER) {
            return number.longValue();
        }
        return number.toPlainString();
    }

    /** A time without a zone is taken to be in UTC, as it is when it is written. */
    private @Nullable Object instant(int column, @Nullable OffsetDateTime time) {
        if (time == null) {
            return null;
        }
        if (time.equals(OffsetDateTime.MAX) || time.equals(OffsetDateTime.MIN)) {
            return NativeColumn.extremeOf(wanted.get(column), time.equals(OffsetDateTime.MAX));
        }
        OffsetDateTime utc = time.withOffsetSameInstant(ZoneOffset.UTC);
        return switch (wanted.get(column)) {
            case DATE, DATE_TIME -> stored(utc.toLocalDateTime());
            case ZONED -> stored(utc);
            default -> stored(utc.toInstant());
        };
    }

    private static @Nullable Object stored(@Nullable Object time) {
        return time == null ? null : requireNonNull(Scalars.of(time.getClass())).encode(time);
    }
}
