package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshot;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RestoreTest extends ChangeFixture {

    private static final String NAMES = "select name from artist where id = 1";

    Snapshot snapshot;
    String restore;

    @BeforeEach
    void failAndWriteOn() {
        assertThatIllegalStateException()
                .isThrownBy(() -> snapshots.guard("checkout", () -> {
                    throw new IllegalStateException("no stock");
                }));
        snapshot = snapshots.latest().orElseThrow();
        restore = "restore?from=" + snapshot.file().getFileName();
        database.execute("update artist set name = 'Later' where id = 1");
    }

    HttpResponse<String> confirm() {
        return submit(restore, fields("confirmed", valueIn(get(restore), "confirmed")));
    }

    @Test
    void aSnapshotIsRestoredOnlyOnceConfirmedAndThatCanBeUndone() {
        assertThat(get("failure?snapshot=" + snapshot.file().getFileName()).body())
                .contains("./restore?from");
        assertThat(textOf(get(restore))).contains("replaces the whole live database", "checkout");
        assertThat(submit(restore, fields()).statusCode()).isEqualTo(409);
        assertThat(column(NAMES)).containsExactly("Later");

        HttpResponse<String> done = confirm();
        assertThat(column(NAMES)).containsExactly("Åse Trio");
        assertThat(database.table("_modelstore_failure").exists()).isFalse();
        assertThat(snapshots.list()).containsExactly(snapshot);

        submit("undo", fields("step", valueIn(done, "step")));
        assertThat(column(NAMES)).containsExactly("Later");
    }

    @Test
    void anUndoAfterAWriteAsksFirst() {
        String step = valueIn(confirm(), "step");
        database.execute("update artist set name = 'Latest' where id = 1");

        HttpResponse<String> question = submit("undo", fields("step", step));
        assertThat(textOf(question)).contains("has written to the database since");
        assertThat(column(NAMES)).containsExactly("Latest");

        HttpResponse<String> done = submit("undo", fields("step", step, "confirmed", valueIn(question, "confirmed")));
        assertThat(column(NAMES)).containsExactly("Later");
        submit("undo", fields("step", valueIn(done, "step")));
        assertThat(column(NAMES)).containsExactly("Latest");
    }

    @Test
    void aPartialSnapshotIsRefused() {
        try (Database file = Database.open(snapshot.file())) {
            file.execute("create table _modelstore_partial (x)");
        }
        HttpResponse<String> refusal = submit(restore, fields("confirmed", snapshot.time()));

        assertThat(refusal.statusCode()).isEqualTo(409);
        assertThat(refusal.body()).contains("is a partial snapshot");
        assertThat(get("failure?snapshot=" + snapshot.file().getFileName()).body())
                .doesNotContain("./restore");
        assertThat(column(NAMES)).containsExactly("Later");
    }

    @Test
    void unknownSnapshotsStepsAndTasksAreNotFound() {
        assertThat(submit("restore?from=other.db", fields("confirmed", "yes")).statusCode())
                .isEqualTo(404);
        assertThat(submit("undo", fields("step", "7")).statusCode()).isEqualTo(404);
        assertThat(get("task?number=x").statusCode()).isEqualTo(404);
    }

    @Test
    void aConsoleThatOnlyReadsRestoresNothing() {
        console.close();
        console = ModelStoreConsole.start(database, snapshots, 0);

        assertThat(submit(restore, fields("confirmed", snapshot.time())).statusCode())
                .isIn(403, 405);
        assertThat(get("failure?snapshot=" + snapshot.file().getFileName()).body())
                .doesNotContain("./restore", "./undo");
        assertThat(column(NAMES)).containsExactly("Later");
    }
}
