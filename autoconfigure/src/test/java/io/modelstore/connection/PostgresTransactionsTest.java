package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.Owned;
import io.modelstore.WriteMode;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.connection.internal.spring.SpringHost;
import io.modelstore.database.Database;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.PostgresServer;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A PostgreSQL store under its own transaction manager and under the application's, beside plain JDBC. */
@Tag("postgres")
class PostgresTransactionsTest {

    enum Manager {
        THE_STORES,
        THE_APPLICATIONS
    }

    public static final class Note {
        public Long id;
    }

    record Line(Long id, long amount) {}

    record Bill(Long id, @Owned List<Line> lines) {}

    private final PostgresServer.Schema schema = PostgresServer.newSchema();
    private final HikariDataSource pool = schema.pool();
    private final JdbcTemplate jdbc = new JdbcTemplate(pool);
    private final List<Object> events = new ArrayList<>();
    private final PostgresModelStore store =
            new PostgresModelStore(pool, StoreSettings.defaults().listener(events::add));

    @BeforeEach
    void createTables() {
        store.inTransaction(() -> List.of(store.findAll(Note.class), store.findAll(Bill.class)));
    }

    @AfterEach
    void close() {
        int inUse = pool.getHikariPoolMXBean().getActiveConnections();
        pool.close();
        schema.close();
        assertThat(inUse).isZero();
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
    }

    private TransactionTemplate template(Manager manager, int propagation) {
        PlatformTransactionManager chosen =
                manager == Manager.THE_STORES ? store.transactionManager() : new DataSourceTransactionManager(pool);
        TransactionTemplate template = new TransactionTemplate(chosen);
        template.setPropagationBehavior(propagation);
        return template;
    }

    private void inTransaction(Manager manager, Consumer<TransactionStatus> work) {
        template(manager, TransactionDefinition.PROPAGATION_REQUIRED).executeWithoutResult(work);
    }

    private List<Long> lines() {
        return jdbc.queryForList("select id from \"Line\" order by id", Long.class);
    }

    @ParameterizedTest
    @EnumSource
    void jdbcAndTheStoreCommitAndRollBackTogether(Manager manager) {
        Note note = new Note();
        inTransaction(manager, status -> {
            jdbc.update("insert into \"Line\" values (1, 1)");
            store.save(note);
            assertThat(store.findAll(Line.class)).hasSize(1);
            status.setRollbackOnly();
        });
        assertThat(note.id).isNull();
        assertThat(lines()).isEmpty();

        inTransaction(manager, status -> {
            store.save(new Line(2L, 2));
            assertThat(lines()).containsExactly(2L);
            assertThat(events).isEmpty();
        });
        assertThat(lines()).containsExactly(2L);
        assertThat(events).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatFailsLeavesTheTransactionAlive(Manager manager) {
        inTransaction(manager, status -> {
            store.save(new Line(1L, 1));
            assertThatThrownBy(() ->
                            store.table(Line.class).query().where("1 / 0 = 1").list())
                    .isInstanceOf(DataAccessException.class);
            assertThatThrownBy(() -> store.table(Line.class).insert(new Line(1L, 9)))
                    .isInstanceOf(DuplicateKeyException.class);
            store.save(new Line(2L, 2));
        });

        assertThat(lines()).containsExactly(1L, 2L);
    }

    @ParameterizedTest
    @EnumSource
    void theCommitOfAnAbortedTransactionThrows(Manager manager) {
        assertThatThrownBy(() -> inTransaction(manager, status -> {
                    store.save(new Line(1L, 1));
                    assertThat(catchThrowable(() -> jdbc.execute("select 1 / 0")))
                            .isNotNull();
                }))
                .isInstanceOf(DataAccessResourceFailureException.class)
                .hasMessageContaining("aborted");

        assertThat(lines()).isEmpty();
        assertThat(events).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void nestedAndNewTransactionsOfEitherManagerEndByThemselves(Manager outer) {
        for (Manager inner : Manager.values()) {
            long id = 10L * inner.ordinal();
            Note undone = new Note();
            inTransaction(outer, status -> {
                store.save(new Line(id + 1, 0));
                template(inner, TransactionDefinition.PROPAGATION_REQUIRES_NEW).executeWithoutResult(apart -> {
                    assertThat(lines()).doesNotContain(id + 1);
                    store.save(new Line(id + 2, 0));
                });
                template(inner, TransactionDefinition.PROPAGATION_NESTED).executeWithoutResult(nested -> {
                    jdbc.update("insert into \"Line\" values (?, 0)", id + 3);
                    store.save(undone);
                    nested.setRollbackOnly();
                });
                assertThat(undone.id).as("inside %s", inner).isNull();
                assertThat(lines()).contains(id + 1, id + 2).doesNotContain(id + 3);
                status.setRollbackOnly();
            });
        }

        assertThat(lines()).containsExactly(2L, 12L);
    }

    @ParameterizedTest
    @EnumSource
    void whatACallbackSavesAfterTheCommitIsKept(Manager manager) {
        for (long id = 1; id <= 2; id++) {
            Line line = new Line(id, 0);
            inTransaction(manager, status -> {
                if (line.id() == 2) {
                    store.save(new Note());
                }
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        store.save(line);
                    }
                });
            });
        }

