package io.modelstore.host;

import io.modelstore.ModelStore;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.Synchronous;
import io.modelstore.connection.internal.spring.SpringHost;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.time.Duration;
import javax.sql.DataSource;
import org.springframework.transaction.PlatformTransactionManager;

/** The database that these tests put the store on. This is the place to put in another engine. */
final class StoreDatabase implements AutoCloseable {

    private final Database database;

    /** Opens an empty database. The name sets it apart from the others of a test. */
    StoreDatabase(Path folder, String name) {
        database = Database.open(
                folder.resolve(name + ".db"),
                ConnectionSettings.defaults().synchronous(Synchronous.NORMAL).busyTimeout(Duration.ofSeconds(2)));
    }

    /** The properties that give an application an empty database. */
    static String[] properties(Path folder) {
        return new String[] {"modelstore.path=" + folder.resolve("main.db")};
    }

    /** Has its writes take part in other managers' transactions, as the auto-configuration does. */
    void takePartInHosts() {
        SpringHost.attachTo(database.unwrap(Connections.class));
    }

    ModelStore newStore() {
        return newStore(StoreSettings.defaults());
    }

    ModelStore newStore(StoreSettings settings) {
        return new SqliteModelStore(database, settings);
    }

    PlatformTransactionManager transactionManager() {
        return database.transactionManager();
    }

    DataSource dataSource() {
        return database.dataSource();
    }

    /** For the tests of SQLite's table toolkit. */
    Database sqlite() {
        return database;
    }

    @Override
    public void close() {
        database.close();
    }
}
