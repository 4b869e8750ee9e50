package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.OpenSnapshot;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.PostgresServer;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.ShopApplication;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;

/** Partial snapshots. The pool has one connection, so none of them may need a second. */
@Tag("postgres")
@ExtendWith(OutputCaptureExtension.class)
class PostgresFailSafeTest {

    record Town(UUID id, String name) {}

    record Buyer(long id, Town town) {}

    record Sale(long id, Buyer buyer, List<Item> items, BigDecimal total, Instant time) {}

    static class Guarded {
        @FailSafe
        @Transactional
        public void inTransaction(Runnable work) {
            work.run();
        }

        @FailSafe
        public void alone(Runnable work) {
            work.run();
        }
    }

    static final Item APPLE = new Item("apple", 3);
    static final Item PEAR = new Item("pear", 5);
    static final Item PLUM = new Item("plum", 7);

    @TempDir
    Path folder;

    final PostgresServer.Schema schema = PostgresServer.newSchema();
    final HikariDataSource pool = schema.pool();
    final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    final RuntimeException failure = new IllegalStateException("declined");
    ModelStore store;
    Snapshots snapshots;
    Guarded guarded;

    @BeforeEach
    void start() {
        pool.setMaximumPoolSize(1);
        TestPropertyValues.of("modelstore.data-source=pool", "modelstore.fail-safe.directory=" + folder)
                .applyTo(context);
        context.registerBean("pool", DataSource.class, () -> pool);
        context.register(ShopApplication.class, Guarded.class);
        context.refresh();
        store = context.getBean(ModelStore.class);
        snapshots = context.getBean(Snapshots.class);
        guarded = context.getBean(Guarded.class);
        store.saveAll(List.of(APPLE, PEAR, PLUM));
    }

    @AfterEach
    void stop() {
        context.close();
        schema.close();
    }

    Snapshot failAfter(Runnable work) {
        assertThatThrownBy(() -> guarded.inTransaction(() -> {
                    work.run();
                    throw failure;
                }))
                .isSameAs(failure)
                .hasNoSuppressedExceptions();
        return snapshots.latest().orElseThrow();
    }

    <T> List<T> modelsIn(Snapshot snapshot, Class<T> type) {
        try (OpenSnapshot then = snapshots.open(snapshot)) {
            return then.store().findAll(type);
        }
    }

    @Test
    void holdsTheRowsThatWereReadOrWrittenAndNoOthers(CapturedOutput output) {
        Item fig = new Item("fig", 1);

        Snapshot snapshot = failAfter(() -> {
            store.findById(Item.class, "pear");
            store.save(fig);
        });

        assertThat(modelsIn(snapshot, Item.class)).containsExactly(PEAR, fig);
        assertThat(store.findAll(Item.class)).containsExactly(APPLE, PEAR, PLUM);
        assertThat(snapshot)
                .extracting(Snapshot::partial, Snapshot::committedOnly)
                .containsExactly(true, false);
        assertThat(output).contains("It is partial").doesNotContain("too many");
    }

    @Test
    void aModelComesWithAllThatItHoldsThoughTheTransactionNeverReadThat() {
        Buyer buyer = new Buyer(1, new Town(UUID.randomUUID(), "Tromsø"));
        Instant time = Instant.parse("2024-03-01T12:00:00.123456789Z");
        store.save(new Sale(1, buyer, List.of(PLUM, APPLE), BigDecimal.ONE, time));
        store.save(new Sale(2, new Buyer(2, null), List.of(PEAR), BigDecimal.ONE, time));
        BigDecimal total = new BigDecimal("10.50");

        Snapshot snapshot =
                failAfter(() -> store.table(Sale.class).where("id = 1").update(Map.of("total", total)));

        assertThat(modelsIn(snapshot, Sale.class))
                .containsExactly(new Sale(1, buyer, List.of(PLUM, APPLE), total, time));
        assertThat(modelsIn(snapshot, Item.class)).containsExactly(APPLE, PLUM);
        assertThat(snapshots.differences(snapshot))
                .extracting(RowDifference::table, RowDifference::key)
                .containsExactly(tuple("Sale", 1L));
    }

