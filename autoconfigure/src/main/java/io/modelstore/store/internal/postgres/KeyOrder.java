package io.modelstore.store.internal.postgres;

import io.modelstore.mapping.internal.IdType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writers that take their rows in one order cannot deadlock over them, and a statement may name a row only once. */
final class KeyOrder {

    private KeyOrder() {}

    /** Whether the keys rise from row to row, as generated ones do. Then none occurs twice. */
    static boolean isAscending(List<@Nullable Object[]> rows, int keyWidth) {
        for (int i = 1; i < rows.size(); i++) {
            if (compare(rows.get(i - 1), rows.get(i), keyWidth) >= 0) {
                return false;
            }
        }
        return true;
    }

    /** For each key its last row, in the place of its first. */
    static List<@Nullable Object[]> distinct(List<@Nullable Object[]> rows, IdType id) {
        Map<@Nullable Object, @Nullable Object[]> byKey = new LinkedHashMap<>();
        rows.forEach(row -> byKey.put(id.gather(row, 0), row));
        return new ArrayList<>(byKey.values());
    }

    static int compare(@Nullable Object[] left, @Nullable Object[] right, int keyWidth) {
        for (int i = 0; i < keyWidth; i++) {
            int order = left[i] instanceof Long a && right[i] instanceof Long b
                    ? a.compareTo(b)
                    : String.valueOf(left[i]).compareTo(String.valueOf(right[i]));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }
}
