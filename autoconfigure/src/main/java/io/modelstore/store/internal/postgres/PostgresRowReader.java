package io.modelstore.store.internal.postgres;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.store.internal.sql.RowReader;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.data.util.Lazy;

/** Reads a table of our own making. In a whole row, each column is followed by its companions; a key has none. */
final class PostgresRowReader implements RowReader {

    private final EntityType entity;
    private final IdType id;
    private final NativeColumn[] columns;

    /** The distance of each column from the row's first in a result. */
    private final int[] offsets;

    private final boolean legacy;

    /** The columns that are read in the type of their property, and not in stored form. */
    private final boolean[] decoded;

    private final Lazy<RecordReader> records;

    PostgresRowReader(EntityType entity, boolean legacy) {
        this(entity, legacy, /* forBuilding= */ false);
    }

    private PostgresRowReader(EntityType entity, boolean legacy, boolean forBuilding) {
        this.entity = entity;
        this.legacy = legacy;
        this.id = entity.id();
        this.columns = NativeColumn.allOf(entity).toArray(NativeColumn[]::new);
        this.offsets = new int[columns.length];
        for (int i = 1; i < columns.length; i++) {
            offsets[i] = offsets[i - 1] + columns[i - 1].width();
        }
        this.decoded = new boolean[columns.length];
        for (int i = 0; forBuilding && i < columns.length; i++) {
            decoded[i] = takesDriversValue(i);
        }
        this.records = forBuilding && !legacy ? Lazy.of(this::recordReader) : Lazy.empty();
    }

    /** Whether each property in this column has just the type that the driver gives, with no converter or wrapper. */
    private boolean takesDriversValue(int column) {
        Class<?> type = columns[column].valueType();
        return type != null
                && !NativeColumn.isKey(entity, column)
                && entity.slots()
                        .filter(slot -> slot.column() == column)
                        .allMatch(slot -> type.equals(slot.plainType()));
    }

    @Override
    public RowReader forBuilding() {
        return new PostgresRowReader(entity, legacy, /* forBuilding= */ true);
    }

    @Override
    public String select(String qualifier) {
        return selectFrom(0, qualifier);
    }

    @Override
    public String selectAfterKey(String qualifier) {
        return id.width() == columns.length ? "" : ", " + selectFrom(id.width(), qualifier);
    }

    private String selectFrom(int firstColumn, String qualifier) {
        return Arrays.stream(columns, firstColumn, columns.length)
                .flatMap(column -> column.parts(qualifier).stream())
                .collect(joining(", "));
    }

    @Override
    public String select(String qualifier, int column) {
        return columns[column].storedSql(qualifier);
    }

    @Override
    public @Nullable Object value(int column, Session session, ResultSet result, int index) throws SQLException {
        return columns[column].readStored(result, index);
    }

    /** Another program's column may hold whole numbers in a type that has fractions too. */
    @Override
    public boolean hasRowIdKey() {
        return id.isInteger() && !legacy;
    }

    @Override
    public @Nullable Object[] row(Session session, ResultSet result, int first) throws SQLException {
        return fill(new Object[columns.length], 0, result, first);
    }

    @Override
    public @Nullable Object model(ResultSet result, int first) {
        RecordReader reader = records.getNullable();
        return reader == null ? null : reader.read(result, first);
    }

    private @Nullable RecordReader recordReader() {
        RecordReader.Value[] values = new RecordReader.Value[columns.length];
        Arrays.setAll(values, column -> (RecordReader.Value) (result, first) -> read(column, result, first));
        return RecordReader.of(entity, columns, offsets, values);
    }

    @Override
    public @Nullable Object[] row(Object key, @Nullable Object[] row, Session session, ResultSet result, int first)
            throws SQLException {
        id.spread(key, row, 0);
        return fill(row, id.width(), result, first - id.width());
    }

    private @Nullable Object[] fill(@Nullable Object[] row, int from, ResultSet result, int first) throws SQLException {
        for (int i = from; i < Math.min(row.length, columns.length); i++) {
            row[i] = read(i, result, first);
        }
        return row;
    }

    private @Nullable Object read(int column, ResultSet result, int first) throws SQLException {
        int index = first + offsets[column];
        return decoded[column] ? columns[column].readValue(result, index) : columns[column].read(result, index);
    }

    @Override
    public @Nullable Object key(Session session, ResultSet result, int first) throws SQLException {
        if (id.width() == 1) {
            return columns[0].read(result, first);
        }
        return id.gather(fill(new Object[id.width()], 0, result, first), 0);
    }

    @Override
    public Object joinedKey(Session session, ResultSet result, int first) throws SQLException {
        return requireNonNull(key(session, result, first));
    }
}
