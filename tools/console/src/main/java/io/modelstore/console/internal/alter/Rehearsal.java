package io.modelstore.console.internal.alter;

import static io.modelstore.database.Database.quoteName;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.Database;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.dao.DataAccessException;

/** A copy of a database's schema, in memory and without rows. A change is tried on it at no cost to the live one. */
final class Rehearsal implements AutoCloseable {

    /** A table, index, view or trigger. */
    record Part(String type, String name, String table, String sql) {

        String label() {
            return type + " " + name;
        }

        String dropStatement() {
            return "DROP " + type + " IF EXISTS " + quoteName(name);
        }

        boolean mentions(String other) {
            return SqlToken.scan(sql).stream()
                    .anyMatch(token -> token.isName() && token.unquoted().equalsIgnoreCase(other));
        }
    }

    final Database database = Database.inMemory();
    /** Those that need one of the application's own functions, collations or modules. */
    final List<Part> leftOut = new ArrayList<>();

    Rehearsal(Database live) {
        for (Part part : partsOf(live)) {
            try {
                database.execute(part.sql());
            } catch (DataAccessException e) {
                leftOut.add(part);
            }
        }
    }

    /** Triggers come last, after the views that they may be on. SQLite makes its own tables, and a module's, itself. */
    static List<Part> partsOf(Database database) {
        String sql = """
                SELECT type, name, tbl_name, sql FROM sqlite_schema
                WHERE sql NOT NULL AND name NOT GLOB 'sqlite_*'
                AND name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow')
                ORDER BY type = 'trigger', type <> 'table', rowid""";
        return database.unwrap(Connections.class)
                .read(session -> session.list(
                        sql, row -> new Part(row.getString(1), row.getString(2), row.getString(3), row.getString(4))));
    }

    /** Takes out the triggers that cannot run here, which would stop a change that writes rows. */
    void leaveOutTriggersThatFail() {
        Set<String> working = working();
        for (Part part : parts()) {
            if (part.type().equals("trigger") && !working.contains(part.label())) {
                database.execute(part.dropStatement());
                leftOut.add(part);
            }
        }
    }

    List<Part> parts() {
        return partsOf(database);
    }

    /** The labels of the views and triggers that SQLite can compile, and of the tables whose foreign keys it can check. */
    Set<String> working() {
        List<Part> parts = parts();
        List<Part> triggers =
                parts.stream().filter(part -> part.type().equals("trigger")).toList();
        Set<String> working = new HashSet<>();
        for (Part part : parts) {
            if (part.type().equals("view") && compiles("SELECT * FROM " + quoteName(part.name()))) {
                working.add(part.label());
            }
            if (part.type().equals("table") && compiles("PRAGMA foreign_key_check(" + quoteName(part.name()) + ")")) {
                working.add(part.label());
            }
        }
        // One at a time, since a statement compiles all the triggers that it may fire.
        triggers.forEach(trigger -> database.execute(trigger.dropStatement()));
        for (Part trigger : triggers) {
            database.execute(trigger.sql());
            if (firingStatement(trigger).filter(this::compiles).isPresent()) {
                working.add(trigger.label());
            }
            database.execute(trigger.dropStatement());
        }
        triggers.forEach(trigger -> database.execute(trigger.sql()));
        return working;
    }

    /** INSERT, UPDATE or DELETE, in any case. */
    static SqlToken eventOf(Part trigger) {
        return SqlToken.scan(trigger.sql()).stream()
                .filter(token -> token.isAnyOf("insert", "update", "delete"))
                .findFirst()
                .orElseThrow();
    }

    private Optional<String> firingStatement(Part trigger) {
        String table = quoteName(trigger.table());
        if (eventOf(trigger).is("insert")) {
            return Optional.of("INSERT INTO " + table + " DEFAULT VALUES");
        }
        if (eventOf(trigger).is("delete")) {
            return Optional.of("DELETE FROM " + table);
        }
        try {
            return Optional.of(database.query("SELECT name FROM pragma_table_info(?)", trigger.table()).stream()
                    .map(column -> quoteName(String.valueOf(column.get("name"))) + " = NULL")
                    .collect(joining(", ", "UPDATE " + table + " SET ", "")));
        } catch (DataAccessException onABrokenView) {
            return Optional.empty();
        }
    }

    private boolean compiles(String sql) {
        return database.unwrap(Connections.class).read(session -> {
            try {
                session.connection().prepareStatement(sql).close();
                return true;
            } catch (SQLException e) {
                return false;
            }
        });
    }

    @Override
    public void close() {
        database.close();
    }
}
