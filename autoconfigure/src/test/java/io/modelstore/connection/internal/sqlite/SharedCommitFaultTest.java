package io.modelstore.connection.internal.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.DatabaseFileException;
import io.modelstore.Ref;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.testing.SqliteOnly;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

/** Each save of a group fails alone, and is told the truth. */
@SqliteOnly
class SharedCommitFaultTest extends SharedCommitFixture {

    static class Page {
        public Long id;

        @Version
        public Long version;

        public String text = "text";
    }

    record Pin(long id, Ref<Note> note) {}

    record Remark(long id, long note) {}

    record Cover(long id, Note note) {}

    @Test
    void aRefusedSaveLeavesNothingAndTakesNobodyAlong() {
        store.save(new Cover(0, null));
        database.execute("create trigger refuse before insert on Cover begin select raise(abort, 'no'); end");
        store.save(new Note(0, "first"));
        store.table(Cover.class).deleteById(0L);

        List<Call> calls = queue(savingNote(1), saving(new Cover(1, new Note(2, "inside"))), savingNote(3));

        assertThat(calls.get(1).failure()).isInstanceOf(DataIntegrityViolationException.class);
        assertSucceed(calls.get(0), calls.get(2));
        assertThat(commits()).isEqualTo(1);
        assertThat(noteIds()).containsExactly(0L, 1L, 3L);
    }

    @Test
    void anErrorFailsAlone() {
        onValidate = model -> {
            if (model.equals(new Note(2, "text"))) {
                throw new StackOverflowError();
            }
        };

        List<Call> calls = queue(savingNote(1), savingNote(2), savingNote(3));

        assertThat(calls.get(1).failure()).isInstanceOf(StackOverflowError.class);
        assertSucceed(calls.get(0), calls.get(2));
        assertThat(noteIds()).containsExactly(0L, 1L, 3L);
    }

    @Test
    void aConflictIsReportedOnlyOnceItsCauseIsCommitted() {
        Long id = store.save(new Page()).id;
        Page winner = load(Page.class, id);
        Page loser = load(Page.class, id);
        store.save(new Note(0, "first"));
        Gate gate = gateBeforeNote(1);

        List<Call> calls = queue(saving(winner), saving(loser), savingNote(1));
        calls.get(1).awaitBlockedOn(CommitGroup.class);
        gate.open();

        assertThat(calls.get(1).failure()).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(load(Page.class, id).version).isEqualTo(winner.version).isEqualTo(loser.version + 1);
    }

    @Test
    void whenOneSaveTakesTheTransactionWithItTheOthersRunAgain() {
        store.save(new Page());
        database.execute("""
                create trigger fatal before insert on Page when new.text = 'fatal'
                begin select raise(rollback, 'no'); end""");
        Page first = store.save(new Page());
        store.save(new Note(0, "first"));
        Long versionBefore = first.version;
        Page fresh = new Page();
        Page fatal = new Page();
        fatal.text = "fatal";
        List<Object> events = new CopyOnWriteArrayList<>();
        onEvent = events::add;

        List<Call> calls = queue(saving(first), saving(fresh), saving(fatal), savingNote(1));

        assertThat(calls.get(2).failure()).isInstanceOf(DataIntegrityViolationException.class);
        assertSucceed(calls.get(0), calls.get(1), calls.get(3));
        assertThat(statements).contains("SAVEPOINT modelstore_0");
        assertThat(fatal.id).isNull();
        assertThat(fatal.version).isNull();
        assertThat(load(Page.class, first.id).version).isEqualTo(first.version).isEqualTo(versionBefore + 1);
        assertThat(load(Page.class, fresh.id).version).isEqualTo(fresh.version);
        assertThat(store.findAll(Page.class)).hasSize(3);
        assertThat(events).hasSize(3);
    }

    @Test
    void aFullDiskFailsOnlyTheSaveThatDoesNotFit() {
        database.execute("pragma max_page_count = 30");
        store.save(new Note(0, "first"));

        List<Call> calls = queue(savingNote(1), saving(new Note(2, "x".repeat(500_000))), savingNote(3));

        assertThat(calls.get(1).failure()).isInstanceOf(DatabaseFileException.class);
        assertSucceed(calls.get(0), calls.get(2));
        assertThat(noteIds()).containsExactly(0L, 1L, 3L);
    }

    @Test
    void whileCommitsFailNobodyIsAcknowledged() {
        store.save(new Page());
        store.save(new Note(0, "first"));
        Page page = new Page();
        List<Object> events = new CopyOnWriteArrayList<>();
        onEvent = events::add;
        onStatement = sql -> {
            if (sql.equals("COMMIT")) {
                throw new DatabaseFileException("The disk is gone.", "Put it back.", null);
            }
        };

        List<Call> calls = queue(saving(page), savingNote(1));

        calls.forEach(call -> assertThat(call.failure()).isInstanceOf(DatabaseFileException.class));
        onStatement = sql -> {};
        assertThat(page.id).isNull();
        assertThat(page.version).isNull();
        assertThat(events).isEmpty();
        assertThat(noteIds()).containsExactly(0L);
    }

    @Test
    void aRefusalThatRestedOnLostRowsIsTakenBack() {
        AtomicBoolean failed = new AtomicBoolean();
        onStatement = sql -> {
            if (sql.equals("COMMIT") && !failed.getAndSet(true)) {
                onValidate = model -> {
                    if (model.equals(new Note(1, "lost"))) {
                        throw new IllegalStateException();
                    }
                };
                throw new DatabaseFileException("The disk is gone.", "Put it back.", null);
            }
        };

        List<Call> calls =
                queue(saving(new Note(1, "lost")), () -> store.table(Note.class).insert(new Note(1, "kept")));

        assertThat(calls.get(0).failure()).isNotNull();
        assertSucceed(calls.get(1));
        assertThat(load(Note.class, 1L).text()).isEqualTo("kept");
    }

