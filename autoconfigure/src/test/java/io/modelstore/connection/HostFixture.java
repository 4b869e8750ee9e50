package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.connection.internal.spring.SpringHost;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A store beside a second database, whose transaction manager is the application's own. */
abstract class HostFixture extends StoreFixture {

    record Note(String id) {}

    interface Notes extends ModelRepository<Note, String> {
        @Transactional
        default void writing(Runnable work) {
            work.run();
        }

        @Transactional(readOnly = true)
        default void reading(Runnable work) {
            work.run();
        }

        @Transactional(readOnly = true, timeout = 600)
        default void readingForTenMinutes(Runnable work) {
            work.run();
        }
    }

    Connections connections;
    TransactionTemplate host;
    TransactionTemplate ours;
    private JdbcTemplate hostJdbc;

    @BeforeEach
    void attach() {
        DriverManagerDataSource hostData =
                new DriverManagerDataSource("jdbc:sqlite:" + folder.resolve("host.db") + "?synchronous=OFF");
        hostJdbc = new JdbcTemplate(hostData);
        hostJdbc.execute("create table t (id text)");
        host = new TransactionTemplate(new DataSourceTransactionManager(hostData));
        ours = new TransactionTemplate(database.transactionManager());
        connections = database.unwrap(Connections.class);
        SpringHost.attachTo(connections);
        writeToBoth("first");
    }

    static TransactionTemplate with(Propagation propagation, TransactionTemplate scope) {
        return new TransactionTemplate(
                scope.getTransactionManager(), new DefaultTransactionDefinition(propagation.value()));
    }

    static <T> T onAnotherThread(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start())
                .join();
    }

    static void beforeTheCommit(Runnable work) {
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                work.run();
            }
        });
    }

    Notes repository() {
        return new ModelRepositoryFactory(store).getRepository(Notes.class);
    }

    void writeToBoth(String id) {
        store.save(new Note(id));
        hostJdbc.update("insert into t values (?)", id);
    }

    /** Read on another thread, which sees nothing of a transaction that was left open. */
    List<Object> committedNotes() {
        return onAnotherThread(() -> column("select id from Note order by id"));
    }

    void assertBothHold(String... ids) {
        assertThat(committedNotes()).as("the store").containsExactly((Object[]) ids);
        assertThat(hostJdbc.queryForList("select id from t order by id", String.class))
                .as("the host")
                .containsExactly(ids);
    }
}
