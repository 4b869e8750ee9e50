package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.SchemaMode;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A store on PostgreSQL and a folder for SQLite files, whichever engine the other tests run on. */
public abstract class CopyFixture {

    private static final String USERS_TABLES = "select name from pragma_table_list where schema = 'main'"
            + " and type = 'table' and name not glob 'sqlite_*' and name not glob '_modelstore_search_*'"
            + " and name <> '_modelstore_failure' order by 1";

    private static final List<String> STRUCTURE = List.of(
            "select name, type, dflt_value, pk from pragma_table_info(?)",
            "select \"table\", \"from\", on_delete from pragma_foreign_key_list(?) order by 1, 2",
            "select l.\"unique\", group_concat(x.name || x.desc) from pragma_index_list(?) l, pragma_index_xinfo(l.name) x"
                    + " where x.key and l.name not glob '_modelstore_sort_*' group by l.name order by 2, 1");

    @TempDir
    protected Path folder;

    protected final TestEngine server = new PostgresTestEngine();
    protected ModelStore store;

    @BeforeEach
    protected void connect() {
        server.open();
        store = server.newStore(StoreSettings.defaults());
    }

    @AfterEach
    protected void discard() {
        server.discard();
    }

    /** It stops at any table that differs from what its class would have made. */
    protected static StoreSettings validating() {
        return StoreSettings.defaults().schema(SchemaMode.VALIDATE);
    }

    protected Path fileWith(Consumer<ModelStore> saves) {
        Path file = folder.resolve("source.db");
        try (Database database = Database.open(file)) {
            saves.accept(new SqliteModelStore(database));
        }
        return file;
    }

    /** Runs the script on the file of {@link #fileWith}, which it makes if need be. */
    protected Path fileOf(String script) {
        Path file = folder.resolve("source.db");
        try (Database database = Database.open(file)) {
            database.execute("pragma foreign_keys = off");
            database.executeScript(script);
        }
        return file;
    }

    protected Path savedFile() {
        Path file = folder.resolve("saved.db");
        store.saveTo(file);
        return file;
    }

    protected static <R> R inFile(Path file, StoreSettings settings, Function<ModelStore, R> work) {
        try (Database database = Database.open(file)) {
            return work.apply(new SqliteModelStore(database, settings));
        }
    }

    protected static <T> List<T> modelsIn(Path file, StoreSettings settings, Class<T> type) {
        return inFile(file, settings, opened -> opened.findAll(type));
    }

    protected static List<Object> columnIn(Path file, String sql) {
        try (Database database = Database.open(file)) {
            return firstColumn(database.query(sql));
        }
    }

    protected List<Object> column(String sql) {
        return firstColumn(server.query(sql));
    }

    private static List<Object> firstColumn(List<Map<String, Object>> rows) {
        return rows.stream().map(row -> row.values().iterator().next()).toList();
    }

    /** Asserts the same tables, columns, defaults, keys and indexes, and the same rows in the same order. */
    protected static void assertSameContent(Path copy, Path original) {
        assertThat(contentOf(copy)).containsExactlyElementsOf(contentOf(original));
        assertThat(columnIn(copy, "pragma integrity_check")).containsExactly("ok");
    }

    private static List<String> contentOf(Path file) {
        List<String> content = new ArrayList<>();
        try (Database database = Database.open(file)) {
            for (Object table : firstColumn(database.query(USERS_TABLES))) {
                for (String sql : STRUCTURE) {
                    database.query(sql, table).forEach(row -> content.add(table + " " + row.values()));
                }
                List<Object> values = firstColumn(database.query(
                        "select 'quote(t.\"' || replace(name, '\"', '\"\"') || '\")' from pragma_table_info(?)",
                        table));
                String select = "select " + String.join(" || ', ' || ", values.toArray(String[]::new))
                        + " || '' from \"" + table.toString().replace("\"", "\"\"") + "\" t not indexed";
                List<String> rows = firstColumn(database.query(select)).stream()
                        .map(row -> table + ": " + row)
                        .toList();
                content.addAll(
                        table.toString().startsWith("_modelstore_")
                                ? rows.stream().sorted().toList()
                                : rows);
            }
        }
        return content;
    }

    /** Asserts that the work fails in this way and leaves the server's schema and every row as they were. */
    protected void assertFails(Class<? extends Throwable> type, Runnable work, String... words) {
        String before = server.dump();
        assertThatThrownBy(work::run).isInstanceOf(type).hasMessageContainingAll(words);
        assertThat(server.dump()).as("the database after the failure").isEqualTo(before);
    }
}
