package io.modelstore.store;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.Owned;
import io.modelstore.WriteMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.testing.PostgresServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;

/** What PostgreSQL's several writers must not do to each other. */
@Timeout(120)
@Tag("postgres")
class ConcurrentWritersTest {

    record Counter(Long id, long count) {}

    record Line(Long id, long amount) {}

    record Bill(Long id, long total, @Owned List<Line> lines) {}

    private final PostgresServer.Schema schema = PostgresServer.newSchema();
    private final HikariDataSource pool = schema.pool();
    private final JdbcTemplate jdbc = new JdbcTemplate(pool);
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private PostgresModelStore store = new PostgresModelStore(pool);

    @AfterEach
    void close() {
        threads.shutdownNow();
        pool.close();
        schema.close();
    }

    private void inFourThreads(int times, IntConsumer work) throws Exception {
        Callable<Object> loop =
                Executors.callable(() -> IntStream.range(0, times).forEach(work));
        for (Future<Object> ended : threads.invokeAll(List.of(loop, loop, loop, loop))) {
            ended.get();
        }
    }

    private void raise(long id) {
        long count = store.findById(Counter.class, id).map(Counter::count).orElse(0L);
        store.save(new Counter(id, count + 1));
    }

    private void awaitWaiterFor(Connection other) throws SQLException {
        int holder = other.unwrap(org.postgresql.PGConnection.class).getBackendPID();
        String waiters = "select count(*) from pg_stat_activity where ? = any(pg_blocking_pids(pid))";
        while (jdbc.queryForObject(waiters, Long.class, holder) == 0) {
            Thread.yield();
        }
    }

    private Connection otherTransaction(String sql) throws SQLException {
        Connection other = pool.getConnection();
        other.setAutoCommit(false);
        other.createStatement().execute(sql);
        return other;
    }

    @ParameterizedTest
    @EnumSource
    void findOrCreateLosesNoUpdateEvenBeforeThereIsATable(WriteMode mode) throws Exception {
        store = new PostgresModelStore(pool, StoreSettings.defaults().writes(mode));

        inFourThreads(40, i -> store.inTransaction(() -> raise(i / 2)));

        assertThat(store.findAll(Counter.class)).hasSize(20).allMatch(counter -> counter.count() == 8);
    }

    @Test
    void aQueryGivesARowToOnlyOneOfThoseWhoChangeIt() throws Exception {
        store.saveAll(
                LongStream.range(0, 100).mapToObj(id -> new Counter(id, 0)).toList());

        inFourThreads(
                25,
                i -> store.inTransaction(() -> {
                    Counter job = store.table(Counter.class)
                            .query()
                            .where("count = 0")
                            .first()
                            .orElseThrow();
                    store.save(new Counter(job.id(), job.count() + 1));
                }));

        assertThat(store.findAll(Counter.class)).allMatch(job -> job.count() == 1);
    }

    @Test
    void modelsThatAStreamOrAHolderBringsAreLockedToo() throws Exception {
        store.save(new Bill(1L, 0, List.of(new Line(1L, 0))));
        AtomicInteger turn = new AtomicInteger();

        inFourThreads(
                30,
                i -> store.inTransaction(() -> {
                    Line line = switch (turn.incrementAndGet() % 3) {
                        case 0 ->
                            store.findById(Bill.class, 1L).orElseThrow().lines().get(0);
                        case 1 ->
                            store.table(Line.class).query().stream().findFirst().orElseThrow();
                        default ->
                            store.table(Line.class).findAllById(List.of(1L, 2L)).get(0);
                    };
                    store.save(new Line(1L, line.amount() + 1));
                }));

        assertThat(store.findAll(Line.class)).containsExactly(new Line(1L, 120));
    }

    @Test
    void aGraphIsReadWholeInsideAndOutsideOfAWriteTransaction() throws Exception {
        store.save(new Bill(1L, 0, List.of()));
        Runnable check = () -> {
            Bill bill = store.findAll(Bill.class).get(0);
            assertThat(bill.lines().stream().mapToLong(Line::amount).sum()).isEqualTo(bill.total());
        };

        inFourThreads(40, i -> {
            store.save(new Bill(1L, 2L * i, List.of(new Line(null, i), new Line(null, i))));
            check.run();
            store.inTransaction(check);
        });

        assertThat(store.findAll(Line.class)).hasSize(2);
    }

