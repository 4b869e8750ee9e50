package io.modelstore.host;

import static io.modelstore.host.Databases.onAnotherThread;
import static io.modelstore.host.Databases.template;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.Model;
import io.modelstore.ModelSavedEvent;
import io.modelstore.Ref;
import io.modelstore.database.Database;
import io.modelstore.host.Databases.Row;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class HostTransactionTest {

    private static final String ENDLESS =
            "with recursive n(i) as (values (1) union all select i + 1 from n) select count(*) from n";

    record Holder(String id, Ref<Row> row) {}

    private Databases both;
    private TransactionTemplate host;
    private TransactionTemplate ours;

    @BeforeEach
    void open(@TempDir Path folder) {
        both = new Databases(folder);
        host = template(both.host, Propagation.REQUIRED);
        ours = template(both.database.transactionManager(), Propagation.REQUIRED);
    }

    @AfterEach
    void theWriterIsFree() {
        onAnotherThread(() -> both.store.save(new Row("last")));
        both.close();
    }

    private void writeAndRollBack(TransactionTemplate scope, String id) {
        scope.executeWithoutResult(status -> {
            both.writeToBoth(id);
            status.setRollbackOnly();
        });
    }

    @Test
    void aBrokenDeferredKeyStopsTheHostsCommit() {
        both.store.saveAll(List.of(new Row("target"), new Holder("h", Ref.to(Row.class, "target"))));
        List<Runnable> deletes = List.of(
                () -> both.storeJdbc.update("delete from Row"),
                () -> both.database.sqlite().execute("delete from Row"));
        for (Runnable delete : deletes) {
            assertThatThrownBy(() -> host.executeWithoutResult(status -> {
                        both.writeToBoth("a");
                        delete.run();
                    }))
                    .isInstanceOf(DataIntegrityViolationException.class)
                    .hasMessageContainingAll("Holder", "Row");
            assertThat(both.hostRows()).isEmpty();
            assertThat(both.storeRows()).containsExactly("target");
        }
    }

    @Test
    void oneThatIsMendedInTimeOrWasBrokenBeforeDoesNot() {
        both.store.saveAll(List.of(new Row("target"), new Holder("h", Ref.to(Row.class, "target"))));
        List.of("pragma foreign_keys = off", "insert into Holder values ('old', 'gone')", "pragma foreign_keys = on")
                .forEach(both.storeJdbc::execute);
        host.executeWithoutResult(status -> {
            both.storeJdbc.update("delete from Row");
            both.writeToBoth("target");
        });

        assertThat(both.hostRows()).isEqualTo(both.storeRows()).containsExactly("target");
    }

    @ParameterizedTest
    @EnumSource(names = {"REQUIRES_NEW", "NESTED"})
    void aHostsScopeInAListenerTakesTheStoresWritesAlong(Propagation propagation) {
        both.listener = event -> {
            if (event instanceof ModelSavedEvent<?> saved && saved.model().equals(new Row("a"))) {
                writeAndRollBack(template(both.host, propagation), "undone");
                template(both.host, propagation).executeWithoutResult(status -> both.writeToBoth("kept"));
            }
        };
        for (TransactionTemplate outer : List.of(host, ours)) {
            outer.executeWithoutResult(status -> both.writeToBoth("a"));

            assertThat(both.storeRows()).isEqualTo(both.hostRows()).containsExactly("a", "kept");
            both.clear();
        }
    }

    @Test
    void aHostsTransactionInsideOursUndoesItsOwnWrites() {
        both.store.inTransaction(() -> {
            writeAndRollBack(host, "undone");
            host.executeWithoutResult(status -> both.store.inTransaction(() -> both.writeToBoth("kept")));
        });

        assertThat(both.storeRows()).isEqualTo(both.hostRows()).containsExactly("kept");
    }

    @Test
    void ourManagerBeginsItsOwnTransactionUnlessTheStoreHasJoinedTheHost() {
        host.executeWithoutResult(status -> {
            ours.executeWithoutResult(inner -> both.store.save(new Row("its own")));
            assertThatThrownBy(() -> ours.executeWithoutResult(inner -> writeAndRollBack(ours, "doomed")))
                    .isInstanceOf(UnexpectedRollbackException.class);
            both.store.save(new Row("joins"));
            ours.executeWithoutResult(inner -> both.store.save(new Row("joined")));
            status.setRollbackOnly();
        });

        assertThat(both.storeRows()).containsExactly("its own");
    }

    interface Rows extends ModelRepository<Row, String> {
        @Transactional
        default void run(Runnable work) {
            work.run();
        }
    }

    @Test
    void aRepositorysMethodTakesPartInTheHost() {
        Rows rows = new ModelRepositoryFactory(both.store).getRepository(Rows.class);
        host.executeWithoutResult(status -> {
            rows.run(() -> both.writeToBoth("undone"));
            status.setRollbackOnly();
        });
        host.setReadOnly(true);
        assertThatThrownBy(() -> host.executeWithoutResult(status -> rows.run(() -> rows.save(new Row("refused")))))
                .isInstanceOf(InvalidDataAccessApiUsageException.class);

        assertThat(both.storeRows()).isEmpty();
    }

    @Test
    void soDoesAScript() {
        host.executeWithoutResult(status -> {
            both.database.sqlite().executeScript("insert into Row values ('a'); insert into Row values ('b')");
            status.setRollbackOnly();
        });

        assertThat(both.storeRows()).isEmpty();
    }

    @Test
    void anotherDatabasesTransactionIsNoHost() {
        try (Database other = Database.inMemory()) {
            catchThrowable(() -> other.inTransaction((Runnable) () -> {
                both.store.save(new Row("kept"));
                throw new IllegalStateException();
            }));
            host.executeWithoutResult(status -> {
                both.store.save(new Row("undone"));
                other.inTransaction(() -> both.store.save(new Row("undone too")));
                status.setRollbackOnly();
            });
        }
        assertThat(both.storeRows()).containsExactly("kept");
    }

    @Test
    void aKeyThatTheLastCallbackBreaksStopsTheHostToo() {
        both.store.saveAll(List.of(new Row("target"), new Holder("h", Ref.to(Row.class, "target"))));

        assertThatThrownBy(() -> host.executeWithoutResult(status -> {
                    both.writeToBoth("a");
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void beforeCommit(boolean readOnly) {
                            both.storeJdbc.update("delete from Row");
                        }
                    });
                }))
                .isInstanceOf(DataIntegrityViolationException.class);
        assertThat(both.hostRows()).isEmpty();
        assertThat(both.storeRows()).containsExactly("target");
    }

    @Test
    void aUsersOwnManagerOnOurDataSourceLosesNothing() {
        PlatformTransactionManager own = new DataSourceTransactionManager(both.database.dataSource());
        both.listener = event -> both.database.sqlite().execute("insert or ignore into Row values ('heard')");
        template(own, Propagation.REQUIRED).execute(status -> both.store.save(new Row("a")));
        assertThat(both.storeRows()).containsExactly("a", "heard");

        assertThatThrownBy(() -> template(own, Propagation.REQUIRED)
                        .execute(status -> catchThrowable(
                                () -> writeAndRollBack(template(own, Propagation.REQUIRES_NEW), "undone"))))
                .isInstanceOf(UnexpectedRollbackException.class);
        assertThat(both.storeRows()).containsExactly("a", "heard");
    }

    @Test
    void aHostsTimeoutStopsReadsAndWrites() {
        host.setTimeout(1);
        List<Runnable> slow = List.of(() -> both.database.sqlite().query(ENDLESS), () -> {
            both.writeToBoth("a");
            both.storeJdbc.queryForObject(ENDLESS, Long.class);
        });
        for (Runnable work : slow) {
            assertThatThrownBy(() -> host.executeWithoutResult(status -> {
                        assertThatThrownBy(work::run).isInstanceOf(QueryTimeoutException.class);
                        both.store.save(new Row("too late"));
                    }))
                    .isInstanceOf(TransactionTimedOutException.class);
        }
        assertThat(both.storeRows()).isEqualTo(both.hostRows()).isEmpty();
    }

    @Test
    void aReadThatChangesTheSchemaKeepsItsTimeout() {
        @Model(table = "Row")
        record Wider(String id, String more) {}
        ours.setReadOnly(true);
        ours.setTimeout(2);

        assertThatThrownBy(() -> ours.executeWithoutResult(status -> {
                    assertThat(both.database.newStore().findAll(Wider.class)).isEmpty();
                    both.database.sqlite().query(ENDLESS);
                }))
                .isInstanceOf(QueryTimeoutException.class);
    }

    @Test
    void jdbcInAScopeWithoutWritesLeavesTheWriterFree() {
        host.setReadOnly(true);
        for (TransactionTemplate scope : List.of(
                host,
                template(both.host, Propagation.SUPPORTS),
                template(both.database.transactionManager(), Propagation.SUPPORTS))) {
            scope.executeWithoutResult(status -> {
                assertThat(both.storeJdbc.queryForList("select id from Row")).isEmpty();
                onAnotherThread(() -> both.store.save(new Row("beside")));
                assertThat(both.storeJdbc.queryForList("select id from Row")).hasSize(1);
            });
            both.clear();
        }
        TransactionTemplate supports = template(both.database.transactionManager(), Propagation.SUPPORTS);
        supports.setReadOnly(true);
        for (TransactionTemplate scope : List.of(host, supports)) {
            assertThatThrownBy(() -> scope.execute(status -> both.storeJdbc.update("insert into Row values ('x')")))
                    .isInstanceOf(DataAccessException.class)
                    .hasMessageContaining("readonly");
        }
        assertThat(both.storeRows()).isEmpty();
    }

    @Test
    void theLastRowIdIsNeverAnotherThreads() {
        template(both.host, Propagation.SUPPORTS).executeWithoutResult(status -> {
            both.storeJdbc.update("insert into Row values ('mine')");
            assertThat(both.storeJdbc.queryForObject("select last_insert_rowid()", Long.class))
                    .isEqualTo(1);
            onAnotherThread(() -> both.store.save(new Row("theirs")));

            assertThatThrownBy(() -> both.storeJdbc.queryForObject("select last_insert_rowid()", Long.class))
                    .isInstanceOf(DataAccessException.class)
                    .hasMessageContaining("RETURNING");
        });
        assertThat(both.storeRows()).containsExactly("mine", "theirs");
    }

    @Test
    void jdbcCanReadBesideASuspendedWrite() {
        host.executeWithoutResult(status -> {
            both.writeToBoth("a");
            List<Map<String, Object>> seen = template(both.host, Propagation.NOT_SUPPORTED)
                    .execute(inner -> both.storeJdbc.queryForList("select id from Row"));
            assertThat(seen).isEmpty();
        });
        assertThat(both.storeRows()).containsExactly("a");
    }

    @Test
    void aStreamThatAnotherThreadClosesLeavesThisOneUnbound() {
        both.store.save(new Row("committed"));
        Stream<String> ids =
                JdbcClient.create(both.storeJdbc)
                        .sql("select id from Row")
                        .query((row, number) -> row.getString(1))
                        .stream();
        both.store.inTransaction(() -> {
            both.store.save(new Row("while it is open"));
            onAnotherThread(() -> {
                ids.close();
                return true;
            });
            assertThatThrownBy(() -> onAnotherThread(() -> both.store.save(new Row("intruder"))))
                    .isInstanceOf(CompletionException.class)
                    .hasCauseInstanceOf(CannotAcquireLockException.class);
        });

        CompletableFuture<Void> written = new CompletableFuture<>();
        CompletableFuture<Void> read = new CompletableFuture<>();
        CompletableFuture<Void> other = CompletableFuture.runAsync(() -> ours.executeWithoutResult(status -> {
            both.store.save(new Row("uncommitted"));
            written.complete(null);
            read.join();
            status.setRollbackOnly();
        }));
        CompletableFuture.anyOf(written, other).join();
        List<String> seen = both.storeRows();
        read.complete(null);
        other.join();
        assertThat(seen).containsExactly("committed", "while it is open");
    }

    @Test
    void callbacksOfAMethodInsideALongSaveWaitForItsEnd() {
        List<String> heard = new ArrayList<>();
        Function<String, Row> throughAService = id -> ours.execute(status -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int outcome) {
                    heard.add(id + " " + (outcome == STATUS_COMMITTED));
                }
            });
            return id.equals("bad") ? null : new Row(id);
        });
        both.store.table(Row.class).saveEach(Stream.of("a").map(throughAService).iterator());
        assertThatThrownBy(() -> both.store
                        .table(Row.class)
                        .saveEach(Stream.of("bad").map(throughAService).iterator()))
                .isInstanceOf(InvalidDataAccessApiUsageException.class);

        assertThat(heard).containsExactly("a true", "bad false");
        assertThat(both.storeRows()).containsExactly("a");
    }
}