        assertThat(lines()).containsExactly(1L, 2L);
    }

    @ParameterizedTest
    @EnumSource
    void aReadOnlyTransactionSeesOneStateAndRefusesWrites(Manager manager) {
        TransactionTemplate reading = template(manager, TransactionDefinition.PROPAGATION_REQUIRED);
        reading.setReadOnly(true);

        reading.executeWithoutResult(status -> {
            assertThat(store.findAll(Bill.class)).isEmpty();
            CompletableFuture.runAsync(() -> store.save(new Bill(1L, List.of(new Line(1L, 1)))))
                    .join();
            assertThat(store.findAll(Line.class)).isEmpty();
            assertThatThrownBy(() -> store.save(new Line(2L, 2)))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class);
        });

        assertThat(lines()).containsExactly(1L);
    }

    @ParameterizedTest
    @EnumSource
    void aTimeoutStopsAStatement(Manager manager) {
        store.save(new Line(1L, 1));
        TransactionTemplate timed = template(manager, TransactionDefinition.PROPAGATION_REQUIRED);
        timed.setTimeout(2);

        assertThatThrownBy(() -> timed.executeWithoutResult(status -> {
                    store.save(new Line(2L, 2));
                    store.table(Line.class)
                            .query()
                            .where("pg_sleep(60) is null")
                            .count();
                }))
                .isInstanceOf(QueryTimeoutException.class);

        assertThat(lines()).containsExactly(1L);
    }

    @Test
    void aGraphGetsASnapshotOfItsOwnIfTheApplicationsReadOnlyTransactionHasNone() {
        store.save(new Bill(1L, List.of(new Line(1L, 1))));
        TransactionTemplate reading = template(Manager.THE_APPLICATIONS, TransactionDefinition.PROPAGATION_REQUIRED);
        reading.setReadOnly(true);
        AtomicLong version = new AtomicLong(1);
        // Another writer replaces the line before each statement.
        Thread reader = Thread.currentThread();
        Runnable replace = () -> store.save(new Bill(1L, List.of(new Line(version.incrementAndGet(), 1))));
        List<Long> versionsAtReads = new ArrayList<>();

        List<Bill> bills = reading.execute(status -> {
            jdbc.execute("select 1");
            store.findAll(Bill.class);
            store.unwrap(PostgresTransactions.class).trace(sql -> {
                if (reader.equals(Thread.currentThread()) && sql.startsWith("SELECT")) {
                    CompletableFuture.runAsync(replace).join();
                    versionsAtReads.add(version.get());
                }
            });
            return store.findAll(Bill.class);
        });

        assertThat(versionsAtReads).hasSizeGreaterThan(1);
        assertThat(bills).containsExactly(new Bill(1L, List.of(new Line(versionsAtReads.get(0), 1))));
    }

    @Test
    void theApplicationsCommitKeepsNothingAfterAMethodOfTheStoresHasFailed() {
        Runnable work = () -> inTransaction(Manager.THE_APPLICATIONS, status -> {
            jdbc.update("insert into \"Line\" values (1, 1)");
            store.save(new Line(2L, 2));
            inTransaction(Manager.THE_STORES, TransactionStatus::setRollbackOnly);
        });

        Throwable failure = catchThrowable(work::run);

        assertThat(lines()).isEmpty();
        assertThat(failure)
                .isInstanceOf(DataAccessResourceFailureException.class)
                .hasMessageContaining("rolled back");
    }

    @Test
    void theApplicationsCommitThrowsIfTheStoreDidNotGetItsTurn() {
        PostgresModelStore serial = new PostgresModelStore(
                pool,
                StoreSettings.defaults().writes(WriteMode.SERIAL),
                ConnectionSettings.defaults().busyTimeout(Duration.ZERO));
        Runnable second = () -> inTransaction(Manager.THE_APPLICATIONS, status -> {
            jdbc.update("insert into \"Line\" values (1, 1)");
            assertThatThrownBy(() -> serial.save(new Line(2L, 2))).isInstanceOf(CannotAcquireLockException.class);
        });

        serial.inTransaction(() -> {
            assertThatThrownBy(CompletableFuture.runAsync(second)::join)
                    .isInstanceOf(CompletionException.class)
                    .hasCauseInstanceOf(UnexpectedRollbackException.class);
        });

        assertThat(lines()).isEmpty();
    }

    @Test
    void writesEndWithATransactionOnAnotherDatabase() {
        SpringHost.attachTo(store.unwrap(PostgresTransactions.class));
        try (Database other = Database.inMemory()) {
            TransactionTemplate host = new TransactionTemplate(other.transactionManager());
            host.executeWithoutResult(status -> store.save(new Line(1L, 1)));
            host.executeWithoutResult(status -> {
                store.save(new Line(2L, 2));
                status.setRollbackOnly();
            });
        }

        assertThat(lines()).containsExactly(1L);
    }

    @Test
    void aCallTakesAnotherConnectionIfThePoolsIsDead() {
        store.save(new Line(1L, 1));
        int backend = jdbc.queryForObject("select pg_backend_pid()", Integer.class);
        PostgresServer.execute("select pg_terminate_backend(" + backend + ", 10000)");

        assertThat(store.findAll(Line.class)).hasSize(1);
    }

    @Test
    void aDatabaseThatIsNotUtf8IsRefused() {
        String name = "latin_" + UUID.randomUUID().toString().replace("-", "");
        PostgresServer.execute("create database " + name + " encoding 'LATIN1' locale 'C' template template0");
        try {
            DataSource latin =
                    new DriverManagerDataSource(PostgresServer.url().replaceFirst("/\\w+\\?", "/" + name + "?"));

            assertThatThrownBy(() -> new PostgresModelStore(latin))
                    .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                    .hasMessageContainingAll("LATIN1", "UTF8");
        } finally {
            PostgresServer.execute("drop database " + name + " with (force)");
        }
    }

    @Test
    void aFailureToConnectTellsNoPassword() {
        String misspelt = PostgresServer.url().replace("postgresql:", "postgress:") + "&password=opensesame";

        Throwable failure = catchThrowable(() -> new PostgresModelStore(new DriverManagerDataSource(misspelt)));

        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertThat(failure).isInstanceOf(DataAccessResourceFailureException.class);
        assertThat(trace.toString()).contains("postgress:").doesNotContain("opensesame");
    }
}
