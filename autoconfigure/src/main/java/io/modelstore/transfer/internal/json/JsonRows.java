package io.modelstore.transfer.internal.json;

import static java.util.stream.Collectors.joining;

import io.modelstore.database.internal.sql.SqlLiterals;
import io.modelstore.internal.value.PythonJson;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Writes rows as JSON, one a line. */
public final class JsonRows {

    private JsonRows() {}

    public static long writeLines(Iterator<? extends Map<String, ?>> rows, Writer out) throws IOException {
        long count = 0;
        for (; rows.hasNext(); count++) {
            out.write(object(rows.next()));
            out.write('\n');
        }
        return count;
    }

    public static long writeArray(Iterator<? extends Map<String, ?>> rows, Writer out) throws IOException {
        long count = 0;
        out.write('[');
        for (; rows.hasNext(); count++) {
            if (count > 0) {
                out.write(",\n ");
            }
            out.write(object(rows.next()));
        }
        out.write("]\n");
        return count;
    }

    private static String object(Map<String, ?> row) {
        return row.entrySet().stream()
                .map(entry -> PythonJson.PLAIN.write(entry.getKey()) + ": " + value(entry.getValue()))
                .collect(joining(", ", "{", "}"));
    }

    private static String value(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            return "{\"$base64\": true, \"encoded\": " + PythonJson.PLAIN.write(bytes) + "}";
        }
        if (value instanceof Double real && real.isInfinite()) {
            return SqlLiterals.of(real);
        }
        if (value instanceof JsonNode node) {
            return node.toString();
        }
        return PythonJson.PLAIN.write(value);
    }
}
