package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.UnexpectedRollbackException;

@SqliteOnly
class ConnectionsTest extends StoreFixture {

    record Note(long id, String text) {}

    @Test
    void aFileGetsItsFoldersAndTheDefaultPragmas() {
        try (Database deep = Database.open(folder.resolve("a/b/c.db"))) {
            assertThat(deep.query("select * from pragma_journal_mode, pragma_foreign_keys, pragma_synchronous"))
                    .containsExactly(Map.of("journal_mode", "wal", "foreign_keys", 1L, "synchronous", 2L));
        }
    }

    @Test
    @Tag("slow")
    void aWaitPastTheBusyTimeoutIsTyped() {
        try (Database impatient =
                Database.open(file(), ConnectionSettings.defaults().busyTimeout(Duration.ofMillis(30)))) {
            ModelStore other = new SqliteModelStore(impatient);
            Supplier<Throwable> write = () -> catchThrowable(() -> other.save(new Note(1, "x")));

            assertThat(store.inTransaction(write))
                    .isInstanceOf(CannotAcquireLockException.class)
                    .hasMessageContaining("busy-timeout");
            assertThat(other.inTransaction(
                            () -> CompletableFuture.supplyAsync(write).join()))
                    .isInstanceOf(CannotAcquireLockException.class);
            assertThat(write.get()).isNull();
        }
    }

    @Test
    void workAfterSqliteHasRolledBackIsNotCommitted() {
        database.execute("create table t (id integer primary key)");

        assertThatThrownBy(() -> database.inTransaction(() -> {
                    database.execute("insert into t values (1)");
                    catchThrowable(() -> database.execute("insert or rollback into t values (1)"));
                    return catchThrowable(() -> database.execute("insert into t values (2)"));
                }))
                .isInstanceOf(DataAccessResourceFailureException.class)
                .hasMessageContaining("rolled back this whole transaction");

        assertThat(column("select id from t")).isEmpty();
        assertThat(database.execute("insert into t values (3)")).isEqualTo(1);
    }

    @Test
    void inMemoryDatabasesArePrivateAndSharedByThreads() {
        try (Database one = Database.inMemory();
                Database two = Database.inMemory()) {
            ModelStore shared = new SqliteModelStore(one);
            LongStream.range(0, 200).parallel().forEach(id -> shared.save(new Note(id, "n")));

            assertThat(shared.table(Note.class).count()).isEqualTo(200);
            assertThat(new SqliteModelStore(two).findAll(Note.class)).isEmpty();
        }
    }

    @Test
    void badSettingsAndPathsAreNamed() {
        ConnectionSettings defaults = ConnectionSettings.defaults();

        assertThatThrownBy(() -> Database.open(folder))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContaining("is a folder");
        assertThatThrownBy(() -> Database.open(folder.resolve("no.db"), defaults.readOnly(true)))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContaining("does not exist");
        assertThatThrownBy(() -> Database.inMemory(defaults.pragma("cash_size", "1")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Did you mean 'cache_size'");
        assertThatThrownBy(() -> Database.inMemory(defaults.extension("no_such_library")))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContaining("no_such_library");
        assertThatThrownBy(() -> defaults.readers(0))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("at least 1");
    }

    @Test
    void closingRemovesTheLog() {
        store.save(new Note(1, "x"));
        assertThat(folder.resolve("test.db-wal")).exists();

        database.close();

        assertThat(folder.resolve("test.db-wal")).doesNotExist();
    }

    @Test
    void aUtf16FileReadsItsText() {
        try (Database wide = Database.open(
                folder.resolve("wide.db"), ConnectionSettings.defaults().pragma("encoding", "UTF-16le"))) {
            ModelStore other = new SqliteModelStore(wide);
            other.save(new Note(1, "Käfer"));

            assertThat(other.findAll(Note.class)).containsExactly(new Note(1, "Käfer"));
        }
    }

    @Test
    void closingInsideATransactionLetsThatCommit() {
        store.inTransaction(() -> {
            store.save(new Note(1, "before"));
            database.close();
            store.save(new Note(2, "after"));
        });

        assertThat(folder.resolve("test.db-wal")).doesNotExist();
        reopen();
        assertThat(store.findAll(Note.class)).hasSize(2);
    }

    @Test
    void aReaderForgetsWhatItKnewOfTheSchemaWhenTheWriterChangesThat() {
        Connections connections = database.unwrap(Connections.class);
        Supplier<Object> remembered =
                () -> connections.read(reader -> reader.schemaCache().get("fact"));
        store.save(new Note(1, "x"));
        connections.read(reader -> reader.schemaCache().put("fact", "known"));

        store.save(new Note(2, "x"));
        assertThat(remembered.get()).isEqualTo("known");
        database.execute("alter table Note add more");
        assertThat(remembered.get()).isNull();
    }

    @Test
    void workThatCannotBeUndoneByItselfIsNeverCommitted() {
        store.save(new Note(1, "x"));
        DatabaseFileException diskFailure = new DatabaseFileException("The disk is gone.", "Put it back.", null);
        Runnable failsHalfWay = () -> database.execute("insert or fail into Note values (2, 'half'), (1, 'again')");
        for (Runnable work : List.<Runnable>of(
                failsHalfWay,
                () -> store.inTransaction(() -> {
                    store.save(new Note(2, "half"));
                    throw new IllegalStateException();
                }))) {
            database.trace(sql -> {
                if (sql.startsWith("ROLLBACK TO")) {
                    throw diskFailure;
                }
            });
            assertFails(
                    UnexpectedRollbackException.class,
                    () -> store.inTransaction((Runnable)
                            () -> assertThat(catchThrowable(work::run)).hasSuppressedException(diskFailure)),
                    "roll");
        }
    }

    @Test
    void aLongTransactionPilesUpNoSavepoints() {
        store.save(new Note(1, "x"));
        List<String> statements = statementsOf(() -> store.inTransaction(() -> {
            database.execute("insert into Note values (2, 'kept')");
            catchThrowable(() -> database.execute("insert into Note values (1, 'refused')"));
        }));

        assertThat(statements)
                .filteredOn(sql -> sql.startsWith("SAVEPOINT") || sql.startsWith("RELEASE"))
                .map(sql -> sql.split(" ")[0])
                .containsExactly("SAVEPOINT", "RELEASE", "SAVEPOINT", "RELEASE");
    }

    @Test
    void aReadForgetsWhatItKnewOfTheSchemaWhenItHasThatChanged() {
        Connections connections = database.unwrap(Connections.class);
        connections.read(reader -> {
            reader.schemaCache().put("fact", "known");
            connections.writeBetweenReads(writer -> database.execute("create table t (id)"));
            assertThat(reader.schemaCache()).isEmpty();
            return true;
        });
    }
}
