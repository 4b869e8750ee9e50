package io.modelstore.transfer.internal.source;

import io.modelstore.database.ColumnType;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file that declares its columns. Every row has them all, with values such as dates, decimals, bytes and lists. */
public abstract class TypedFile extends KeyedFile {

    protected TypedFile(Input input, Format format, ImportSettings settings, List<String> notices) {
        super(input, format, settings, notices);
    }

    public abstract List<String> columnNames();

    /** For each column, the type that a table needs to keep all its values. */
    public abstract Map<String, ColumnType> columnTypes();

    /** The rows from the first on, each with one value for each column. The caller may change each. */
    public abstract Iterator<@Nullable Object[]> values(Progress progress);

    /** Like {@link #rows}, but what the file marks as JSON is a {@link JsonText} rather than a string. */
    public abstract Iterator<Map<String, Object>> rowsWithJson(Progress progress);
}
