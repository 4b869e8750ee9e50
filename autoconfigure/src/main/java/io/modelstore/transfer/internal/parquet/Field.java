package io.modelstore.transfer.internal.parquet;

import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;

/**
 * A part of a row. Parquet stores only the leaves, each as a column. With each value go two levels: how many of the
 * optional and repeated fields above it are there (definition), and which of the repeated ones goes on (repetition).
 */
sealed interface Field {

    /** The columns under this field, in the file's order. */
    List<Leaf> leaves();

    /** A plain value, from the column at this index. */
    record Leaf(int index, ColumnDescriptor column, ValueType type) implements Field {
        @Override
        public List<Leaf> leaves() {
            return List.of(this);
        }
    }

    /** Null below this definition level. */
    record Optional(int definition, Field content, List<Leaf> leaves) implements Field {}

    /** A list, which is empty below this definition level. */
    record Repeated(int definition, int repetition, Field element, List<Leaf> leaves) implements Field {}

    /** Fields by name. */
    record Struct(List<String> names, List<Field> fields, List<Leaf> leaves) implements Field {}

    /** A map, stored as a list of structs of a key and a value. */
    record Entries(Repeated pairs, List<Leaf> leaves) implements Field {}
}
