package io.modelstore.schema.internal.postgres;

import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.StoredColumn;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A native column with its companions, as a class change reads and writes it. */
record PostgresColumn(NativeColumn column) implements StoredColumn {
    /** The default of a {@code char}, which no text can hold. A primitive reads as its default where it is NULL. */
    static final String UNSET_CHAR = "\0";

    /** The column that a class wants for one of its fields; the first, if the field has several. */
    static NativeColumn wantedFor(EntityType entity, ModelField field) {
        return NativeColumn.of(entity, entity.columns().indexOf(field.column()));
    }

    @Override
    public List<String> parts() {
        return column.names();
    }

    @Override
    public String value() {
        return column.storedSql("t");
    }

    @Override
    public @Nullable Object read(ResultSet result, int index) throws SQLException {
        return column.readStored(result, index);
    }

    @Override
    public List<String> placeholders() {
        return column.placeholders();
    }

    @Override
    public List<@Nullable Object> arguments(@Nullable Object stored) {
        return Arrays.asList(column.encode(stored));
    }

    @Override
    public List<String> constants(@Nullable Object stored) {
        try {
            return column.literals(UNSET_CHAR.equals(stored) ? null : stored);
        } catch (BadValueException e) {
            throw new SchemaMismatchException(
                    "Column " + column.name() + " cannot take the default of its property: " + e.getMessage() + ".",
                    "Give the property another default.");
        }
    }
}
