package io.modelstore.database.internal.write;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.IndexMetadata;
import io.modelstore.database.internal.write.RowPreparer.Prepared;
import io.modelstore.database.internal.write.WriteSpec.Conflict;
import io.modelstore.internal.Mapped;
import io.modelstore.internal.io.RepeatedKeys;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Sees to it that an import into a table loses no row, and drops no option, without a word. */
final class ImportChecks {

    private final Catalog catalog;
    private final String table;
    private final WriteSpec options;
    private final ImportedRows source;
    private final List<String> notices = new ArrayList<>();
    private final Set<String> caseless = new HashSet<>();

    ImportChecks(Catalog catalog, String table, WriteSpec options, ImportedRows source) {
        this.catalog = catalog;
        this.table = table;
        this.options = options;
        this.source = source;
    }

    /** Writes the rows. A refusal rolls the transaction back, and so restores the rows that were truncated. */
    <R> R around(Iterator<Prepared> rows, boolean upsert, long truncated, Function<Iterator<Prepared>, R> write) {
        if (truncated > 0 && !rows.hasNext()) {
            checkEmptying();
        }
        List<KeyWatch> watches =
                keysThatMayRepeat(upsert).stream().map(KeyWatch::new).toList();
        try {
            R result = write.apply(watches.isEmpty() ? rows : Mapped.from(rows, row -> seen(row, watches)));
            watches.forEach(watch -> watch.report(outcomeOfRepeat(upsert)));
            notices.forEach(source::notice);
            return result;
        } finally {
            watches.forEach(watch -> watch.repeats.close());
        }
    }

    private void checkEmptying() {
        if (!source.isEmptyOnPurpose()) {
            throw new InvalidDataAccessApiUsageException("There are no rows to import, so table '" + table
                    + "' was not truncated. Check the file; to empty the table, delete its rows.");
        }
        notices.add("The file has no rows, so table '" + table + "' is now empty.");
    }

    /** None for a plain insert, where a repeat is an error anyway. */
    private List<List<String>> keysThatMayRepeat(boolean upsert) {
        Map<Set<String>, List<String>> unique = uniqueKeys();
        if (upsert) {
            return List.of(options.key().isEmpty() ? catalog.key(table) : options.key());
        }
        boolean isRowId = Catalog.folded(options.key()).equals(List.of("rowid"));
        if (!options.key().isEmpty() && !isRowId && !unique.containsKey(Set.copyOf(Catalog.folded(options.key())))) {
            checkKeyThatTheTableLacks(unique.isEmpty());
        }
        if (options.conflict() == Conflict.FAIL) {
            return List.of();
        }
        return List.copyOf(unique.values());
    }

    private Map<Set<String>, List<String>> uniqueKeys() {
        Map<Set<String>, List<String>> keys = new LinkedHashMap<>();
        List<String> primaryKey = catalog.primaryKey(table);
        if (!primaryKey.isEmpty()) {
            keys.put(Set.copyOf(Catalog.folded(primaryKey)), primaryKey);
        }
        for (IndexMetadata index : catalog.indexes(table)) {
            if (index.unique() && !index.partial()) {
                keys.putIfAbsent(Set.copyOf(Catalog.folded(index.columns())), index.columns());
                index.parts().stream()
                        .filter(part -> part.collation().equalsIgnoreCase("nocase"))
                        .forEach(part -> caseless.add(fold(part.column())));
            }
        }
        return keys;
    }

    private void checkKeyThatTheTableLacks(boolean hasNoKey) {
        options.key().forEach(column -> catalog.column(table, column));
        String problem = "Table '" + table + "' exists, and " + describe(options.key()) + " is not its key";
        if (hasNoKey && options.conflict() != Conflict.FAIL) {
            throw new InvalidDataAccessApiUsageException(problem + ", so no row would be replaced or ignored."
                    + " Upsert the rows, or first set the primary key with transform.");
        }
        notices.add(problem + ", so rows may repeat it; transform sets the primary key of such a table.");
    }

    private static String describe(List<String> key) {
        return "'" + String.join("' with '", key) + "'";
    }

    private String outcomeOfRepeat(boolean upsert) {
        if (upsert) {
            return "the later values overwrote the earlier";
        }
        if (options.conflict() == Conflict.IGNORE) {
            return "the later ones were skipped";
        }
        return "only the last one was kept";
    }

    private static Prepared seen(Prepared row, List<KeyWatch> watches) {
        watches.forEach(watch -> watch.see(row));
        return row;
    }

    private final class KeyWatch {
        private final List<String> key;
        private final List<String> foldedKey;
        private final RepeatedKeys repeats = new RepeatedKeys();
        private List<String> columns = List.of();
        private List<String> foldedColumns = List.of();

        KeyWatch(List<String> key) {
            this.key = key;
            this.foldedKey = Catalog.folded(key);
        }

        void see(Prepared row) {
            if (!columns.equals(row.columns())) {
                columns = row.columns();
                foldedColumns = Catalog.folded(columns);
            }
            List<Object> values = new ArrayList<>(key.size());
            for (String column : foldedKey) {
                int index = foldedColumns.indexOf(column);
                Object value = index < 0 ? null : row.values()[index];
                if (value == null) {
                    return; // A key with a null in it equals no other.
                }
                values.add(value instanceof String text && caseless.contains(column) ? fold(text) : value);
            }
            repeats.add(values);
        }

        void report(String outcome) {
            long count = repeats.count();
            if (count > 0) {
                notices.add(RepeatedKeys.notice(count, "key " + describe(key), outcome));
            }
        }
    }
}
