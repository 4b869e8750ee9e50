package io.modelstore.database.internal.statement;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs users' SQL, and tells the column names even if there are no rows. */
public interface RawQueries {

    /** The function is given the column names, if the statement has a result, and returns what takes the rows. */
    void forEachRow(
            String sql, @Nullable Object[] arguments, Function<List<String>, Consumer<@Nullable Object[]>> sink);
}
