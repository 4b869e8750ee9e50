package io.modelstore.testing;

import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.springframework.transaction.PlatformTransactionManager;

/**
 * The database of one test. The tests of models, queries, repositories, class changes and transactions reach it only
 * through this interface, so every engine can run them. A test that needs more is {@link SqliteOnly}.
 */
public interface TestEngine {

    /** Connects. The database is empty the first time; opening it again after {@link #close} finds what was committed. */
    void open();

    /** Connects to an empty database that need not outlast {@link #close}, and so may be in memory. */
    void openTemporary();

    /** Closes every connection, and does nothing if none is open. */
    void close();

    /** Closes, and removes what the test has stored outside its folder. */
    default void discard() {
        close();
    }

    /** A store on the open database that knows nothing of earlier ones. */
    ModelStore newStore(StoreSettings settings);

    PlatformTransactionManager transactionManager();

    /** Its connections join the transactions of {@link #transactionManager}. */
    DataSource dataSource();

    /** Runs one statement, in the current transaction if there is one, and returns the number of rows it changed. */
    long execute(String sql, Object... arguments);

    /** Like {@link #execute}, but returns the rows. Whole numbers come as Long. */
    List<Map<String, Object>> query(String sql, Object... arguments);

    /** The whole schema and every row, as text that differs whenever they do. */
    String dump();

    /** Passes each statement to the listener, until it is called with null. */
    void trace(Consumer<String> listener);

    /** A count that grows with each row that the current transaction inserts, updates or deletes. */
    long changedRows();

    /** Whether a column and an id can hold the value. A store refuses one that they cannot. */
    default boolean holds(Object value) {
        return true;
    }

    /** Asserts that the storage is undamaged and that every foreign key holds. */
    void assertSound();
}
