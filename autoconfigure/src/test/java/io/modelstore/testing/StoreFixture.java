package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.Synchronous;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A store on a real file in a temporary folder, which a test can close and open again. */
public abstract class StoreFixture {

    @TempDir
    protected Path folder;

    protected Database database;
    protected ModelStore store;
    protected StoreSettings settings = StoreSettings.defaults();

    @BeforeEach
    protected void open() {
        database = Database.open(file(), ConnectionSettings.defaults().synchronous(Synchronous.NORMAL));
        store = new SqliteModelStore(database, settings);
    }

    @AfterEach
    protected void close() {
        database.close();
    }

    protected Path file() {
        return folder.resolve("test.db");
    }

    protected void reopen() {
        close();
        open();
    }

    protected void reopen(StoreSettings changed) {
        settings = changed;
        reopen();
    }

    /** Saves a model as the only one of its class, reopens the file and reads it. */
    @SuppressWarnings("unchecked")
    protected <T> T reloaded(T model) {
        store.save(model);
        reopen();
        List<T> all = store.findAll((Class<T>) model.getClass());
        assertThat(all).hasSize(1);
        return all.get(0);
    }

    protected void assertComesBackEqual(Object model) {
        assertThat(reloaded(model)).isEqualTo(model);
    }

    /** Asserts that the save fails with these words and leaves the file as it was. */
    protected void assertRefused(Object model, String... words) {
        List<Object> before = column("select name from sqlite_schema");
        assertThatThrownBy(() -> store.save(model))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll(words);
        assertThat(column("select name from sqlite_schema")).isEqualTo(before);
    }

    /** Asserts that the work fails in this way and leaves every row as it was. */
    protected void assertFails(Class<? extends Throwable> type, Runnable work, String... words) {
        Map<Object, Object> before = allRows();
        assertThatThrownBy(work::run).isInstanceOf(type).hasMessageContainingAll(words);
        assertThat(allRows()).isEqualTo(before);
    }

    private Map<Object, Object> allRows() {
        Map<Object, Object> rows = new LinkedHashMap<>();
        for (Object table :
                column("select name from sqlite_schema where type = 'table' and name not like '%search%'")) {
            rows.put(
                    table,
                    database.query("select * from \"" + table + "\"").stream()
                            .map(row -> Arrays.deepToString(row.values().toArray()))
                            .toList());
        }
        return rows;
    }

    protected <T> T load(Class<T> type, Object id) {
        return store.findById(type, id).orElseThrow();
    }

    /** The first column of each row. */
    protected List<Object> column(String sql, Object... arguments) {
        return database.query(sql, arguments).stream()
                .map(row -> row.values().iterator().next())
                .toList();
    }

    protected Object value(String sql, Object... arguments) {
        return column(sql, arguments).get(0);
    }

    protected List<String> statementsOf(Runnable work) {
        List<String> statements = new ArrayList<>();
        database.trace(statements::add);
        try {
            work.run();
        } finally {
            database.trace(null);
        }
        return statements;
    }

    /** The number of rows that the work inserts, updates or deletes. */
    protected long rowsChangedBy(Runnable work) {
        return store.inTransaction(() -> {
            long before = (Long) value("select total_changes()");
            work.run();
            return (Long) value("select total_changes()") - before;
        });
    }
}
