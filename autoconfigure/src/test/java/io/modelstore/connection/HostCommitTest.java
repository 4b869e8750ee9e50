package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.DatabaseFileException;
import io.modelstore.Ref;
import io.modelstore.database.Database;
import io.modelstore.testing.SqliteOnly;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The store and the application's own database keep the same writes, whichever of them finds fault. */
@SqliteOnly
class HostCommitTest extends HostFixture {

    record Pin(String id, Ref<Note> note) {}

    private void pinTheFirstNote() {
        store.save(new Pin("p", Ref.to(Note.class, "first")));
    }

    private void writeAndRollBack(TransactionTemplate scope, String id) {
        scope.executeWithoutResult(status -> {
            writeToBoth(id);
            status.setRollbackOnly();
        });
    }

    private void assertBothCommitsAreStoppedBy(Runnable breakKey) {
        assertFails(
                DataIntegrityViolationException.class,
                () -> host.executeWithoutResult(status -> {
                    writeToBoth("half");
                    breakKey.run();
                }),
                "Cannot commit",
                "missing row of Note");
        assertBothHold("first");
    }

    private void deleteTheFirstNote() {
        database.execute("delete from Note where id = 'first'");
    }

    @Test
    void aBrokenDeferredKeyStopsBothCommits() {
        pinTheFirstNote();

        assertBothCommitsAreStoppedBy(this::deleteTheFirstNote);
        assertBothCommitsAreStoppedBy(() -> beforeTheCommit(this::deleteTheFirstNote));
    }

    @Test
    void soDoesOneMoreInATableThatHadOneBeforeButNotTheOldOneAlone() {
        database.execute(
                "create table pin (id text primary key, note text references Note deferrable initially deferred) without rowid");
        database.execute("pragma foreign_keys = off");
        new JdbcTemplate(database.dataSource()).update("insert into pin values ('old', 'gone')");
        database.execute("pragma foreign_keys = on");

        assertBothCommitsAreStoppedBy(() -> database.execute("insert into pin values ('new', 'gone')"));
        host.executeWithoutResult(status -> {
            writeToBoth("kept");
            database.execute("insert into pin values ('new', 'kept')");
            beforeTheCommit(() -> writeToBoth("last"));
        });
        assertBothHold("first", "kept", "last");
    }

    @Test
    void soDoesARepositoryMethodThatFailedAndWasCaught() {
        Notes notes = repository();
        Runnable failing = () -> {
            writeToBoth("half");
            throw new IllegalStateException();
        };

        assertFails(
                DataAccessResourceFailureException.class,
                () -> host.executeWithoutResult(status -> catchThrowable(() -> notes.writing(failing))),
                "rolled back",
                "inTransaction");
        assertBothHold("first");
    }

    @Test
    void whoeverWatchesTheCommitSeesTheRowsThatFailedIt() {
        pinTheFirstNote();
        for (TransactionTemplate scope : List.of(host, ours)) {
            List<Object> seen = new ArrayList<>();
            assertFails(
                    DataIntegrityViolationException.class,
                    () -> scope.executeWithoutResult(status -> {
                        store.save(new Note("half"));
                        connections.current().onFailedCommit(failure -> seen.addAll(column("select id from Note")));
                        deleteTheFirstNote();
                    }),
                    "refer");

            assertThat(seen).containsExactly("half");
        }
    }

    @Test
    void aHostsTransactionInsideOursIsUndoneByItselfOrCommittedWithOurs() {
        store.inTransaction(() -> {
            writeAndRollBack(host, "undone");
            host.executeWithoutResult(status -> store.inTransaction(() -> writeToBoth("kept")));
            host.executeWithoutResult(status -> {
                with(Propagation.NESTED, ours).executeWithoutResult(inner -> writeToBoth("undone too"));
                status.setRollbackOnly();
            });
            assertThat(committedNotes()).containsExactly("first");
        });

        assertBothHold("first", "kept");
    }

    @Test
    void writesAfterASuspensionAreUndoneWithTheHosts() {
        host.executeWithoutResult(status -> {
            writeToBoth("before");
            with(Propagation.NOT_SUPPORTED, host).executeWithoutResult(inner -> {
                JdbcTemplate jdbc = new JdbcTemplate(database.dataSource());
                assertThat(jdbc.queryForList("select id from Note", String.class))
                        .containsExactly("first");
            });
            writeToBoth("after");
            status.setRollbackOnly();
        });

        assertBothHold("first");
    }

    @ParameterizedTest
    @EnumSource(names = {"REQUIRES_NEW", "NESTED"})
    void aScopeThatIsOpenedAfterTheCommitUndoesItsOwnWrites(Propagation propagation) {
        host.executeWithoutResult(status -> {
            writeToBoth("kept");
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    writeAndRollBack(with(propagation, host), "undone");
                }
            });
        });

        assertBothHold("first", "kept");
    }

    @Test
    void aRepositoryMethodIsUndoneWithTheHostAndIsReadOnlyWithIt() {
        Notes notes = repository();
        host.executeWithoutResult(status -> {
            notes.writing(() -> writeToBoth("undone"));
            status.setRollbackOnly();
        });
        Runnable save = () -> notes.save(new Note("refused"));
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> host.executeWithoutResult(status -> notes.reading(save)),
                "read-only");
        host.setReadOnly(true);
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> host.executeWithoutResult(status -> notes.writing(save)),
                "read-only");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> host.executeWithoutResult(status -> save.run()),
                "read-only");

        assertBothHold("first");
    }

    @Test
    void anotherDatabasesTransactionIsNoHostAndHidesNone() {
        try (Database other = Database.inMemory()) {
            other.execute("create table t (id)");
            assertThatThrownBy(() -> other.inTransaction((Runnable) () -> {
                        writeToBoth("kept");
                        throw new IllegalStateException();
                    }))
                    .isInstanceOf(IllegalStateException.class);
            host.executeWithoutResult(status -> {
                String result = other.inTransaction(() -> {
                    other.execute("insert into t values (1)");
                    writeToBoth("undone");
                    return "result";
                });
                assertThat(result).isEqualTo("result");
                status.setRollbackOnly();
            });
            assertThat(other.table("t").count()).isEqualTo(1);
        }

        assertBothHold("first", "kept");
    }

    @Test
    void aSaveBesideAnOpenJdbcConnectionIsUndoneWithTheHost() throws SQLException {
        try (Connection open = database.dataSource().getConnection()) {
            writeAndRollBack(host, "undone");
        }

        assertBothHold("first");
    }

    @Test
    void aJoinThatFailsFreesTheWriter() {
        database.trace(sql -> {
            if (sql.startsWith("SAVEPOINT")) {
                database.trace(null);
                throw new DatabaseFileException("The disk is gone.", "Put it back.", null);
            }
        });
        assertFails(
                DatabaseFileException.class, () -> host.executeWithoutResult(status -> writeToBoth("lost")), "disk");

        writeToBoth("next");
        assertBothHold("first", "next");
    }
}
