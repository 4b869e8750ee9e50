package io.modelstore.connection.internal.sqlite;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Model;
import io.modelstore.ModelSavedEvent;
import io.modelstore.ModelStore;
import io.modelstore.mapping.BeforeSaveCallback;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessResourceFailureException;

/** Who shares a commit, and what others see meanwhile. */
@SqliteOnly
class SharedCommitTest extends SharedCommitFixture {

    record Ticket(Long id, int place) {}

    record Folder(long id, List<Note> notes) {}

    @Model(table = "Ticket")
    record WiderTicket(Long id, int place, String seat) {}

    static class TicketCallback implements BeforeSaveCallback<Ticket> {
        @Override
        public Ticket onBeforeSave(Ticket ticket) {
            return ticket;
        }
    }

    interface Notes extends ModelRepository<Note, Long> {}

    private List<Call> queueNotes(int count) {
        return queue(LongStream.rangeClosed(1, count).mapToObj(this::savingNote).toList());
    }

    @Test
    void waitingSavesShareOneCommit() {
        assertSucceed(queueNotes(16));

        assertThat(commits()).isEqualTo(1);
        reopen();
        assertThat(noteIds()).hasSize(17);
    }

    @Test
    void soDoARepositorysSaveAndInsertAndUpdate() {
        Notes notes = new ModelRepositoryFactory(store).getRepository(Notes.class);

        assertSucceed(queue(
                () -> notes.save(new Note(1, "saved")),
                () -> store.table(Note.class).insert(new Note(2, "inserted")),
                () -> store.table(Note.class).update(new Note(1, "updated"))));

        assertThat(commits()).isEqualTo(1);
        assertThat(column("select text from Note order by id")).containsExactly("first", "updated", "inserted");
    }

    @Test
    void aLoneSaveRunsNoFurtherStatement() {
        store.save(new Note(0, "has the schema looked at"));

        assertThat(statementsOf(() -> store.save(new Note(1, "alone"))))
                .hasSize(3)
                .startsWith("BEGIN IMMEDIATE")
                .endsWith("COMMIT");
    }

    @Test
    void writersKeepTheirOrderAroundATransaction() {
        store.save(new Ticket(null, 0));

        assertSucceed(queue(
                saving(new Ticket(null, 1)),
                saving(new Ticket(null, 2)),
                () -> store.inTransaction(() -> store.save(new Ticket(null, 3))),
                saving(new Ticket(null, 4)),
                saving(new Ticket(null, 5))));

        assertThat(commits()).isEqualTo(3);
        assertThat(store.findAll(Ticket.class)).extracting(Ticket::place).containsExactly(0, 1, 2, 3, 4, 5);
    }

    @Test
    void aGroupIsBoundedInSize() {
        assertSucceed(queueNotes(66));

        assertThat(commits()).isEqualTo(2);
    }

    @Test
    void aGroupIsBoundedInAge() {
        limitAgeTo(Duration.ZERO);

        assertSucceed(queueNotes(3));

        assertThat(commits()).isEqualTo(3);
    }

    @Test
    void nothingIsSeenOrAnnouncedBeforeTheCommit() {
        Map<Object, Thread> announced = new ConcurrentHashMap<>();
        onEvent = event -> announced.put(((ModelSavedEvent<?>) event).model(), Thread.currentThread());
        Gate gate = gateBeforeNote(3);
        List<Call> calls = queueNotes(3);
        gate.awaitArrival();
        calls.get(0).awaitBlockedOn(CommitGroup.class);
        calls.get(1).awaitBlockedOn(CommitGroup.class);

        assertThat(noteIds()).containsExactly(0L);
        assertThat(announced).isEmpty();

        gate.open();
        assertSucceed(calls);
        for (int i = 0; i < 3; i++) {
            assertThat(announced).containsEntry(new Note(i + 1, "text"), calls.get(i).thread);
        }
    }

