package io.modelstore.database.internal.sql;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes values into SQL text, for the few places that take no parameter. */
public final class SqlLiterals {

    private SqlLiterals() {}

    /** A value as an SQL literal. */
    public static String of(@Nullable Object value) {
        Object stored = Values.encode(value);
        if (stored instanceof String text) {
            return Arrays.stream(text.split("\0", -1)).map(SqlText::literal).collect(joining(" || char(0) || "));
        }
        if (stored instanceof byte[] bytes) {
            return "X'" + HexFormat.of().formatHex(bytes) + "'";
        }
        if (stored instanceof Double real && real.isInfinite()) {
            return real > 0 ? "9e999" : "-9e999";
        }
        if (stored instanceof Double real) {
            return PythonJson.real(real);
        }
        return Objects.toString(stored, "NULL");
    }
}
