package io.modelstore.database;

import io.modelstore.connection.internal.text.SqlText;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches stored values go by, and finds a type for each column. */
final class TypeSuggester {

    private static final long EXACT_IN_A_DOUBLE = 1L << 53;

    private static final class Seen {
        final String name;
        final Set<ColumnType> types = EnumSet.noneOf(ColumnType.class);
        boolean hugeInteger;

        Seen(String name) {
            this.name = name;
        }

        ColumnType type() {
            if (types.size() <= 1) {
                return types.isEmpty() ? ColumnType.TEXT : types.iterator().next();
            }
            if (types.contains(ColumnType.BLOB)) {
                return ColumnType.ANY;
            }
            if (types.contains(ColumnType.TEXT)) {
                return ColumnType.TEXT;
            }
            return hugeInteger ? ColumnType.ANY : ColumnType.REAL;
        }
    }

    private final Map<String, Seen> bySpelling = new HashMap<>();
    private final Map<String, Seen> byColumn = new LinkedHashMap<>();

    void see(String column, @Nullable Object stored) {
        Seen seen = bySpelling.computeIfAbsent(
                column, name -> byColumn.computeIfAbsent(SqlText.fold(name), folded -> new Seen(name)));
        if (stored instanceof Long whole) {
            seen.types.add(ColumnType.INTEGER);
            seen.hugeInteger |= whole > EXACT_IN_A_DOUBLE || whole < -EXACT_IN_A_DOUBLE;
        } else if (stored != null) {
            seen.types.add(
                    stored instanceof String
                            ? ColumnType.TEXT
                            : stored instanceof Double ? ColumnType.REAL : ColumnType.BLOB);
        }
    }

    Map<String, ColumnType> types() {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        byColumn.values().forEach(seen -> types.put(seen.name, seen.type()));
        return types;
    }
}
