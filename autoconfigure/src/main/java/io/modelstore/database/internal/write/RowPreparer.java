package io.modelstore.database.internal.write;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.internal.Mapped;
import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Turns users' maps into stored values: converted, hashed and extracted as the options ask. */
final class RowPreparer {

    /** A row's columns and values. Rows with the same keys share one list of columns. */
    @SuppressWarnings("ArrayRecordComponent")
    record Prepared(List<String> columns, @Nullable Object[] values) {}

    private final Session session;
    private final String table;
    private final WriteSpec options;
    private final Map<String, Lookups> lookups = new HashMap<>();
    private List<String> columns = List.of();
    private List<String> folded = List.of();

    RowPreparer(Session session, String table, WriteSpec options) {
        this.session = session;
        this.table = table;
        this.options = options;
    }

    Prepared prepare(@Nullable Map<String, ?> given) {
        if (given == null) {
            throw new InvalidDataAccessApiUsageException(
                    "A row for '" + table + "' is null. Pass a map of columns to values.");
        }
        Map<String, ?> row = withHashId(given);
        if (!hasSameKeys(row)) {
            learnKeys(row.keySet());
        }
        return prepareValues(row.values().toArray());
    }

    Iterator<Prepared> prepareAll(Iterator<? extends Map<String, ?>> rows) {
        return Mapped.from(rows, this::prepare);
    }

    Iterator<Prepared> prepareAll(DescribedRows rows) {
        if (!options.conversions().isEmpty()) {
            // No rollback undoes what the user's function does with a value.
            rows.requireCertain();
        }
        // A hash id is made from a map.
        if (options.hashId() == null) {
            Optional<Iterator<@Nullable Object[]>> arrays = rows.arrays();
            if (arrays.isPresent()) {
                learnKeys(rows.types().keySet());
                return Mapped.from(arrays.get(), this::prepareValues);
            }
        }
        return prepareAll(rows.iterator());
    }

    private Prepared prepareValues(@Nullable Object[] values) {
        boolean plain = options.conversions().isEmpty() && options.extracts().isEmpty();
        for (int i = 0; i < values.length; i++) {
            Object value = plain ? values[i] : converted(folded.get(i), values[i]);
            try {
                values[i] = Values.encode(value);
            } catch (InvalidDataAccessApiUsageException e) {
                throw new InvalidDataAccessApiUsageException(
                        "Column '" + columns.get(i) + "' of '" + table + "': " + e.getMessage());
            }
        }
        return new Prepared(columns, values);
    }

    private boolean hasSameKeys(Map<String, ?> row) {
        if (row.size() != columns.size()) {
            return false;
        }
        int index = 0;
        for (String key : row.keySet()) {
            if (!columns.get(index++).equals(key)) {
                return false;
            }
        }
        return true;
    }

    private void learnKeys(Set<String> keys) {
        columns = new ArrayList<>(keys);
        folded = columns.contains(null) ? List.of() : Catalog.folded(columns);
        if (Set.copyOf(folded).size() < columns.size()) {
            throw new InvalidDataAccessApiUsageException(
                    "A row for '" + table + "' has a null key, or keys that differ only in case, which"
                            + " SQLite takes for one column: " + columns + ". Rename one.");
        }
    }

    private Map<String, ?> withHashId(Map<String, ?> row) {
        String column = options.hashId();
        if (column == null) {
            return row;
        }
        Map<String, @Nullable Object> hashed = new HashMap<>(row);
        if (!options.hashColumns().isEmpty()) {
            hashed.keySet().retainAll(options.hashColumns());
        }
        if (hashed.size() < options.hashColumns().size() || row.containsKey(column)) {
            throw new InvalidDataAccessApiUsageException(
                    "To get a hash id, a row for '" + table + "' must have the keys " + options.hashColumns()
                            + " and no '" + column + "' of its own. Choose other columns.");
        }
        Map<String, @Nullable Object> complete = new LinkedHashMap<>();
        complete.put(column, PythonJson.hash(hashed));
        complete.putAll(row);
        return complete;
    }

    private @Nullable Object converted(String column, @Nullable Object given) {
        Function<Object, ?> conversion = options.conversions().get(column);
        Object value = given;
        if (given != null && conversion != null) {
            value = conversion.apply(given);
        }
        String lookupTable = options.extracts().get(column);
        if (value == null || lookupTable == null) {
            return value;
        }
        Lookups lookup = lookups.computeIfAbsent(
                fold(lookupTable), name -> new Lookups(session, lookupTable, WriteSpec.DEFAULTS));
        return lookup.find(Map.of("value", value), Map.of());
    }
}
