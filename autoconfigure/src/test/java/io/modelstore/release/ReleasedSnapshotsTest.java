package io.modelstore.release;

import static io.modelstore.release.LinkSamples.BLUE;
import static io.modelstore.release.LinkSamples.RED;
import static io.modelstore.release.SnapshotSamples.PENDING;
import static io.modelstore.release.SnapshotSamples.SOLD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.OpenSnapshot;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.release.SnapshotSamples.Sale;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A snapshot or a copy that the release wrote can still be opened, restored and written to. */
class ReleasedSnapshotsTest extends ReleasedFileFixture {

    @Test
    void aSnapshotOfAFailure() {
        // The copy holds what the live database held after the failure had rolled back.
        openCopyOf("snapshot-save-to");
        copy("snapshot-fail-safe", folder.resolve("test_snapshot.db"));
        Snapshots snapshots = new Snapshots(database);

        Snapshot snapshot = snapshots.latest().orElseThrow();
        assertThat(snapshot.time()).isEqualTo(Instant.parse("2026-12-21T02:53:45.359563408Z"));
        assertThat(snapshot.method()).isEqualTo("io.modelstore.release.SnapshotSamples$Checkout.pay");
        assertThat(snapshot.exception()).isEqualTo("java.lang.IllegalStateException");
        assertThat(snapshot.message()).isEqualTo("card declined");
        assertThat(snapshot.stackTrace()).contains("card declined", "Checkout.pay(");
        assertThat(snapshot.committedOnly()).isFalse();
        try (OpenSnapshot then = snapshots.open(snapshot)) {
            assertThat(then.store().findAll(Sale.class)).containsExactly(SOLD, PENDING);
        }
        assertThat(snapshots.differences(snapshot))
                .extracting(RowDifference::table, RowDifference::key)
                .contains(tuple("Sale", 2L), tuple("Tag", 2L))
                .doesNotContain(tuple("Sale", 1L));

        snapshots.restore(snapshot);

        assertHolds(Sale.class, SOLD, PENDING);
        delete(Sale.class, 2);
        assertTakesWrites();
    }

    @Test
    void aCopyOpenedInPlace() {
        openCopyOf("snapshot-save-to");

        assertHolds(Sale.class, SOLD);
        assertTakesWrites();
    }

    @Test
    void aCopyLoadedIntoAnotherStore() {
        store.save(new Sale(9L, "oak shelf", List.of()));
        reopen(settings.schema(mode));

        store.loadFrom(copy("snapshot-save-to", folder.resolve("copy.db")));

        assertHolds(Sale.class, SOLD);
        assertTakesWrites();
    }

    private void assertTakesWrites() {
        assertThat(store.table(Sale.class).search("oak").list()).containsExactly(SOLD);
        Sale added = store.save(new Sale(3L, "oak bench", List.of(BLUE)));
        Sale changed = store.save(new Sale(1L, "pine table", List.of(BLUE, RED)));

        reopenAndCheckIntegrity();
        assertHolds(Sale.class, changed, added);
        assertThat(store.table(Sale.class).search("oak").list()).containsExactly(added);
    }
}
