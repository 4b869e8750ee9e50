package io.modelstore.console.internal.alter;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.IndexInfo;
import io.modelstore.database.Table;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.search.FullText;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.util.DigestUtils;

/** The table that is to be changed, as it is now. Forms name its parts by their place in these lists. */
final class Subject {

    /** A column that a foreign key can point to. */
    record Target(String table, String column) {}

    final Database database;
    final String name;
    /** Of the whole schema, since views, triggers and other tables' keys bear on a change too. */
    final String fingerprint;

    final List<ColumnInfo> columns;
    /** Empty if it declares none. */
    final List<String> primaryKey;

    final List<IndexInfo> indexes;
    final List<ForeignKey> foreignKeys;
    final Optional<FullText> search;

    private Subject(Database database, Session session, String wanted) {
        Catalog catalog = new Catalog(session);
        requireOrdinary(session, wanted);
        this.database = database;
        this.name = catalog.table(wanted);
        this.fingerprint = fingerprintOf(database);
        Table table = database.table(name);
        this.columns = table.columns();
        this.primaryKey = catalog.primaryKey(name);
        this.indexes = table.indexes();
        this.foreignKeys = table.foreignKeys();
        this.search = FullText.over(session, name);
    }

    /** Refuses a table that is not the user's to change. */
    static Subject of(Database database, String name) {
        return database.unwrap(Connections.class).read(session -> new Subject(database, session, name));
    }

    static void requireOrdinary(Session session, String table) {
        String type = session.text(
                "SELECT type FROM pragma_table_list WHERE schema = 'main' AND name = ? COLLATE NOCASE", table);
        if (type == null) {
            throw new Refusal(404, "There is no table '" + table + "'. Start again from the tables.");
        }
        requireNoModels(session, table);
        if (type.equals("view")) {
            throw new Refusal(409, "'" + table + "' is a view. Change the tables that it reads.");
        }
        if (!type.equals("table") || table.toLowerCase(Locale.ROOT).startsWith("sqlite_")) {
            throw new Refusal(409, "SQLite or one of its modules keeps '" + table + "', so it cannot be changed here.");
        }
    }

    static void requireNoModels(Session session, String table) {
        if (ModelTables.isInternal(table)) {
            throw new Refusal(409, "The name '" + table + "' is ModelStore's own, so it cannot be changed here.");
        }
        ModelTables.of(session).ownerOf(table).ifPresent(model -> {
            throw new Refusal(
                    409,
                    "The table '" + table + "' belongs to the class of the model " + model.table()
                            + ", so it cannot be changed here. Change that class, and the store changes the table"
                            + " when the application next starts.");
        });
    }

    static void requireSchema(Database database, String fingerprint) {
        if (!fingerprintOf(database).equals(fingerprint)) {
            throw new Refusal(
                    409,
                    "The schema has changed since this form was shown, so this change was not made. Open the table"
                            + " again, and preview the change anew.");
        }
    }

    private static String fingerprintOf(Database database) {
        return DigestUtils.md5DigestAsHex(database.schema().getBytes(StandardCharsets.UTF_8));
    }

    /** Those of CREATE INDEX. The others are part of the table's definition. */
    List<IndexInfo> droppableIndexes() {
        return indexes.stream().filter(index -> index.origin().equals("c")).toList();
    }

    /** Each column that is a table's primary key, or has a unique index, by itself. */
    List<Target> targets() {
        return database.unwrap(Connections.class)
                .read(session -> session
                        .list(
                                "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name COLLATE NOCASE",
                                row -> row.getString(1))
                        .stream()
                        .filter(table -> !ModelTables.isInternal(table))
                        .flatMap(table -> uniqueColumns(database.table(table)).map(column -> new Target(table, column)))
                        .toList());
    }

    private static Stream<String> uniqueColumns(Table table) {
        List<List<String>> keys = new ArrayList<>();
        if (!table.usesRowId()) {
            keys.add(table.primaryKey());
        }
        table.indexes().stream()
                .filter(index -> index.unique() && !index.partial())
                .forEach(index -> keys.add(index.columns()));
        return keys.stream()
                .filter(key -> key.size() == 1 && !key.get(0).isEmpty())
                .map(key -> key.get(0))
                .distinct();
    }

    /** The names of the columns that a form chose in its fields {@code column}. At least one. */
    List<String> chosenColumns(Link form) {
        List<String> chosen = form.all("column").stream()
                .filter(place -> !place.isEmpty())
                .map(place -> at(columns, place).name())
                .distinct()
                .toList();
        if (chosen.isEmpty()) {
            throw new Refusal(400, "Choose at least one column.");
        }
        return chosen;
    }

    static <T> T at(List<T> choices, String place) {
        if (!place.matches("\\d{1,9}") || Integer.parseInt(place) >= choices.size()) {
            throw new Refusal(400, "'" + place + "' is none of the choices. Choose from the form.");
        }
        return choices.get(Integer.parseInt(place));
    }
}
