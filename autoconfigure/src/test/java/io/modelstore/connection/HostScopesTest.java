package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.connection.internal.spring.SpringHost;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Store writes follow the savepoints and suspensions of the application's own transaction manager. */
@SqliteOnly
class HostScopesTest extends StoreFixture {

    record Note(String id) {}

    interface Notes extends ModelRepository<Note, String> {
        @Transactional
        default void run(Runnable work) {
            work.run();
        }

        @Transactional(readOnly = true)
        default long countReading() {
            return count();
        }
    }

    private PlatformTransactionManager host;

    @BeforeEach
    void attach() {
        host = new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:sqlite::memory:"));
        SpringHost.attachTo(database.unwrap(Connections.class));
        store.table(Note.class).save(new Note("first"));
    }

    private void inHost(Propagation propagation, Consumer<TransactionStatus> work) {
        new TransactionTemplate(host, new DefaultTransactionDefinition(propagation.value())).executeWithoutResult(work);
    }

    private void saveAndRollBack(Propagation propagation, String id) {
        inHost(propagation, status -> {
            store.save(new Note(id));
            status.setRollbackOnly();
        });
    }

    private List<Object> notes() {
        return column("select id from Note order by id");
    }

    @Test
    void aSavepointUndoesItsOwnWritesWhetherOrNotTheStoreHadJoinedBefore() {
        inHost(Propagation.REQUIRED, status -> {
            saveAndRollBack(Propagation.NESTED, "undone");
            store.save(new Note("kept"));
            saveAndRollBack(Propagation.NESTED, "undone too");
        });

        assertThat(notes()).containsExactly("first", "kept");
    }

    @Test
    void aNewTransactionNeverWritesIntoTheSuspendedOne() {
        inHost(Propagation.REQUIRED, status -> {
            store.save(new Note("before"));
            inHost(Propagation.REQUIRES_NEW, inner -> {
                assertThat(notes()).containsExactly("first");
                assertThatThrownBy(() -> store.save(new Note("inside")))
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContaining("REQUIRES_NEW");
            });
            store.save(new Note("later"));
        });

        assertThat(notes()).containsExactly("before", "first", "later");
    }

    @Test
    void aNewTransactionInsideOneThatRunsInOursIsUndoneByItself() {
        store.inTransaction(() -> inHost(Propagation.REQUIRED, status -> {
            store.save(new Note("kept"));
            saveAndRollBack(Propagation.REQUIRES_NEW, "undone");
            store.save(new Note("later"));
        }));

        assertThat(notes()).containsExactly("first", "kept", "later");
    }

    @Test
    void aSavepointOfOursInsideTheHostsIsUndoneByItself() {
        inHost(Propagation.REQUIRED, status -> {
            store.save(new Note("kept"));
            assertThatThrownBy(() -> store.inTransaction((Runnable) () -> {
                        store.save(new Note("undone"));
                        throw new IllegalStateException();
                    }))
                    .isInstanceOf(IllegalStateException.class);
        });

        assertThat(notes()).containsExactly("first", "kept");
    }

    @Test
    void aFailedRepositoryMethodStopsTheHostsCommit() {
        Notes notes = new ModelRepositoryFactory(store).getRepository(Notes.class);
        List<Integer> outcomes = new ArrayList<>();
        Runnable failing = () -> notes.run(() -> {
            notes.save(new Note("half"));
            throw new IllegalStateException();
        });

        assertFails(
                DataAccessResourceFailureException.class,
                () -> inHost(Propagation.REQUIRED, status -> {
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void afterCompletion(int outcome) {
                            outcomes.add(outcome);
                        }
                    });
                    assertThatThrownBy(failing::run).isInstanceOf(IllegalStateException.class);
                }),
                "rolled back");
        assertThat(outcomes).containsExactly(TransactionSynchronization.STATUS_ROLLED_BACK);
    }

    @Test
    void aRepositoryMethodThatOnlyReadsLeavesLaterWritesToTheHost() {
        Notes notes = new ModelRepositoryFactory(store).getRepository(Notes.class);
        inHost(Propagation.REQUIRED, status -> {
            assertThat(notes.countReading()).isEqualTo(1);
            notes.run(() -> notes.save(new Note("kept")));
        });

        assertThat(notes()).containsExactly("first", "kept");
    }

    @Test
    void aWriteInAnAfterCommitCallbackIsCommittedAtOnce() {
        inHost(Propagation.REQUIRED, status -> {
            store.save(new Note("a"));
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    store.save(new Note("b"));
                    assertThat(CompletableFuture.supplyAsync(() -> notes()).join())
                            .containsExactly("a", "b", "first");
                }
            });
        });
    }
}
