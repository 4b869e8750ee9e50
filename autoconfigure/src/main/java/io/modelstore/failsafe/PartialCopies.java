package io.modelstore.failsafe;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.UsedRows;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.PartialSnapshots;
import io.modelstore.schema.internal.postgres.NativeWriter;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import io.modelstore.store.internal.copy.postgres.PostgresSource;
import io.modelstore.store.internal.copy.sqlite.SqliteFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Copies some rows of a store into a SQLite draft. Ids come in stored form, by the name of their table. */
final class PartialCopies {

    /** The most rows that come along only because others refer to them. */
    private static final int MOST_REFERRED = 2 * UsedRows.MOST;

    private static final CopyListener SILENT = omitted -> {};

    /** By folded table name. Each id is the texts of its parts, so that it equals itself wherever it was read. */
    private final Map<String, Set<Object>> chosen = new LinkedHashMap<>();

    private int referred;

    private PartialCopies() {}

    /**
     * Copies these rows, their links, and all that a load of them would reach, and marks the draft as partial. Returns
     * false if the last of those were too many.
     */
    static boolean withReferredRows(Session session, Map<String, ? extends Collection<Object>> ids, Path draft) {
        PartialCopies copy = new PartialCopies();
        ids.forEach((table, ofTable) -> ofTable.forEach(id -> copy.choose(table, partsOf(id))));
        copy.followReferences(session);
        exactly(session, copy.chosen, draft);
        copy.mark(draft);
        return copy.referred < MOST_REFERRED;
    }

    /** Copies these rows and their links. */
    static void exactly(Session session, Map<String, ? extends Collection<Object>> ids, Path draft) {
        SqliteFiles.fill(draft, PostgresSource.only(session, ids), SILENT);
    }

    /** The ids that a partial snapshot was to hold. It lacks the rows of those that were deleted. */
    static Map<String, Collection<Object>> idsIn(Session file) {
        Map<String, Collection<Object>> ids = new LinkedHashMap<>();
        file.forEachRow("SELECT table_name, id FROM " + PartialSnapshots.TABLE, Session.NO_ARGUMENTS, row -> {
            String[] parts = JsonMapper.shared().readValue(row.getString(2), String[].class);
            ids.computeIfAbsent(row.getString(1), first -> new ArrayList<>()).add(List.of(parts));
        });
        return ids;
    }

    private static List<String> partsOf(Object id) {
        List<?> parts = id instanceof List<?> compound ? compound : List.of(id);
        return parts.stream().map(NativeWriter::inputText).toList();
    }

    private boolean choose(String table, List<String> id) {
        return chosen.computeIfAbsent(fold(table), first -> new LinkedHashSet<>())
                .add(id);
    }

    /** Level by level, as a load does. */
    private void followReferences(Session session) {
        PostgresSource source = PostgresSource.only(session, Map.of());
        StoreLayout layout = source.layout(SILENT);
        Map<String, Set<Object>> level = new LinkedHashMap<>();
        chosen.forEach((table, ids) -> level.put(table, Set.copyOf(ids)));
        while (!level.isEmpty()) {
            source.choose(level);
            level.clear();
            for (TableLayout table : layout.tables()) {
                if (!table.isBookkeeping() && !table.references().isEmpty()) {
                    source.forEachRow(table, row -> chooseTargets(table, row, level));
                }
            }
        }
    }

    private void chooseTargets(TableLayout table, @Nullable Object[] row, Map<String, Set<Object>> nextLevel) {
        for (Reference reference : table.references()) {
            List<String> id = new ArrayList<>();
            for (String column : reference.columns()) {
                Object part = row[table.columnNames().indexOf(column)];
                if (part != null) {
                    id.add(NativeWriter.inputText(part));
                }
            }
            boolean isSet = id.size() == reference.columns().size();
            if (isSet && referred < MOST_REFERRED && choose(reference.target(), id)) {
                referred++;
                nextLevel
                        .computeIfAbsent(fold(reference.target()), first -> new LinkedHashSet<>())
                        .add(id);
            }
        }
    }

    private void mark(Path draft) {
        try (Session file = Backups.openDraft(draft)) {
            file.execute("BEGIN");
            file.execute("CREATE TABLE " + PartialSnapshots.TABLE + " (table_name TEXT NOT NULL, id TEXT NOT NULL)");
            String insert = "INSERT INTO " + PartialSnapshots.TABLE + " VALUES (?, ?)";
            chosen.forEach((table, ids) -> ids.forEach(
                    id -> file.update(insert, table, JsonMapper.shared().writeValueAsString(id))));
            file.execute("COMMIT");
        }
    }
}
