package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.OwnIndexes;
import io.modelstore.schema.internal.TablePlan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps our own indexes of a table, full-text included, in step with the model. Those of users are left alone. */
final class Indexes {

    private final Session session;
    private final TablePlan plan;
    private final EntityType entity;
    private final Fts5Index search;
    private final Map<String, Runnable> wanted = new LinkedHashMap<>();

    Indexes(Session session, TablePlan plan, Fts5Index search) {
        this.session = session;
        this.plan = plan;
        this.entity = plan.entity;
        this.search = search;
        OwnIndexes.forEach(plan, this::want);
        OwnIndexes.declared(plan).forEach(this::wantSortIndex);
    }

    /** The index of the stored values stays beside that of their keys: it decides what is unique, and serves plain SQL. */
    private void wantSortIndex(EntityType.Index index) {
        SortIndex.of(session, plan, index.columns())
                .ifPresent(keys -> wanted.put(SqlText.fold(keys.name()), () -> session.execute(keys.definition())));
    }

    private void want(String table, EntityType.Index index) {
        String name = OwnIndexes.nameOf(table, index);
        wanted.put(SqlText.fold(name), () -> {
            if (index.unique()) {
                requireNoDuplicates(index.columns());
            }
            session.execute("CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + quote(name) + " ON "
                    + quote(table) + " (" + quoteAll(index.columns()) + ")");
        });
    }

    void describe() {
        List<String> present = present();
        wanted.keySet().stream().filter(name -> !present.contains(name)).forEach(name -> describe("create", name));
        present.stream().filter(name -> !wanted.containsKey(name)).forEach(name -> describe("drop", name));
        switch (search.need(session)) {
            case DROP -> plan.step("drop the search index");
            case BUILD -> plan.step("build the search index");
            case UPGRADE -> plan.upgradesSearch = true;
            case NOTHING -> {}
        }
    }

    private void describe(String action, String index) {
        if (index.startsWith(SortIndex.PREFIX)) {
            plan.updatesSortIndexes = true;
        } else {
            plan.step(action + " the index " + index);
        }
    }

    /** Drops what is no longer wanted, and what other steps would leave stale. */
    void dropObsolete() {
        boolean dataChanges = !plan.changes.isEmpty();
        present().stream()
                .filter(name -> !wanted.containsKey(name) || (dataChanges && hindersChanges(name)))
                .forEach(name -> session.execute("DROP INDEX " + quote(name)));
        if (dataChanges || !plan.renames.isEmpty() || !search.isCurrent(session)) {
            SearchTables.dropAll(session, entity.table());
        }
    }

    private static boolean hindersChanges(String index) {
        return index.startsWith("_modelstore_unique_") || index.startsWith(SortIndex.PREFIX);
    }

    void createMissing() {
        List<String> present = present();
        wanted.entrySet().stream()
                .filter(index -> !present.contains(index.getKey()))
                .forEach(index -> index.getValue().run());
        search.createIfMissing(session);
    }

    private List<String> present() {
        return OwnIndexes.tablesOf(plan).stream()
                .flatMap(table -> session
                        .list(
                                "SELECT name FROM pragma_index_list(?) WHERE name GLOB '_modelstore_*'",
                                row -> SqlText.fold(row.getString(1)),
                                table)
                        .stream())
                .toList();
    }

    private void requireNoDuplicates(List<String> columns) {
        String present = columns.stream()
                .map(column -> "t." + quote(column) + " NOT NULL")
                .collect(joining(" AND "));
        String id = entity.id().columnNames().stream()
                .map(column -> "t." + quote(column))
                .collect(joining(" || '/' || "));
        List<String> groups = session.list(
                "SELECT '[' || substr(group_concat(" + id + ", ', '), 1, 200) || ']' FROM " + quote(entity.table())
                        + " AS t WHERE " + present + " GROUP BY " + qualifyAll("t", columns)
                        + " HAVING count(*) > 1 LIMIT " + OwnIndexes.DUPLICATES_SHOWN,
                row -> row.getString(1));
        OwnIndexes.requireNoDuplicates(entity, columns, groups);
    }
}
