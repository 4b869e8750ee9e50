package io.modelstore.database.internal.write;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.internal.value.Values;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches stored values go by, and finds a type for each column. */
public final class TypeSuggester {

    private static final long EXACT_IN_A_DOUBLE = 1L << 53;

    private static final class Seen {
        final String name;
        final Set<Affinity> types = EnumSet.noneOf(Affinity.class);
        boolean hugeInteger;

        Seen(String name) {
            this.name = name;
        }

        Affinity type() {
            if (types.isEmpty()) {
                return Affinity.TEXT;
            }
            if (types.size() == 1) {
                return types.iterator().next();
            }
            if (types.contains(Affinity.BLOB)) {
                return Affinity.ANY;
            }
            if (types.contains(Affinity.TEXT)) {
                return Affinity.TEXT;
            }
            return hugeInteger ? Affinity.ANY : Affinity.REAL;
        }
    }

    private final Map<String, Seen> bySpelling = new HashMap<>();
    private final Map<String, Seen> byColumn = new LinkedHashMap<>();

    /** For each key in these rows, the narrowest type that holds all its values. */
    public static Map<String, Affinity> suggest(Iterable<? extends Map<String, ?>> rows) {
        TypeSuggester suggester = new TypeSuggester();
        rows.forEach(row -> row.forEach((column, value) -> suggester.see(column, Values.encode(value))));
        return suggester.types();
    }

    public void see(String column, @Nullable Object stored) {
        Seen seen = bySpelling.computeIfAbsent(
                column, name -> byColumn.computeIfAbsent(SqlText.fold(name), folded -> new Seen(name)));
        if (stored instanceof Long whole) {
            seen.types.add(Affinity.INTEGER);
            seen.hugeInteger |= whole > EXACT_IN_A_DOUBLE || whole < -EXACT_IN_A_DOUBLE;
        } else if (stored instanceof String) {
            seen.types.add(Affinity.TEXT);
        } else if (stored instanceof Double) {
            seen.types.add(Affinity.REAL);
        } else if (stored != null) {
            seen.types.add(Affinity.BLOB);
        }
    }

    public Map<String, Affinity> types() {
        Map<String, Affinity> types = new LinkedHashMap<>();
        byColumn.values().forEach(seen -> types.put(seen.name, seen.type()));
        return types;
    }
}