    @Test
    void aTransactionMayLookForMoreMissingKeysThanTheServerHasLocks() {
        store.save(new Counter(0L, 0));

        long held = store.inTransaction(() -> {
            LongStream.range(1, 500).forEach(id -> store.findById(Counter.class, id));
            store.table(Counter.class)
                    .findAllById(LongStream.range(500, 30_000).boxed().toList());
            return jdbc.queryForObject("select count(*) from pg_locks where pid = pg_backend_pid()", Long.class);
        });

        assertThat(held).isLessThan(200);
    }

    @Test
    void aGeneratedIdPassesRowsThatOthersHaveStoredOrAreStoring() throws Exception {
        store.save(new Counter(null, 1));
        jdbc.update("insert into \"Counter\" values (2, 2)");
        try (Connection other = otherTransaction("insert into \"Counter\" values (3, 3)")) {
            Future<Counter> saved = threads.submit(() -> store.save(new Counter(null, 4)));
            awaitWaiterFor(other);
            other.commit();

            assertThat(saved.get()).isEqualTo(new Counter(4L, 4));
        }
        assertThat(store.findAll(Counter.class)).hasSize(4).allMatch(row -> row.id() == row.count());
    }

    @Test
    void aGeneratedIdThatIsTakenMeanwhileFailsACallersTransaction() throws Exception {
        store.save(new Counter(null, 1));
        try (Connection other = otherTransaction("insert into \"Counter\" values (2, 2)")) {
            Future<?> saved = threads.submit(() -> store.inTransaction(() -> store.save(new Counter(null, 9))));
            awaitWaiterFor(other);
            other.commit();

            assertThatThrownBy(saved::get)
                    .isInstanceOf(ExecutionException.class)
                    .cause()
                    .isInstanceOf(ConcurrencyFailureException.class);
        }
        assertThat(store.findAll(Counter.class)).containsExactly(new Counter(1L, 1), new Counter(2L, 2));
    }

    @Test
    void anInsertLeavesARowThatAnotherIsStoring() throws Exception {
        store.save(new Counter(1L, 1));
        try (Connection other = otherTransaction("insert into \"Counter\" values (2, 2)")) {
            Future<?> saved = threads.submit(() -> store.table(Counter.class).insert(new Counter(2L, 9)));
            awaitWaiterFor(other);
            other.commit();

            assertThatThrownBy(saved::get)
                    .isInstanceOf(ExecutionException.class)
                    .cause()
                    .isInstanceOf(DuplicateKeyException.class);
        }
        assertThat(store.findById(Counter.class, 2L)).contains(new Counter(2L, 2));
    }

