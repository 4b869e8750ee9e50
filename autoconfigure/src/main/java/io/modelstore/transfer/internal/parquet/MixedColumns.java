package io.modelstore.transfer.internal.parquet;

import static java.util.stream.Collectors.toMap;

import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.parquet.format.FileMetaData;
import tools.jackson.databind.json.JsonMapper;

/**
 * A column of SQLite may hold numbers, text and bytes, and one of Parquet has one type. So each value is written as JSON,
 * and the footer lists these columns, whose values an import gives back as they were.
 */
final class MixedColumns {

    private static final String KEY = "modelstore.mixed.";

    private MixedColumns() {}

    static Map<String, String> footerEntries(List<String> columns) {
        return columns.stream().collect(toMap(column -> KEY + column, column -> "true"));
    }

    static boolean isListed(String column, FileMetaData footer) {
        String key = KEY + column;
        return footer.isSetKey_value_metadata()
                && footer.getKey_value_metadata().stream()
                        .anyMatch(entry -> entry.getKey().equals(key));
    }

    static String write(Object value) {
        Object stored = value instanceof Boolean ? value : Values.encode(value);
        if (stored instanceof byte[] bytes) {
            return "{\"$base64\": true, \"encoded\": " + PythonJson.PLAIN.write(bytes) + "}";
        }
        if (stored instanceof Double real && real.isInfinite()) {
            return real > 0 ? "9e999" : "-9e999";
        }
        return PythonJson.PLAIN.write(stored);
    }

    static Object read(String json) {
        if (json.startsWith("\"")) {
            return JsonMapper.shared().readValue(json, String.class);
        }
        if (json.startsWith("{")) {
            return Base64.getDecoder()
                    .decode(JsonMapper.shared().readTree(json).path("encoded").asString());
        }
        if (json.equals("true") || json.equals("false")) {
            return Boolean.valueOf(json);
        }
        if (json.contains(".") || json.contains("e")) {
            return Double.valueOf(json);
        }
        return Long.valueOf(json);
    }
}
