package io.modelstore.console.internal.alter;

import static io.modelstore.database.Database.quoteName;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.IndexInfo;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.search.FullText;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What must go with columns that leave a table: the indexes, views and triggers that use them, and their search. */
final class Removal {

    private static final String MARKER = "_modelstore_leaving_";

    private final Subject subject;
    private final List<String> columns;
    private final List<Rehearsal.Part> dependents;

    Removal(Subject subject, List<String> columns) {
        this.subject = subject;
        this.columns = columns;
        this.dependents = columns.isEmpty() ? List.of() : findDependents();
    }

    /** SQLite knows best what uses a column: it rewrites all of that when the column is renamed. */
    private List<Rehearsal.Part> findDependents() {
        try (Rehearsal rehearsal = new Rehearsal(subject.database)) {
            Database copy = rehearsal.database;
            if (!copy.table(subject.name).exists()) {
                return List.of();
            }
            copy.table(subject.name).searchIndex().disable();
            List<Rehearsal.Part> before = rehearsal.parts();
            Set<String> workedBefore = rehearsal.working();
            // So that a view which the new name breaks does not stop the renaming.
            copy.execute("PRAGMA writable_schema = ON");
            for (int i = 0; i < columns.size(); i++) {
                copy.execute("ALTER TABLE " + quoteName(subject.name) + " RENAME COLUMN " + quoteName(columns.get(i))
                        + " TO " + MARKER + i);
            }
            Set<String> leaving = new HashSet<>();
            for (Rehearsal.Part part : rehearsal.parts()) {
                if (!part.type().equals("table") && part.sql().contains(MARKER)) {
                    leaving.add(part.label());
                    copy.execute(part.dropStatement());
                }
            }
            workedBefore.removeAll(rehearsal.working());
            leaving.addAll(workedBefore);
            return before.stream()
                    .filter(part -> !part.type().equals("table"))
                    .filter(part -> leaving.contains(part.label()))
                    .toList();
        }
    }

    void inspect(Findings findings) {
        for (Rehearsal.Part part : dependents) {
            findings.loss("The " + part.label() + " cannot work without " + names() + ", and is dropped:", part.sql());
        }
        coveringSearch().ifPresent(search -> {
            if (stayingIn(search).isEmpty()) {
                findings.loss("The search index " + search.name() + " is dropped.");
            } else {
                findings.loss("Search will cover only " + String.join(", ", stayingIn(search)) + ".");
            }
        });
        for (ForeignKey key : subject.foreignKeys) {
            if (key.columns().stream().anyMatch(this::isLeaving)) {
                findings.loss("The foreign key " + ForeignKeyChanges.label(key) + " is dropped.");
            }
        }
        for (IndexInfo index : subject.indexes) {
            if (index.origin().equals("u") && columns.containsAll(index.columns())) {
                findings.loss("The UNIQUE constraint on " + String.join(", ", index.columns()) + " is dropped.");
            }
        }
    }

    boolean drops(Rehearsal.Part part) {
        return dependents.contains(part);
    }

    /** Clears the way for the columns to be dropped. */
    void apply(Database database) {
        dependents.forEach(part -> database.execute(part.dropStatement()));
        coveringSearch().ifPresent(search -> narrow(database, search));
    }

    private void narrow(Database database, FullText search) {
        List<String> staying = stayingIn(search);
        if (staying.isEmpty()) {
            database.table(subject.name).searchIndex().disable();
        } else if (search.standard()) {
            // The toolkit refuses any other, which it could not make again.
            FullText narrower = new FullText(
                    search.name(), search.table(), search.fts4(), staying, search.options(), search.triggers(), true);
            database.table(subject.name).searchIndex().disable();
            String rowId = database.unwrap(Connections.class).read(session -> new Catalog(session).rowId(subject.name));
            narrower.createStatements(rowId).forEach(database::execute);
        }
    }

    private Optional<FullText> coveringSearch() {
        return subject.search.filter(search -> search.covers(columns));
    }

    private List<String> stayingIn(FullText search) {
        return search.columns().stream().filter(column -> !isLeaving(column)).toList();
    }

    private boolean isLeaving(String column) {
        return columns.stream().anyMatch(column::equalsIgnoreCase);
    }

    private String names() {
        return String.join(" or ", columns);
    }
}
