package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.SqlText.qualifyAll;
import static io.modelstore.connection.internal.SqlText.quote;
import static io.modelstore.connection.internal.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.SearchTables;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The full-text index of a model's table. */
public final class FullTextIndex {
    private final EntityType entity;

    FullTextIndex(EntityType entity) {
        this.entity = entity;
    }

    void describe(Session session, TablePlan plan) {
        if (!isCurrent(session)) {
            plan.step(false, entity.searchColumns().isEmpty() ? "drop the search index" : "build the search index");
        }
    }

    void createIfMissing(Session session) {
        if (!entity.searchColumns().isEmpty() && !isCurrent(session)) {
            searchStatements().forEach(session::execute);
            session.execute("INSERT INTO " + quote(SearchTables.index(entity.table())) + " (rowid, " + ownColumns()
                    + ") SELECT t._rowid_, " + qualifyAll("t", entity.searchColumns()) + " FROM "
                    + quote(entity.table()) + " AS t");
        }
    }

    boolean isCurrent(Session session) {
        List<String> present = session.list(
                "SELECT sql FROM sqlite_schema WHERE name COLLATE NOCASE IN (?1, ?1 || '_insert', ?1 || '_delete', ?1 || '_update')",
                row -> row.getString(1),
                SearchTables.index(entity.table()));
        return Set.copyOf(present).equals(Set.copyOf(searchStatements()));
    }

    private List<String> searchStatements() {
        List<String> columns = entity.searchColumns();
        if (columns.isEmpty()) {
            return List.of();
        }
        String search = quote(SearchTables.index(entity.table()));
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
        return "CREATE TRIGGER " + quote(SearchTables.index(entity.table()) + ending) + " AFTER " + event + " ON "
                + quote(entity.table()) + " BEGIN " + body + " END";
    }
}