    @Test
    void aListenerMaySave() {
        onEvent = event -> {
            if (((ModelSavedEvent<?>) event).model() instanceof Note note && note.id() < 10) {
                store.save(new Note(note.id() + 10, "echo"));
            }
        };

        assertSucceed(queueNotes(2));

        assertThat(noteIds()).containsExactly(0L, 1L, 2L, 11L, 12L);
    }

    @Test
    void aSlowTransactionHoldsNobodyUp() {
        assertHoldsNobodyUp(() -> store.inTransaction(() -> store.save(new Note(3, "slow"))));
    }

    @Test
    void aBulkSaveHoldsNobodyUp() {
        assertHoldsNobodyUp(() -> store.saveAll(List.of(new Note(3, "slow"))));
    }

    @Test
    void aGraphOfAnySizeHoldsNobodyUp() {
        store.save(new Folder(1, List.of()));
        store.save(new Folder(1, List.of()));
        assertHoldsNobodyUp(saving(new Folder(1, List.of(new Note(3, "slow")))));
    }

    @Test
    void aSaveThatChangesTheSchemaHoldsNobodyUp() {
        store.save(new Ticket(1L, 1));
        Gate gate = new Gate();
        onStatement = sql -> {
            if (sql.startsWith("ALTER TABLE")) {
                gate.pass();
            }
        };
        ModelStore newer = new SqliteModelStore(database);
        assertHoldsNobodyUp(() -> newer.save(new WiderTicket(2L, 2, "aisle")), gate);
    }

    @Test
    void aSaveWithCallbacksHoldsNobodyUp() {
        StaticListableBeanFactory beans = new StaticListableBeanFactory();
        beans.addBean("callback", new TicketCallback());
        reopen(settings.beans(beans));
        store.save(new Ticket(1L, 1));
        store.save(new Ticket(1L, 1));
        Gate gate = new Gate();
        onValidate = model -> {
            if (model instanceof Ticket) {
                gate.pass();
            }
        };
        assertHoldsNobodyUp(saving(new Ticket(2L, 2)), gate);
    }

    private void assertHoldsNobodyUp(Callable<Object> slowOnNoteThree) {
        assertHoldsNobodyUp(slowOnNoteThree, gateBeforeNote(3));
    }

    private void assertHoldsNobodyUp(Callable<Object> slow, Gate gate) {
        List<Call> calls = queue(savingNote(1), savingNote(2), slow);
        gate.awaitArrival();

        assertSucceed(calls.subList(0, 2));
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);

        gate.open();
        assertSucceed(calls);
    }

    @Test
    void anInterruptedMemberStillLearnsOfItsCommit() throws Exception {
        Gate gate = gateBeforeNote(2);
        List<Call> calls = queue(
                () -> {
                    store.save(new Note(1, "text"));
                    return Thread.interrupted();
                },
                savingNote(2));
        calls.get(0).awaitBlockedOn(CommitGroup.class);

        calls.get(0).thread.interrupt();
        gate.open();

        assertThat(calls.get(0).get()).isEqualTo(true);
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aThreadThatLeavesTheQueueLeavesNoGroupOpen() {
        Gate gate = gateBeforeNote(2);
        List<Call> calls = queueNotes(3);
        gate.awaitArrival();

        calls.get(2).thread.interrupt();
        assertThat(calls.get(2).failure()).isInstanceOf(CannotAcquireLockException.class);
        gate.open();

        assertSucceed(calls.subList(0, 2));
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void closingCommitsTheOpenGroupAndRefusesTheRest() {
        Gate gate = gateBeforeNote(2);
        List<Call> calls = queueNotes(3);
        gate.awaitArrival();

        Call closing = new Call(() -> {
            database.close();
            return true;
        });
        closing.awaitBlockedOn(WriterQueue.class);
        gate.open();

        assertSucceed(calls.get(0), calls.get(1), closing);
        assertThat(calls.get(2).failure())
                .isInstanceOf(DataAccessResourceFailureException.class)
                .hasMessageContaining("closed");
        assertThat(folder.resolve("test.db-wal")).doesNotExist();
        open();
        assertThat(noteIds()).containsExactly(0L, 1L, 2L);
    }
}
