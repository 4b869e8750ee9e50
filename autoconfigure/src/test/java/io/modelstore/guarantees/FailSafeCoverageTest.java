package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.OpenSnapshot;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.ShopApplication;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Transactional;

@SqliteOnly
class FailSafeCoverageTest {

    static class Service {
        final List<Snapshot> announced = new CopyOnWriteArrayList<>();

        @FailSafe
        @Transactional
        public <R> R run(Snapshots.Work<R, Throwable> work) throws Throwable {
            return work.run();
        }

        @FailSafe(
                snapshotFor = {RuntimeException.class, NumberFormatException.class},
                noSnapshotFor = IllegalArgumentException.class)
        public void choosy(Throwable failure) throws Throwable {
            throw failure;
        }

        @FailSafe
        public CompletableFuture<String> later(CompletableFuture<String> future) {
            return future;
        }

        @EventListener
        public void onSnapshot(Snapshot snapshot) {
            announced.add(snapshot);
        }

        public List<Snapshot> announced() {
            return announced;
        }
    }

    @TempDir
    Path folder;

    ConfigurableApplicationContext context;
    Service service;
    Snapshots snapshots;
    ModelStore store;

    @BeforeEach
    void start() {
        context = SpringApplication.run(
                new Class<?>[] {ShopApplication.class, Service.class},
                new String[] {"--modelstore.path=" + folder.resolve("x.db")});
        service = context.getBean(Service.class);
        snapshots = context.getBean(Snapshots.class);
        store = context.getBean(ModelStore.class);
    }

    @AfterEach
    void stop() {
        context.close();
    }

    List<String> exceptions() {
        assertThat(service.announced()).isEqualTo(snapshots.list());
        return snapshots.list().stream()
                .map(snapshot -> snapshot.exception().replaceAll(".*\\.", ""))
                .toList();
    }

    @Test
    void checkedExceptionsAndErrors() {
        for (Throwable failure : List.of(new IOException(), new AssertionError())) {
            assertThatThrownBy(() -> service.run(() -> {
                        throw failure;
                    }))
                    .isSameAs(failure);
        }

        assertThat(exceptions()).containsExactly("IOException", "AssertionError");
    }

    @Test
    void aFailureAtTheCommitKeepsTheRowsThatCausedIt() {
        Database database = context.getBean(Database.class);
        database.execute("create table orders (item references Item deferrable initially deferred)");

        assertThatThrownBy(() -> service.run(() -> database.execute("insert into orders values ('none')")))
                .isInstanceOf(DataIntegrityViolationException.class);

        assertThat(exceptions()).containsExactly("DataIntegrityViolationException");
        assertThat(snapshots.differences(snapshots.latest().orElseThrow()))
                .containsExactly(new RowDifference("orders", 1L, Map.of("item", "none"), null));
    }

    @Test
    void aFutureThatFails() {
        CompletableFuture<String> source = new CompletableFuture<>();
        CompletableFuture<String> returned = service.later(service.later(source));
        IOException failure = new IOException();
        assertThat(service.later(CompletableFuture.completedFuture("fine")).join())
                .isEqualTo("fine");
        CompletableFuture<String> unwanted = new CompletableFuture<>();
        service.later(unwanted).cancel(true);

        assertThat(CompletableFuture.supplyAsync(() -> source.completeExceptionally(failure))
                        .join())
                .isTrue();

        assertThat(catchThrowable(returned::get).getCause()).isSameAs(failure);
        assertThat(unwanted).isCancelled();
        assertThat(exceptions()).containsExactly("IOException");
    }

    @Test
    void theNearestListedSuperclassDecides() {
        Stream.of(
                        new IOException(),
                        new IllegalStateException(),
                        new IllegalArgumentException(),
                        new NumberFormatException())
                .forEach(failure -> catchThrowable(() -> service.choosy(failure)));

        assertThat(exceptions()).containsExactly("IllegalStateException", "NumberFormatException");
    }

    @Test
    void nestedCallsMakeOneSnapshot() {
        Snapshots.Work<Object, Throwable> inner =
                () -> service.run(() -> snapshots.guard("innermost", () -> store.save(null)));

        catchThrowable(() -> service.run(() -> {
            throw new IOException(catchThrowable(inner::run));
        }));
        assertThatThrownBy(() -> service.run(() -> catchThrowable(inner::run)))
                .isInstanceOf(UnexpectedRollbackException.class);

        assertThat(snapshots.list()).extracting(Snapshot::method).containsExactly("innermost", "innermost");
    }

    @Test
    void aSnapshotIsOpenedComparedAndRestored() throws IOException {
        store.saveAll(List.of(new Item("changed", 1), new Item("same", 1)));
        catchThrowable(() -> service.run(() -> store.saveAll(List.of(new Item("changed", 2), new Item("added", 1)))
                .get(9)));
        store.save(new Item("later", 1));

        Snapshot snapshot = snapshots.latest().orElseThrow();
        try (OpenSnapshot then = snapshots.open(snapshot)) {
            List<Item> items = then.store().findAll(Item.class);

            assertThat(items).hasSize(3);
            assertThatThrownBy(() -> then.store().save(new Item("x", 1)))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("read-only");
        }
        List<RowDifference> rows = snapshots.differences(snapshot);

        assertThat(rows)
                .extracting(row -> row.key() + " " + (row.left() != null) + " " + (row.right() != null))
                .containsExactly("added true false", "changed true true", "later false true");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(snapshot.file())))
                .isEqualTo("rw-------");
        snapshots.restore(snapshot);
        assertThat(snapshots.differences(snapshot)).isEmpty();
        assertThat(context.getBean(Database.class).table("_modelstore_failure").exists())
                .isFalse();
    }
}
