package io.modelstore.connection.internal.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.StoreFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Lines threads up for the writer in a known order, and counts their commits. */
@Timeout(60)
abstract class SharedCommitFixture extends StoreFixture {

    record Note(long id, String text) {}

    /** A call on a thread of its own. */
    static final class Call extends FutureTask<Object> {
        final Thread thread = new Thread(this);

        Call(Callable<Object> work) {
            super(work);
            thread.setDaemon(true);
            thread.start();
        }

        /** What it threw, or null. */
        Throwable failure() {
            Throwable thrown = catchThrowable(() -> get(30, TimeUnit.SECONDS));
            assertThat(isDone()).isTrue();
            return thrown == null ? null : thrown.getCause();
        }

        void awaitBlockedOn(Class<?> blocker) {
            while (!blocker.isInstance(LockSupport.getBlocker(thread))) {
                assertThat(isDone()).as("ended without waiting").isFalse();
                Thread.yield();
            }
        }
    }

    /** Stops the threads that pass it until it is opened. */
    static final class Gate {
        private final CompletableFuture<Boolean> reached = new CompletableFuture<>();
        private final CompletableFuture<Boolean> opened = new CompletableFuture<>();

        boolean pass() {
            reached.complete(true);
            return opened.orTimeout(30, TimeUnit.SECONDS).join();
        }

        void awaitArrival() {
            reached.orTimeout(30, TimeUnit.SECONDS).join();
        }

        void open() {
            opened.complete(true);
        }
    }

    final List<String> statements = new CopyOnWriteArrayList<>();
    volatile Consumer<Object> onValidate = model -> {};
    volatile Consumer<Object> onEvent = event -> {};
    volatile Consumer<String> onStatement = sql -> {};

    @BeforeEach
    @Override
    protected void open() {
        open(Duration.ofSeconds(30));
    }

    void open(Duration busyTimeout) {
        database = Database.open(file(), ConnectionSettings.defaults().busyTimeout(busyTimeout));
        store = new SqliteModelStore(
                database,
                settings.validator(model -> onValidate.accept(model)).listener(event -> onEvent.accept(event)));
        limitAgeTo(Duration.ofHours(1));
        store.save(new Note(0, "first"));
    }

    void limitAgeTo(Duration age) {
        database.unwrap(Connections.class).sharedCommits().limitAgeTo(age);
    }

    Callable<Object> saving(Object model) {
        return () -> store.save(model);
    }

    Callable<Object> savingNote(long id) {
        return saving(new Note(id, "text"));
    }

    /** Stops the save of that note while it has the writer. */
    Gate gateBeforeNote(long id) {
        Gate gate = new Gate();
        onValidate = model -> {
            if (model instanceof Note note && note.id() == id) {
                gate.pass();
            }
        };
        return gate;
    }

    @SafeVarargs
    final List<Call> queue(Callable<Object>... works) {
        return queue(List.of(works));
    }

    /** Holds the writer until all wait for it, and from then on records the statements. */
    List<Call> queue(List<Callable<Object>> works) {
        Connections connections = database.unwrap(Connections.class);
        return connections.outsideTransaction("Queueing", session -> {
            List<Call> calls = new ArrayList<>();
            for (Callable<Object> work : works) {
                Call call = new Call(work);
                call.awaitBlockedOn(WriterQueue.class);
                calls.add(call);
            }
            statements.clear();
            connections.trace(sql -> {
                statements.add(sql);
                onStatement.accept(sql);
            });
            return calls;
        });
    }

    static void assertSucceed(Call... calls) {
        assertSucceed(List.of(calls));
    }

    static void assertSucceed(List<Call> calls) {
        calls.forEach(call -> assertThat(call.failure()).isNull());
    }

    int commits() {
        return Collections.frequency(statements, "COMMIT");
    }

    List<Long> noteIds() {
        return store.findAll(Note.class).stream().map(Note::id).sorted().toList();
    }
}
