package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.testing.SqliteOnly;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionTemplate;

/** Upkeep that a read finds to be due, such as that of a search index, is whole or absent, and never waits. */
@SqliteOnly
class UpkeepTest extends HostFixture {

    private static void addNote(Session session) {
        session.update("insert into Note values ('upkeep')");
    }

    private boolean tryUpkeep() {
        return connections.writeIfFree(UpkeepTest::addNote);
    }

    @Test
    void itIsCommittedWhenTheWriterIsFreeAndLaterWritesWaitAsBefore() {
        Object patience = value("pragma busy_timeout");

        assertThat(tryUpkeep()).isTrue();

        assertThat(committedNotes()).containsExactly("first", "upkeep");
        assertThat(value("pragma busy_timeout")).isEqualTo(patience).isNotEqualTo(0L);
    }

    @Test
    void itLeavesNothingIfItFailsHalfWay() {
        boolean ran = connections.writeIfFree(session -> {
            addNote(session);
            addNote(session);
        });

        assertThat(ran).isFalse();
        assertThat(committedNotes()).containsExactly("first");
    }

    @Test
    void insideAWriteItIsUndoneWithThat() {
        ours.executeWithoutResult(status -> {
            assertThat(tryUpkeep()).isTrue();
            assertThat(store.findAll(Note.class)).hasSize(2);
            status.setRollbackOnly();
        });

        assertThat(committedNotes()).containsExactly("first");
    }

    @Test
    void itIsLeftOutOfAReadOnlyTransactionAndOfAHostsThatHasNotWritten() {
        ours.setReadOnly(true);
        for (TransactionTemplate scope : List.of(ours, host)) {
            scope.executeWithoutResult(status -> assertThat(tryUpkeep()).isFalse());
        }

        assertThat(committedNotes()).containsExactly("first");
    }

    @Test
    void itDoesNotQueueBehindAnotherThread() {
        List<String> waits = new ArrayList<>();
        store.inTransaction(() -> {
            connections.reportTo(new MetricsListener() {
                @Override
                public void lockWait(long nanos) {
                    waits.add("queued");
                }
            });
            assertThat(onAnotherThread(this::tryUpkeep)).isFalse();
        });

        assertThat(waits).isEmpty();
        assertThat(committedNotes()).containsExactly("first");
        assertThat(tryUpkeep()).isTrue();
        assertThat(waits).hasSize(1);
    }

    @Test
    void itIsLeftOutWhileAnotherProgramWritesAndInAReadOnlyDatabase() {
        try (Database other = Database.open(file())) {
            other.inTransaction(() -> assertThat(tryUpkeep()).isFalse());
        }
        try (Database readOnly =
                Database.open(file(), ConnectionSettings.defaults().readOnly(true))) {
            assertThat(readOnly.unwrap(Connections.class).writeIfFree(UpkeepTest::addNote))
                    .isFalse();
        }

        assertThat(committedNotes()).containsExactly("first");
    }
}
