package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Model;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.StoreFixture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** A read that meets a changed class commits the change of its table, and then goes on as a read. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class ClassChangeInReadTest extends StoreFixture {

    record Note(String id, String text) {}

    @Model(table = "Note")
    record WiderNote(String id, String text, String more) {}

    @Model(table = "Note")
    record NumberedNote(String id, Long text) {}

    @Parameter
    boolean inMemory;

    private TransactionTemplate reading;

    @BeforeEach
    void saveOneNote() {
        if (inMemory) {
            close();
            engine.openTemporary();
        }
        engine.newStore(settings).save(new Note("a", "words"));
        store = engine.newStore(settings);
        reading = new TransactionTemplate(engine.transactionManager());
        reading.setReadOnly(true);
    }

    private void assertReadsTheWiderNote() {
        assertThat(store.findAll(WiderNote.class)).containsExactly(new WiderNote("a", "words", null));
    }

    private void assertTableIsWider() {
        assertThat(column("select n.more from \"Note\" n")).hasSize(1);
    }

    @Test
    void theChangeOutlastsTheReadWhichStillRefusesWrites() {
        reading.executeWithoutResult(status -> {
            assertReadsTheWiderNote();
            assertFails(
                    InvalidDataAccessApiUsageException.class,
                    () -> store.save(new WiderNote("b", "", "")),
                    "read-only transaction");
            status.setRollbackOnly();
        });

        assertTableIsWider();
        store.save(new WiderNote("b", "", ""));
        assertThat(store.findAll(WiderNote.class)).hasSize(2);
    }

    @Test
    void aChangeThatIsRefusedLeavesTheDataAndTheReadGoesOn() {
        assertFails(SchemaMismatchException.class, () -> store.findAll(NumberedNote.class), "text");

        reading.executeWithoutResult(status -> {
            assertThatThrownBy(() -> store.findAll(NumberedNote.class)).isInstanceOf(SchemaMismatchException.class);
            assertThat(column("select text from \"Note\"")).containsExactly("words");
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theReadsSavepointsOutlastTheChange(boolean rollBack) {
        TransactionTemplate nested = new TransactionTemplate(
                engine.transactionManager(), new DefaultTransactionDefinition(Propagation.NESTED.value()));

        reading.executeWithoutResult(outer ->
                nested.executeWithoutResult(middle -> nested.executeWithoutResult(inner -> {
                    assertReadsTheWiderNote();
                    if (rollBack) {
                        inner.setRollbackOnly();
                    }
                })));

        assertTableIsWider();
    }

    @Test
    void aReadThatIsBoundToRollBackGoesOnToo() {
        reading.executeWithoutResult(outer -> {
            reading.executeWithoutResult(TransactionStatus::setRollbackOnly);
            assertReadsTheWiderNote();
            outer.setRollbackOnly();
        });

        assertTableIsWider();
    }

    @Test
    void insideAWriteTheChangeCommitsNothing() {
        assertFails(
                IllegalStateException.class,
                () -> store.inTransaction((Runnable) () -> {
                    engine.execute("insert into \"Note\" (id) values ('b')");
                    assertThat(store.findAll(WiderNote.class)).hasSize(2);
                    throw new IllegalStateException("undo");
                }),
                "undo");

        assertReadsTheWiderNote();
    }
}
