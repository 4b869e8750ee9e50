package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A store on a real database, which a test can close and open again. */
@Tag("contract")
public abstract class StoreFixture {

    @TempDir
    protected Path folder;

    protected final TestEngine engine;
    protected ModelStore store;
    protected StoreSettings settings = StoreSettings.defaults();

    /** For {@link SqliteOnly} tests. All others use {@link #engine}. */
    protected Database database;

    protected StoreFixture() {
        this(System.getProperty("modelstore.test.engine", "sqlite"));
    }

    /** For a test of one engine's own ways, which runs on it whatever the others run on. */
    @SuppressWarnings("this-escape")
    protected StoreFixture(String engineName) {
        this.engine = engineNamed(engineName);
    }

    private TestEngine engineNamed(String name) {
        return switch (name) {
            case "sqlite" -> new SqliteTestEngine(this);
            case "postgres" -> new PostgresTestEngine();
            default -> throw new IllegalArgumentException("There is no engine '" + name + "'. Use sqlite or postgres.");
        };
    }

    @BeforeEach
    protected void open() {
        engine.open();
        store = engine.newStore(settings);
    }

    protected void close() {
        engine.close();
    }

    @AfterEach
    protected void discard() {
        close();
        engine.discard();
    }

    /** For {@link SqliteOnly} tests. */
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

    /** Saves a model as the only one of its class, reopens the database and reads it. */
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

    /** Asserts that the save fails with these words and leaves the schema and every row as they were. */
    protected void assertRefused(Object model, String... words) {
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(model), words);
    }

    /** Asserts that the work fails in this way and leaves the schema and every row as they were. */
    protected void assertFails(Class<? extends Throwable> type, Runnable work, String... words) {
        String before = engine.dump();
        assertThatThrownBy(work::run).isInstanceOf(type).hasMessageContainingAll(words);
        assertThat(engine.dump()).as("the database after the failure").isEqualTo(before);
    }

    protected <T> T load(Class<T> type, Object id) {
        return store.findById(type, id).orElseThrow();
    }

    /** The first column of each row. */
    protected List<Object> column(String sql, Object... arguments) {
        return engine.query(sql, arguments).stream()
                .map(row -> row.values().iterator().next())
                .toList();
    }

    protected Object value(String sql, Object... arguments) {
        return column(sql, arguments).get(0);
    }

    protected List<String> statementsOf(Runnable work) {
        List<String> statements = new ArrayList<>();
        engine.trace(statements::add);
        try {
            work.run();
        } finally {
            engine.trace(null);
        }
        return statements;
    }

    /** The number of rows that the work inserts, updates or deletes. */
    protected long rowsChangedBy(Runnable work) {
        return store.inTransaction(() -> {
            long before = engine.changedRows();
            work.run();
            return engine.changedRows() - before;
        });
    }
}
