package io.modelstore.transfer.internal.parquet;

import io.modelstore.database.ColumnType;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;

/**
 * How the values of one column are read.
 *
 * @param inTable the type that keeps them in a table
 * @param wide whether they are numbers that may have too many digits for that type
 * @param read gives the value at which a reader stands
 */
record ValueType(ColumnType inTable, boolean wide, Function<ColumnReader, Object> read) {

    ValueType(ColumnType inTable, Function<ColumnReader, Object> read) {
        this(inTable, /* wide= */ false, read);
    }
}
