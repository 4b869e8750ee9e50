package io.modelstore.database;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Which rows {@link Table#convert} changes, and where its results go. Each method changes this object and returns it. */
public final class ConvertOptions {

    @Nullable
    String output;

    @Nullable
    ColumnType outputType;

    boolean drop;
    boolean includeNulls;
    UnaryOperator<RowQuery> filter = UnaryOperator.identity();

    /** The defaults: every value but null is replaced in place. */
    public ConvertOptions() {}

    /** Writes the results to another column. A missing one is added, with a type that fits them. */
    public ConvertOptions output(String column) {
        output = column;
        return this;
    }

    /** Writes the results to another column. A missing one is added with this type. */
    public ConvertOptions output(String column, ColumnType type) {
        outputType = type;
        return output(column);
    }

    /** Drops the original column afterwards. */
    public ConvertOptions drop() {
        drop = true;
        return this;
    }

    /** Passes nulls to the function too. */
    public ConvertOptions includeNulls() {
        includeNulls = true;
        return this;
    }

    /** Converts only the rows that match a condition; see {@link RowQuery#where}. */
    public ConvertOptions where(String condition, @Nullable Object... arguments) {
        filter = rows -> rows.where(condition, arguments);
        return this;
    }
}
