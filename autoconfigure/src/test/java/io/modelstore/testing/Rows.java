package io.modelstore.testing;

import java.util.LinkedHashMap;
import java.util.Map;

/** Rows for tests, with their keys in order and nulls allowed. */
public final class Rows {

    private Rows() {}

    public static Map<String, Object> row(Object... keysAndValues) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            row.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return row;
    }
}