    @Test
    void theDifferencesAreThoseOfTheRowsThatWereUsed() {
        Snapshot snapshot = failAfter(() -> {
            store.save(new Item("fig", 1));
            store.save(new Item("pear", 4));
            store.table(Item.class).deleteById("plum");
        });

        assertThat(snapshots.differences(snapshot))
                .extracting(RowDifference::key, row -> row.left() != null, row -> row.right() != null)
                .containsExactly(tuple("fig", true, false), tuple("pear", true, true), tuple("plum", false, true));
    }

    @Test
    void itHasWhatTheTransactionDidBeforeTheCallAndLeavesThatUsable() {
        store.inTransaction(() -> {
            store.save(new Item("apple", 0));
            catchThrowable(() -> guarded.alone(() -> store.table(Item.class).insert(PEAR)));
            return store.save(new Item("fig", 1));
        });

        Snapshot snapshot = snapshots.latest().orElseThrow();
        assertThat(snapshot.exception()).isEqualTo(DuplicateKeyException.class.getName());
        assertThat(modelsIn(snapshot, Item.class))
                .contains(new Item("apple", 0))
                .doesNotContain(PLUM);
        assertThat(store.findAll(Item.class)).hasSize(4);
    }

    @Test
    void aCallWithNoTransactionHasTheRowsOfAllItsSteps() {
        catchThrowable(() -> guarded.alone(() -> {
            store.findById(Item.class, "apple");
            store.save(new Item("plum", 0));
            throw failure;
        }));

        assertThat(modelsIn(snapshots.latest().orElseThrow(), Item.class)).containsExactly(APPLE, new Item("plum", 0));
    }

    @Test
    void afterTheServerHasAbortedTheTransactionTheRowsAreAsCommitted() {
        assertThatThrownBy(() -> guarded.inTransaction(() -> {
                    store.save(new Item("pear", 0));
                    new JdbcTemplate(pool).execute("select 1 / 0");
                }))
                .isInstanceOf(DataAccessException.class)
                .hasNoSuppressedExceptions();

        assertHoldsTheCommittedPear();
    }

    @Test
    void soTheyAreAfterAFailedCommit() {
        new JdbcTemplate(pool).execute("alter table \"Item\" add unique (stock) deferrable initially deferred");

        assertThatThrownBy(() -> guarded.inTransaction(() -> store.save(new Item("pear", APPLE.stock()))))
                .isInstanceOf(DuplicateKeyException.class);

        assertHoldsTheCommittedPear();
    }

    void assertHoldsTheCommittedPear() {
        assertThat(snapshots.list()).singleElement().matches(Snapshot::committedOnly);
        assertThat(modelsIn(snapshots.list().get(0), Item.class)).containsExactly(PEAR);
    }

    @Test
    void aLargeReadIsCutAndLeavesRoomForTheWritesAfterIt(CapturedOutput output) {
        store.saveAll(
                IntStream.range(0, 10_100).mapToObj(i -> new Item("n" + i, i)).toList());

        Snapshot snapshot = failAfter(() -> {
            store.findAll(Item.class);
            store.save(new Item("fig", 1));
        });

        assertThat(modelsIn(snapshot, Item.class)).hasSize(10_001).contains(new Item("fig", 1));
        assertThat(output).contains("some are left out");
    }

    @Test
    void nothingRestoresItOrACopyOfIt() {
        Snapshot snapshot = failAfter(() -> store.save(new Item("fig", 1)));
        Path copy = folder.resolve("copy.db");
        try (OpenSnapshot then = snapshots.open(snapshot)) {
            then.store().saveTo(copy);
        }

        try (Database sqlite = Database.inMemory()) {
            ModelStore other = new SqliteModelStore(sqlite);
            other.save(APPLE);
            List<Runnable> restores = List.of(
                    () -> snapshots.restore(snapshot),
                    () -> store.loadFrom(copy),
                    () -> new Snapshots(sqlite).restore(snapshot),
                    () -> other.loadFrom(copy),
                    () -> sqlite.loadFrom(copy));
            assertThat(restores)
                    .allSatisfy(restore -> assertThatThrownBy(restore::run)
                            .isInstanceOf(DatabaseFileException.class)
                            .hasMessageContaining("partial snapshot"));
            assertThat(other.findAll(Item.class)).containsExactly(APPLE);
        }
        assertThat(store.findAll(Item.class)).containsExactly(APPLE, PEAR, PLUM);
    }
}
