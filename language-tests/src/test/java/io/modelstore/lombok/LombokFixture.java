package io.modelstore.lombok;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A strict store on a file, so that a warning of loss fails the test. Each test also runs without parameter names. */
abstract class LombokFixture {

    @TempDir
    Path folder;

    Database database;
    ModelStore store;

    @BeforeEach
    void open() {
        database = Database.open(folder.resolve("store.db"));
        store = new SqliteModelStore(database, StoreSettings.defaults().strict(true));
    }

    @AfterEach
    void close() {
        database.close();
    }

    void reopen() {
        close();
        open();
    }

    void beLenient() {
        store = new SqliteModelStore(database);
    }

    /** Saves the model, finds an equal one after a reopen, and gives what the save returned. */
    <T> T roundTrip(T model) {
        T saved = store.save(model);
        reopen();
        assertThat(store.findAll(saved.getClass())).anyMatch(saved::equals);
        return saved;
    }

    /** The first row, as {@code column=value} pairs. */
    String row(String table) {
        return database.query("select * from " + table).get(0).entrySet().stream()
                .map(String::valueOf)
                .collect(joining(" "));
    }
}
