package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** What every engine's transactions and errors do, without Spring's transaction manager. */
class TransactionsTest extends StoreFixture {

    record Note(long id, String text) {}

    @Test
    void aTransactionWithoutWorkIsRefused() {
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.inTransaction((Runnable) null), "'work'");
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.inTransaction((Supplier<?>) null), "'work'");
    }

    @Test
    void readersSeeTheLastCommitWhileAWriterWorks() {
        store.save(new Note(1, "committed"));

        List<Note> seen = store.inTransaction(() -> {
            store.save(new Note(1, "pending"));
            return CompletableFuture.supplyAsync(() -> store.findAll(Note.class))
                    .join();
        });

        assertThat(seen).containsExactly(new Note(1, "committed"));
    }

    @Test
    void errorsBecomeSpringExceptions() {
        createTableWithOneRow();

        assertFails(
                DuplicateKeyException.class, () -> engine.execute("insert into t values (1, 1, null)"), "Another row");
        assertThatThrownBy(() -> engine.execute("insert into t values (2, null, null)"))
                .isExactlyInstanceOf(DataIntegrityViolationException.class);
        assertFails(
                DataIntegrityViolationException.class,
                () -> engine.execute("insert into t values (2, 1, 9)"),
                "missing row");
        assertFails(
                InvalidDataAccessResourceUsageException.class,
                () -> engine.query("select * from nothing_here"),
                "nothing_here");
    }

    @Test
    void aTransactionGoesOnAfterAFailedWrite() {
        createTableWithOneRow();

        Throwable failure = store.inTransaction(() -> {
            engine.execute("insert into t values (2, 1, null)");
            Throwable refused = catchThrowable(() -> engine.execute("insert into t values (3, 1, null), (1, 1, null)"));
            engine.execute("insert into t values (4, 1, null)");
            return refused;
        });

        assertThat(failure).isInstanceOf(DuplicateKeyException.class);
        assertThat(column("select id from t order by id")).containsExactly(1L, 2L, 4L);
    }

    @Test
    void aClosedDatabaseSaysSo() {
        engine.close();

        assertThatThrownBy(() -> store.findAll(Note.class))
                .isInstanceOf(DataAccessResourceFailureException.class)
                .hasMessageContaining("closed");
    }

    private void createTableWithOneRow() {
        engine.execute("create table t (id integer primary key, n integer not null, parent integer references t)");
        engine.execute("insert into t values (1, 1, null)");
    }
}
