package io.modelstore.host;

import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** A store, as the guest of an application that has a database and a transaction manager of its own. */
final class Databases implements AutoCloseable {

    record Row(String id) {}

    final EmbeddedDatabase hostData = new EmbeddedDatabaseBuilder()
            .setType(EmbeddedDatabaseType.H2)
            .generateUniqueName(true)
            .build();
    final PlatformTransactionManager host = new DataSourceTransactionManager(hostData);
    final JdbcTemplate hostJdbc = new JdbcTemplate(hostData);
    final StoreDatabase database;
    final ModelStore store;
    final JdbcTemplate storeJdbc;
    Consumer<Object> listener = event -> {};

    Databases(Path folder) {
        database = new StoreDatabase(folder, "store");
        database.takePartInHosts();
        store = database.newStore(StoreSettings.defaults().listener(event -> listener.accept(event)));
        storeJdbc = new JdbcTemplate(database.dataSource());
        hostJdbc.execute("create table t (id varchar)");
        store.save(new Row("made"));
        clear();
    }

    static TransactionTemplate template(PlatformTransactionManager manager, Propagation propagation) {
        return new TransactionTemplate(manager, new DefaultTransactionDefinition(propagation.value()));
    }

    static <T> T onAnotherThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start())
                .join();
    }

    /** From another thread, and so only if the writer is free. */
    void clear() {
        onAnotherThread(() -> store.table(Row.class).deleteAll());
        hostJdbc.update("delete from t");
    }

    void writeToBoth(String id) {
        store.save(new Row(id));
        hostJdbc.update("insert into t values (?)", id);
    }

    List<String> hostRows() {
        return hostJdbc.queryForList("select id from t order by id", String.class);
    }

    List<String> storeRows() {
        return store.findAll(Row.class).stream().map(Row::id).sorted().toList();
    }

    @Override
    public void close() {
        database.close();
        hostData.shutdown();
    }
}
