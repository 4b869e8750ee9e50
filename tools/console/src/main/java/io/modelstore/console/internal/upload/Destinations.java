package io.modelstore.console.internal.upload;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Knows which tables can take the rows of a file. */
final class Destinations {

    private final Database database;

    Destinations(Database database) {
        this.database = database;
    }

    /** Ordinary tables: no view, no search index or part of one, and none of SQLite's or the store's own. */
    List<String> tables() {
        return database
                .query("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' ORDER BY 1")
                .stream()
                .map(row -> String.valueOf(row.get("name")))
                .filter(name -> !isReserved(name))
                .toList();
    }

    /** The columns that the table has so far. Refuses a table that cannot take rows. */
    List<ColumnInfo> columns(Choices choices) {
        if (choices.makesTable()) {
            return List.of();
        }
        String table = choices.table();
        if (!tables().contains(table)) {
            throw new Refusal(400, "There is no table '" + table + "' that takes rows. Choose one from the list.");
        }
        return database.table(table).columns();
    }

    /** A name like the file's that nothing has yet. */
    String freeName(String wanted) {
        String stem = wanted.isEmpty() || isReserved(wanted) ? "imported" : wanted;
        String name = stem;
        for (int number = 2; isTaken(name); number++) {
            name = stem + "_" + number;
        }
        return name;
    }

    /** Refuses names that the import could not write to. */
    void check(Choices choices, List<PlannedColumn> columns) {
        if (choices.makesTable()) {
            checkNewName(choices.table());
        }
        Set<String> names = new HashSet<>();
        for (PlannedColumn column : columns) {
            if (column.isImported() && !names.add(fold(column.name()))) {
                throw new Refusal(400, "Two columns are named '" + column.name() + "'. Rename one, or leave it out.");
            }
            if (!column.isImported() && column.choice().isKey()) {
                throw new Refusal(400, "Column '" + column.name() + "' is the key, so it cannot be left out.");
            }
        }
        if (names.isEmpty()) {
            throw new Refusal(400, "Every column is left out. Keep at least one.");
        }
    }

    private void checkNewName(String name) {
        if (name.isEmpty()) {
            throw new Refusal(400, "The new table has no name. Give it one.");
        }
        if (isReserved(name)) {
            throw new Refusal(400, "Names that start with sqlite_ or _modelstore_ are reserved. Choose another.");
        }
        if (isTaken(name)) {
            throw new Refusal(
                    409, "The name '" + name + "' is taken. Choose another, or import into the existing table.");
        }
    }

    private boolean isTaken(String name) {
        return !database.query("SELECT 1 FROM sqlite_master WHERE name = ? COLLATE NOCASE", name)
                .isEmpty();
    }

    private static boolean isReserved(String name) {
        return fold(name).startsWith("sqlite_") || ModelTables.isInternal(name);
    }
}
