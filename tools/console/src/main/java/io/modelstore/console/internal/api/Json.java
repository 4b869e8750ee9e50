package io.modelstore.console.internal.api;

import io.modelstore.console.internal.edit.StoredRow;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Response;
import io.modelstore.internal.value.PythonJson;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The API's answers. */
final class Json {

    /** JSON has no word for infinity, but this number is read as it. */
    private static final BigDecimal INFINITY = new BigDecimal("9e999");

    private static final Map<Integer, String> TITLES = Map.of(
            400, "Bad Request",
            403, "Forbidden",
            404, "Not Found",
            405, "Method Not Allowed",
            409, "Conflict",
            412, "Precondition Failed",
            413, "Content Too Large",
            500, "Internal Server Error",
            503, "Service Unavailable");

    private Json() {}

    static Response answer(int status, Map<String, ? extends @Nullable Object> content) {
        return answer(status, "application/json", content);
    }

    private static Response answer(int status, String type, Map<String, ? extends @Nullable Object> content) {
        byte[] text = (PythonJson.PLAIN.write(content) + "\n").getBytes(StandardCharsets.UTF_8);
        return new Response(status, Map.of("Content-Type", type), out -> out.write(text));
    }

    /** An error in the form of RFC 9457. */
    static Response problem(Refusal refusal) {
        Map<String, @Nullable Object> problem = new LinkedHashMap<>();
        problem.put("type", "about:blank");
        problem.put("title", TITLES.getOrDefault(refusal.status, "Error"));
        problem.put("status", refusal.status);
        problem.put("detail", refusal.getMessage());
        return answer(refusal.status, "application/problem+json", problem);
    }

    static Response oneRow(StoredRow row) {
        return answer(200, row(row.values())).withHeader("ETag", tagOf(row));
    }

    static String tagOf(StoredRow row) {
        return "\"" + row.fingerprint() + "\"";
    }

    static Map<String, @Nullable Object> row(Map<String, ? extends @Nullable Object> stored) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        stored.forEach((column, value) -> row.put(column, value(value)));
        return row;
    }

    private static @Nullable Object value(@Nullable Object stored) {
        if (stored instanceof byte[] bytes) {
            Map<String, Object> marked = new LinkedHashMap<>();
            marked.put("$base64", true);
            marked.put("encoded", bytes);
            return marked;
        }
        if (stored instanceof Double real && real.isInfinite()) {
            return real > 0 ? INFINITY : INFINITY.negate();
        }
        return stored;
    }
}
