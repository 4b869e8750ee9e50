package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** However a transaction or a savepoint fails, the file and the saved objects are as they were before it. */
class RollbackTest extends StoreFixture {

    record Note(String id) {}

    record Pin(String id, Ref<Note> note) {}

    static class Memo {
        public Long id;
    }

    @BeforeEach
    void saveOneNote() {
        store.save(new Note("first"));
    }

    private TransactionTemplate scope(Propagation propagation) {
        return new TransactionTemplate(
                engine.transactionManager(), new DefaultTransactionDefinition(propagation.value()));
    }

    private void run(Propagation propagation, Consumer<TransactionStatus> work) {
        scope(propagation).executeWithoutResult(work);
    }

    private List<String> notes() {
        return store.findAll(Note.class).stream().map(Note::id).sorted().toList();
    }

    @Test
    void aCommitThatFailsUndoesTheRowsAndTheIdsAndFreesTheWriter() {
        store.save(new Pin("p", Ref.to(Note.class, "first")));
        Memo memo = new Memo();
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.inTransaction(() -> {
                    store.save(memo);
                    engine.execute("delete from Note");
                }),
                "refer");
        assertThat(memo.id).isNull();

        store.save(memo);
        assertThat(store.findAll(Memo.class)).hasSize(1);
    }

    @Test
    @SqliteOnly
    void afterSqliteHasRolledBackByItselfNothingMoreIsWritten() {
        assertFails(
                UnexpectedRollbackException.class,
                () -> run(Propagation.REQUIRED, status -> {
                    store.save(new Note("lost"));
                    assertThatThrownBy(() -> engine.execute("insert or rollback into Note values ('first')"))
                            .isInstanceOf(DuplicateKeyException.class);
                    for (Runnable work : List.<Runnable>of(() -> store.save(new Note("alone")), this::notes)) {
                        assertThatThrownBy(work::run)
                                .isInstanceOf(DataAccessResourceFailureException.class)
                                .hasMessageContaining("rolled back this whole transaction");
                    }
                }),
                "rolled back");
    }

    @Test
    void aSavepointTakesBackItsOwnIdsAndNoEarlierOnes() {
        Memo kept = new Memo();
        Memo undone = new Memo();
        run(Propagation.REQUIRED, outer -> {
            store.save(kept);
            run(Propagation.NESTED, inner -> {
                store.save(undone);
                inner.setRollbackOnly();
            });
        });

        assertThat(undone.id).isNull();
        assertThat(column("select id from Memo")).containsExactly(kept.id);
    }

    @Test
    void rollingBackToAnOuterSavepointUndoesTheInnerOnes() {
        run(Propagation.REQUIRED, status -> {
            store.save(new Note("kept"));
            Object outer = status.createSavepoint();
            store.save(new Note("undone"));
            status.createSavepoint();
            store.save(new Note("undone too"));
            status.rollbackToSavepoint(outer);
        });

        assertThat(notes()).containsExactly("first", "kept");
    }

    @Test
    void aFailureInsideASavepointDoomsOnlyThat() {
        run(Propagation.REQUIRED, outer -> {
            store.save(new Note("kept"));
            run(Propagation.NESTED, nested -> {
                store.save(new Note("undone"));
                run(Propagation.REQUIRED, TransactionStatus::setRollbackOnly);
                assertThat(nested.isRollbackOnly()).isTrue();
                nested.setRollbackOnly();
            });
        });

        assertThat(notes()).containsExactly("first", "kept");
    }

    @Test
    void aLaterSavepointDoesNotLiftAnEarlierFailure() {
        assertFails(
                UnexpectedRollbackException.class,
                () -> run(Propagation.REQUIRED, outer -> {
                    store.save(new Note("half"));
                    run(Propagation.REQUIRED, TransactionStatus::setRollbackOnly);
                    run(Propagation.NESTED, TransactionStatus::setRollbackOnly);
                }),
                "roll");
    }

    @Test
    void aFailedMethodInsideALongSaveDoomsThatSave() {
        Stream<Note> notes =
                Stream.of(new Note("half")).peek(note -> run(Propagation.REQUIRED, TransactionStatus::setRollbackOnly));

        assertFails(
                UnexpectedRollbackException.class,
                () -> store.table(Note.class).saveEach(notes.iterator()),
                "rolled back");
    }

    @Test
    void aTransactionWhoseTimeIsUpWritesNothing() {
        TransactionTemplate hurried = scope(Propagation.REQUIRED);
        hurried.setTimeout(0);
        assertFails(
                TransactionTimedOutException.class,
                () -> hurried.execute(status -> store.save(new Note("late"))),
                "timeout");

        hurried.setTimeout(3600);
        hurried.execute(status -> store.save(new Note("in time")));
        assertThat(notes()).containsExactly("first", "in time");
    }

    /** Spring takes such an exception for the manager's own, and calls for no rollback. */
    @Test
    void aTransactionExceptionBeforeTheCommitEndsTheTransaction() {
        for (TransactionException failure :
                List.of(new UnexpectedRollbackException("no"), new TransactionTimedOutException("no"))) {
            TransactionSynchronization failing = new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    throw failure;
                }
            };
            assertFails(
                    failure.getClass(),
                    () -> run(Propagation.REQUIRED, status -> {
                        store.save(new Note("undone"));
                        TransactionSynchronizationManager.registerSynchronization(failing);
                    }),
                    "no");
        }

        store.save(new Note("next"));
        reopen();
        assertThat(notes()).containsExactly("first", "next");
    }

    @Test
    void writesAfterASuspensionStillBelongToTheTransaction() {
        run(Propagation.REQUIRED, outer -> {
            store.save(new Note("before"));
            run(Propagation.NOT_SUPPORTED, inner -> assertThat(notes()).containsExactly("first"));
            store.save(new Note("after"));
            outer.setRollbackOnly();
        });

        assertThat(notes()).containsExactly("first");
    }

    @Test
    void aNewTransactionInsideAReadOnlyOneCommitsByItself() {
        TransactionTemplate reading = scope(Propagation.REQUIRED);
        reading.setReadOnly(true);
        reading.executeWithoutResult(outer -> {
            run(Propagation.REQUIRES_NEW, inner -> store.save(new Note("kept")));
            assertThatThrownBy(() -> store.inTransaction(() -> store.save(new Note("refused"))))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class);
            outer.setRollbackOnly();
        });

        assertThat(notes()).containsExactly("first", "kept");
    }

    @Test
    void aTableThatWasUndoneIsCreatedAgainInTheSameTransaction() {
        run(Propagation.REQUIRED, outer -> {
            run(Propagation.NESTED, inner -> {
                store.save(new Memo());
                store.save(new Memo());
                inner.setRollbackOnly();
            });
            store.save(new Memo());
        });

        assertThat(store.findAll(Memo.class)).hasSize(1);
    }

    @Test
    void aListenerThatFailsUndoesNothingAndSilencesNoLaterEvent() {
        List<Object> events = new ArrayList<>();
        reopen(settings.listener(event -> {
            events.add(event);
            throw new IllegalStateException("deaf");
        }));
        store.saveAll(List.of(new Note("a"), new Note("b")));

        assertThat(events).hasSize(2);
        assertThat(notes()).containsExactly("a", "b", "first");
    }

    @Test
    void aMethodInsideALongSaveFlushesAtOnceAndHearsOfTheCommitAtTheEnd() {
        List<String> heard = new ArrayList<>();
        TransactionSynchronization callbacks = new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                store.save(new Note("flushed"));
            }

            @Override
            public void beforeCompletion() {
                heard.add("closing");
            }

            @Override
            public void afterCommit() {
                heard.add("committed");
            }

            @Override
            public void afterCompletion(int status) {
                heard.add("ended");
            }
        };
        Stream<Note> notes = Stream.of(new Note("a")).peek(note -> {
            run(Propagation.REQUIRED, status -> TransactionSynchronizationManager.registerSynchronization(callbacks));
            heard.add("returned");
        });
        store.table(Note.class).saveEach(notes.iterator());

        assertThat(heard).containsExactly("closing", "returned", "committed", "ended");
        assertThat(notes()).containsExactly("a", "first", "flushed");
    }

    @Test
    void itHearsOfARollbackAtTheEndToo() {
        List<Integer> outcomes = new ArrayList<>();
        TransactionSynchronization callbacks = new TransactionSynchronization() {
            @Override
            public void afterCompletion(int status) {
                outcomes.add(status);
            }
        };
        Stream<Note> notes = Stream.of(new Note("a")).peek(note -> {
            run(Propagation.REQUIRED, status -> TransactionSynchronizationManager.registerSynchronization(callbacks));
            throw new IllegalStateException("later");
        });

        assertFails(IllegalStateException.class, () -> store.table(Note.class).saveEach(notes.iterator()), "later");
        assertThat(outcomes).containsExactly(TransactionSynchronization.STATUS_ROLLED_BACK);
    }
}
