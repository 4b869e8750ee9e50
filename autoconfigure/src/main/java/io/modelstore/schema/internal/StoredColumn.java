package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The SQL that reads and writes one column in stored form, whatever an engine makes of it. */
public interface StoredColumn {
    /** The engine's columns that hold it together. The first has its name, and is null where the value is. */
    List<String> parts();

    /** Its value in the rows {@code t}, as one expression that compares with {@link SchemaEditor#constant}. */
    String value();

    /** Reads a selected {@link #value}. */
    @Nullable
    Object read(ResultSet result, int index) throws SQLException;

    /** A parameter for each part. By default there is one part, which takes the stored form as it is. */
    default List<String> placeholders() {
        return List.of("?");
    }

    /** The arguments for those. Throws a {@code BadValueException} if the column cannot hold the value. */
    default List<@Nullable Object> arguments(@Nullable Object stored) {
        return Collections.singletonList(stored);
    }

    /** A constant for each part. */
    List<String> constants(@Nullable Object stored);

    /** For a SET clause: gives each part its expression. */
    default String assign(List<String> expressions) {
        return IntStream.range(0, expressions.size())
                .mapToObj(i -> quote(parts().get(i)) + " = " + expressions.get(i))
                .collect(joining(", "));
    }

    default String assignConstant(@Nullable Object stored) {
        return assign(constants(stored));
    }

    /** Like {@link #assignConstant}, but a row {@code t} that has a value keeps it. */
    default String assignIfNull(@Nullable Object stored) {
        List<String> constants = constants(stored);
        String ifNull = "CASE WHEN t." + quote(parts().get(0)) + " IS NULL THEN ";
        return assign(IntStream.range(0, constants.size())
                .mapToObj(i -> ifNull + constants.get(i) + " ELSE t." + quote(parts().get(i)) + " END")
                .toList());
    }
}
