package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.SqlText.qualifyAll;
import static io.modelstore.connection.internal.SqlText.quote;
import static io.modelstore.connection.internal.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Keeps our own indexes of a table, full-text included, in step with the model. Those of users are left alone. */
public final class Indexes {

    private static final int DUPLICATES_SHOWN = 10;

    private final Session session;
    private final TablePlan plan;
    private final EntityType entity;
    private final Map<String, Runnable> wanted = new LinkedHashMap<>();

    Indexes(Session session, TablePlan plan) {
        this.session = session;
        this.plan = plan;
        this.entity = plan.entity;
        for (Relation relation : entity.relations()) {
            EntityType.Index index = new EntityType.Index(relation.targetColumns(), false);
            if (relation.isMany()) {
                want(relation.links(), index);
            } else if (!plan.foreign && !entity.indexes().contains(new EntityType.Index(index.columns(), true))) {
                want(entity.table(), index);
            }
        }
        entity.indexes().forEach(index -> want(entity.table(), index));
    }

    /** The full-text index of a model's table. Its row ids are the table's. */
    public static String searchTable(EntityType entity) {
        return "_modelstore_search_" + entity.table();
    }

    private void want(String table, EntityType.Index index) {
        // The prefix tells our indexes from those that users make.
        String name = "_modelstore_" + (index.unique() ? "unique_" : "index_") + table + "("
                + String.join(",", index.columns()) + ")";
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
        wanted.keySet().stream()
                .filter(name -> !present.contains(name))
                .forEach(name -> plan.step(false, "create the index " + name));
        present.stream()
                .filter(name -> !wanted.containsKey(name))
                .forEach(name -> plan.step(false, "drop the index " + name));
        if (!searchIsCurrent()) {
            plan.step(false, entity.searchColumns().isEmpty() ? "drop the search index" : "build the search index");
        }
    }

    /** Drops what is no longer wanted, and what other steps would leave stale. */
    void dropObsolete() {
        boolean dataChanges = !plan.changes.isEmpty();
        present().stream()
                .filter(name -> !wanted.containsKey(name) || (dataChanges && name.startsWith("_modelstore_unique_")))
                .forEach(name -> session.execute("DROP INDEX " + quote(name)));
        if (dataChanges || !plan.renames.isEmpty() || !searchIsCurrent()) {
            Stream.of("_insert", "_delete", "_update")
                    .forEach(event -> session.execute("DROP TRIGGER IF EXISTS " + quote(searchTable(entity) + event)));
            session.execute("DROP TABLE IF EXISTS " + quote(searchTable(entity)));
        }
    }

    void createMissing() {
        List<String> present = present();
        wanted.entrySet().stream()
                .filter(index -> !present.contains(index.getKey()))
                .forEach(index -> index.getValue().run());
        if (!entity.searchColumns().isEmpty() && !searchIsCurrent()) {
            searchStatements().forEach(session::execute);
            session.execute(
                    "INSERT INTO " + quote(searchTable(entity)) + " (rowid, " + ownColumns() + ") SELECT t._rowid_, "
                            + qualifyAll("t", entity.searchColumns()) + " FROM " + quote(entity.table()) + " AS t");
        }
    }

    private List<String> present() {
        Stream<String> links = Stream.concat(
                entity.relations().stream().filter(Relation::isMany).map(Relation::links),
                plan.renames.keySet().stream().filter(StoredField::hasLinks).map(field -> field.links(entity.table())));
        return Stream.concat(Stream.of(entity.table()), links)
                .flatMap(table -> session
                        .list(
                                "SELECT name FROM pragma_index_list(?) WHERE name GLOB '_modelstore_*'",
                                row -> SqlText.fold(row.getString(1)),
                                table)
                        .stream())
                .toList();
    }

    private boolean searchIsCurrent() {
        List<String> present = session.list(
                "SELECT sql FROM sqlite_schema WHERE name COLLATE NOCASE IN (?1, ?1 || '_insert', ?1 || '_delete', ?1 || '_update')",
                row -> row.getString(1),
                searchTable(entity));
        return Set.copyOf(present).equals(Set.copyOf(searchStatements()));
    }

    private List<String> searchStatements() {
        List<String> columns = entity.searchColumns();
        if (columns.isEmpty()) {
            return List.of();
        }
        String search = quote(searchTable(entity));
        String own = ownColumns();
        String add = "INSERT INTO " + search + " (rowid, " + own + ") VALUES (new._rowid_, "
                + qualifyAll("new", columns) + ");";
        String remove = "INSERT INTO " + search + " (" + search + ", rowid, " + own
                + ") VALUES ('delete', old._rowid_, " + qualifyAll("old", columns) + ");";
        String watched = quoteAll(Stream.concat(entity.id().columnNames().stream(), columns.stream())
                .distinct()
                .toList());
        return List.of(
                "CREATE VIRTUAL TABLE " + search + " USING fts5 (" + own
                        + ", content='', tokenize='unicode61 remove_diacritics 2')",
                trigger("_insert", "INSERT", add),
                trigger("_delete", "DELETE", remove),
                trigger("_update", "UPDATE OF " + watched, remove + " " + add));
    }

    /** Numbered, since FTS5 reserves some names. The index keeps no text, and so needs none of the table's. */
    private String ownColumns() {
        return IntStream.range(0, entity.searchColumns().size())
                .mapToObj(i -> "c" + i)
                .collect(joining(", "));
    }

    private String trigger(String ending, String event, String body) {
        return "CREATE TRIGGER " + quote(searchTable(entity) + ending) + " AFTER " + event + " ON "
                + quote(entity.table()) + " BEGIN " + body + " END";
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
                        + " HAVING count(*) > 1 LIMIT " + DUPLICATES_SHOWN,
                row -> row.getString(1));
        if (!groups.isEmpty()) {
            throw new SchemaMismatchException(
                    entity + " is to have a unique index on " + columns + ", but these groups of ids share a value: "
                            + String.join(", ", groups)
                            + (groups.size() == DUPLICATES_SHOWN ? ", and maybe more." : "."),
                    "Add a Migration bean that merges or changes those rows, or drop unique = true.");
        }
    }
}