    private static List<Counter> counters(long first, long last, long count) {
        return LongStream.rangeClosed(first, last)
                .mapToObj(id -> new Counter(id, count))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"alone", "in a transaction", "from an iterator"})
    void aSaveOfManyNewRowsReplacesOneThatAnotherIsStoring(String how) throws Exception {
        store.save(new Counter(1L, 7));
        List<Counter> added = counters(2, 2500, 7);
        Iterable<Counter> once = added.stream()::iterator;
        Runnable save = switch (how) {
            case "alone" -> () -> store.saveAll(added);
            case "in a transaction" -> () -> store.inTransaction(() -> store.saveAll(added));
            default -> () -> store.saveAll(once);
        };
        try (Connection other = otherTransaction("insert into \"Counter\" values (2000, 2)")) {
            Future<?> saved = threads.submit(save);
            awaitWaiterFor(other);
            other.commit();
            saved.get();
        }
        assertThat(store.findAll(Counter.class)).isEqualTo(counters(1, 2500, 7));
    }

    @Test
    void manyGeneratedIdsPassARowThatAnotherIsStoring() throws Exception {
        store.save(new Counter(null, 7));
        List<Counter> added =
                IntStream.range(0, 500).mapToObj(i -> new Counter(null, 7)).toList();
        try (Connection other = otherTransaction("insert into \"Counter\" values (300, 2)")) {
            Future<?> saved = threads.submit(() -> store.saveAll(added));
            awaitWaiterFor(other);
            other.commit();
            saved.get();
        }
        assertThat(store.findAll(Counter.class)).hasSize(502).contains(new Counter(300L, 2));
    }

    @Test
    void onlyRowsAboveAllOthersGoInWithoutAnUpsert() {
        store.save(new Counter(1L, 7));
        jdbc.execute("""
                create table statements (is_upsert boolean);
                create function note() returns trigger language plpgsql as
                    'begin insert into statements values (current_query() like ''%CONFLICT%''); return null; end';
                create trigger note after insert on "Counter" execute function note()""");

        store.saveAll(counters(2, 500, 0));
        store.saveAll(counters(2, 900, 7));

        assertThat(store.findAll(Counter.class)).isEqualTo(counters(1, 900, 7));
        assertThat(jdbc.queryForList("select * from statements", Boolean.class)).containsExactly(false, true);
    }

    @Test
    void twoStoresNeverGenerateTheSameId() throws Exception {
        List<PostgresModelStore> stores = List.of(store, new PostgresModelStore(pool));
        List<Counter> fifty =
                IntStream.range(0, 50).mapToObj(i -> new Counter(null, i)).toList();

        inFourThreads(10, i -> stores.get(i % 2).saveAll(fifty));

        assertThat(store.table(Counter.class).count()).isEqualTo(2000);
    }

    @Test
    void aDeadlockRollsBackTheWholeTransactionEvenIfItIsCaught() throws Exception {
        store.saveAll(List.of(new Counter(0L, 0), new Counter(1L, 0)));
        CyclicBarrier bothHoldOne = new CyclicBarrier(2);
        List<Future<?>> transactions = new ArrayList<>();
        for (long id = 0; id < 2; id++) {
            long first = id;
            transactions.add(threads.submit(() -> store.inTransaction(() -> {
                raise(first);
                await(bothHoldOne);
                try {
                    raise(1 - first);
                } catch (CannotAcquireLockException caught) {
                    assertThat(caught).hasMessageContaining("rolled back as a whole");
                }
            })));
        }

        List<Throwable> failures = new ArrayList<>();
        for (Future<?> transaction : transactions) {
            try {
                transaction.get();
            } catch (ExecutionException e) {
                failures.add(e.getCause());
            }
        }
        assertThat(failures).singleElement().isInstanceOf(DataAccessResourceFailureException.class);
        assertThat(store.findAll(Counter.class)).containsExactly(new Counter(0L, 1), new Counter(1L, 1));
    }

    private static void await(CyclicBarrier barrier) {
        try {
            barrier.await(60, SECONDS);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void aCallThatIsItsOwnTransactionRunsAgainAfterADeadlock() throws Exception {
        store.saveAll(List.of(new Counter(1L, 0), new Counter(2L, 0)));
        String lockSecond = "set local deadlock_timeout = '1min'; update \"Counter\" set count = 5 where id = 2";
        try (Connection other = otherTransaction(lockSecond)) {
            Future<?> saved = threads.submit(() -> store.saveAll(List.of(new Counter(1L, 7), new Counter(2L, 7))));
            awaitWaiterFor(other);
            other.createStatement().execute("update \"Counter\" set count = 5 where id = 1");
            other.commit();

            assertThat((List<?>) saved.get()).hasSize(2);
        }
        assertThat(store.findAll(Counter.class)).containsExactly(new Counter(1L, 7), new Counter(2L, 7));
    }

    @ParameterizedTest
    @EnumSource
    void aWaitForALockEndsAtTheBusyTimeout(WriteMode mode) {
        store = new PostgresModelStore(
                pool,
                StoreSettings.defaults().writes(mode),
                ConnectionSettings.defaults().busyTimeout(Duration.ZERO));
        store.save(new Counter(1L, 0));

        store.inTransaction(() -> {
            raise(1);
            assertThatThrownBy(threads.submit(() -> store.save(new Counter(1L, 9)))::get)
                    .isInstanceOf(ExecutionException.class)
                    .cause()
                    .isInstanceOf(CannotAcquireLockException.class)
                    .hasMessageContaining("busy-timeout");
        });

        assertThat(store.findAll(Counter.class)).containsExactly(new Counter(1L, 1));
        assertThat(jdbc.queryForObject("show lock_timeout", String.class)).isEqualTo("0");
    }
}