    @Test
    void aLaterSaveDoesNotCoverForABrokenRef() {
        store.save(new Pin(0, null));
        store.save(new Note(0, "first"));

        assertOnlyTheBrokenKeyFails(new Pin(1, Ref.to(Note.class, 2L)));
    }

    @Test
    void norForABrokenDeferredKeyOfAnotherProgramsTable() {
        database.execute(
                "create table Remark (id integer primary key, note integer references Note deferrable initially deferred)");
        store.save(new Remark(0, 0));
        store.save(new Note(0, "first"));

        assertOnlyTheBrokenKeyFails(new Remark(1, 2));
    }

    @Test
    void norForOneThatATriggerBreaks() {
        store.save(new Remark(0, 0));
        database.execute("create table log (note integer references Note deferrable initially deferred)");
        database.execute("create trigger logs after insert on Remark begin insert into log values (new.note); end");
        store.save(new Remark(1, 0));
        store.save(new Note(0, "first"));

        assertOnlyTheBrokenKeyFails(new Remark(2, 2));
    }

    @Test
    void norForATriggerThatAnotherProgramAddsLater() {
        store.save(new Remark(0, 0));
        database.execute("create table log (note integer references Note deferrable initially deferred)");
        store.save(new Remark(1, 0));
        store.save(new Note(0, "first"));
        queue(savingNote(0), savingNote(0))
                .forEach(call -> assertThat(call.failure()).isNull());
        try (Database other = Database.open(file())) {
            other.execute("create trigger logs after insert on Remark begin insert into log values (new.note); end");
        }

        assertOnlyTheBrokenKeyFails(new Remark(2, 2));
    }

    @Test
    void aMembersValidatorWritesInsideItsSave() {
        onValidate = model -> {
            if (model.equals(new Note(2, "text"))) {
                store.save(new Note(3, "by the validator"));
                throw new IllegalStateException("refused");
            }
        };

        List<Call> calls = queue(savingNote(1), savingNote(2));

        assertSucceed(calls.get(0));
        assertThat(calls.get(1).failure())
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("refused");
        assertThat(noteIds()).containsExactly(0L, 1L);
    }

    private void assertOnlyTheBrokenKeyFails(Object pointsToNoteTwo) {
        long before = store.table(pointsToNoteTwo.getClass()).count();

        List<Call> calls = queue(savingNote(1), saving(pointsToNoteTwo), savingNote(2));

        assertThat(calls.get(1).failure()).isInstanceOf(DataIntegrityViolationException.class);
        assertSucceed(calls.get(0), calls.get(2));
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);
        assertThat(store.table(pointsToNoteTwo.getClass()).count()).isEqualTo(before);
    }

    @Test
    void theWaitForAStuckMemberIsBoundedAndLeavesNothing() {
        close();
        open(Duration.ofSeconds(1));
        store.save(new Page());
        store.save(new Note(0, "first"));
        Page page = new Page();
        Gate gate = gateBeforeNote(1);

        List<Call> calls = queue(saving(page), savingNote(1));

        assertThat(calls.get(0).failure())
                .isInstanceOf(CannotAcquireLockException.class)
                .hasMessageContaining("Nothing was changed");
        assertThat(page.id).isNull();
        gate.open();
        assertSucceed(calls.get(1));
        assertThat(store.findAll(Page.class)).hasSize(1);
        assertThat(noteIds()).containsExactly(0L, 1L);
    }

    @Test
    void nobodyGivesUpOnACommitThatIsUnderWay() {
        close();
        open(Duration.ofSeconds(2));
        Gate gate = new Gate();
        onStatement = sql -> {
            if (sql.equals("COMMIT")) {
                gate.pass();
            }
        };
        List<Call> calls = queue(savingNote(1), savingNote(2));
        gate.awaitArrival();

        // Its patience has run out once it waits with no time limit.
        Call first = calls.get(0);
        while (!first.isDone() && first.thread.getState() != Thread.State.WAITING) {
            Thread.yield();
        }
        gate.open();

        calls.forEach(call -> assertThat(call.failure()).isNull());
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aSnapshotHoldsNoRowsOfAnOpenGroup() {
        Gate gate = gateBeforeNote(2);
        List<Call> calls = queue(savingNote(1), savingNote(2));
        gate.awaitArrival();
        Snapshots snapshots = new Snapshots(database);

        Call failing = new Call(() -> snapshots.guard("work", () -> List.of().get(1)));

        assertThat(failing.failure()).isInstanceOf(IndexOutOfBoundsException.class);
        try (Database snapshot = Database.open(snapshots.list().get(0).file())) {
            assertThat(snapshot.table("Note").count()).isEqualTo(1);
        }
        gate.open();
        assertSucceed(calls);
    }

    @Test
    void aStatementThatOneSaveLeftOpenCannotWriteInTheNextOnesTurn() {
        List<Statement> leftOpen = new CopyOnWriteArrayList<>();
        Gate gate = new Gate();
        onValidate = model -> {
            if (leftOpen.isEmpty()) {
                leftOpen.add(openStatement());
            } else {
                gate.pass();
            }
        };
        List<Call> calls = queue(savingNote(1), savingNote(2));
        gate.awaitArrival();

        Throwable refusal = catchThrowable(() -> leftOpen.get(0).execute("delete from Note"));
        gate.open();

        assertSucceed(calls);
        assertThat(refusal).isInstanceOf(SQLException.class).hasMessageContaining("has ended");
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);
    }

    private Statement openStatement() {
        try {
            return database.dataSource().getConnection().createStatement();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }
}
