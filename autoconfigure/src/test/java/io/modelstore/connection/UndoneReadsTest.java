package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionTemplate;

/** A model that was loaded in a transaction which then rolled back may hold values that no row has any more. */
class UndoneReadsTest extends StoreFixture {

    record Note(String id, String text) {}

    record Folder(String id, Note note) {}

    @BeforeEach
    void saveOneNote() {
        store.save(new Folder("f", new Note("n", "old")));
    }

    private Note loadAndRollBackAfter(Runnable write) {
        return new TransactionTemplate(engine.transactionManager()).execute(status -> {
            write.run();
            status.setRollbackOnly();
            return load(Note.class, "n");
        });
    }

    @Test
    void whatASaveHadWrittenIsWrittenAgain() {
        Note undone = loadAndRollBackAfter(() -> {
            store.save(new Note("n", "new"));
            store.save(new Folder("empty", null));
        });

        store.save(new Folder("f", undone));

        assertThat(load(Note.class, "n").text()).isEqualTo("new");
    }

    @Test
    void soIsWhatSqlHadWritten() {
        Note undone = loadAndRollBackAfter(() -> engine.execute("update \"Note\" set text = 'new'"));

        store.save(new Folder("f", undone));

        assertThat(load(Note.class, "n").text()).isEqualTo("new");
    }

    @Test
    void butAModelOfAnUntouchedTableIsNotPutBackOverANewerRow() {
        Note untouched = loadAndRollBackAfter(() -> store.save(new Folder("empty", null)));
        store.save(new Note("n", "newer"));

        store.save(new Folder("f", untouched));

        assertThat(load(Note.class, "n").text()).isEqualTo("newer");
    }
}
