package io.modelstore.console.internal.undo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;

class UndoTest {

    @TempDir
    Path folder;

    Database database;
    Undo undo;

    void open(String kind) {
        database = kind.equals("memory") ? Database.inMemory() : Database.open(folder.resolve("app.db"));
        if (kind.equals("journal")) {
            database.disableWal();
        }
        database.execute("create table if not exists note (text)");
        undo = new Undo(database);
    }

    @AfterEach
    void close() {
        undo.close();
        database.close();
    }

    Step add(String text) {
        return undo.change("Add " + text, () -> database.execute("insert into note values (?)", text));
    }

    List<Object> notes() {
        return database.query("select text from note").stream()
                .map(row -> row.get("text"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "wal", "journal"})
    void stepsAreUndoneAndRedoneInOrderWithoutAQuestion(String kind) {
        open(kind);
        Step first = add("a");
        Step second = add("b");

        assertThat(undo.undo(first, false)).isEmpty();
        Step undoing = undo.undo(second, false).orElseThrow();
        assertThat(notes()).containsExactly("a");
        assertThat(undo.undo(undoing, false)).isPresent();
        assertThat(notes()).containsExactly("a", "b");
        assertThat(undo.undo(second, false)).isPresent();
        assertThat(undo.undo(first, false)).isPresent();
        assertThat(notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"memory", "wal", "journal"})
    void aLaterWriteNeedsAConfirmationAndIsKeptInACopy(String kind) {
        open(kind);
        Step step = add("a");
        database.execute("insert into note values ('later')");

        assertThat(undo.undo(step, false)).isEmpty();
        assertThat(notes()).containsExactly("a", "later");
        Step undoing = undo.undo(step, true).orElseThrow();
        assertThat(notes()).isEmpty();
        undo.undo(undoing, false);
        assertThat(notes()).containsExactly("a", "later");
    }

    @ParameterizedTest
    @ValueSource(strings = {"insert into note values ('other')", "create table other (x)"})
    void aWriteOfAnotherProgramIsNoticed(String sql) {
        open("wal");
        Step step = add("a");
        try (Database other = Database.open(folder.resolve("app.db"))) {
            other.execute(sql);
        }
        assertThat(undo.undo(step, false)).isEmpty();
    }

    @Test
    void aChangeThatFailsLeavesNothing() {
        open("wal");
        assertThatThrownBy(() -> undo.change("Fail", () -> {
                    database.execute("insert into note values ('half')");
                    database.execute("insert into missing values (1)");
                }))
                .isInstanceOf(DataAccessException.class);

        assertThat(notes()).isEmpty();
        assertThat(folder.resolve("app.db.undo")).isEmptyDirectory();
    }

    @Test
    void theNewestCopiesOutliveTheConsoleAndAreNoFailureSnapshots() {
        open("wal");
        for (int i = 1; i <= Undo.KEPT + 2; i++) {
            add("n" + i);
        }
        close();
        open("wal");

        assertThat(undo.steps()).hasSize(Undo.KEPT);
        assertThat(folder.resolve("app.db.undo").toFile().list()).hasSize(2 * Undo.KEPT);
        assertThat(new Snapshots(database).list()).isEmpty();
        assertThat(undo.steps().get(0).description()).isEqualTo("Add n12");
        assertThat(undo.undo(undo.steps().get(0), false))
                .as("nobody knows what was written since")
                .isEmpty();
        undo.undo(undo.steps().get(Undo.KEPT - 1), true);
        assertThat(notes()).containsExactly("n1", "n2");
    }

    @Test
    void theCopiesOfAnInMemoryDatabaseGoWithTheConsole() {
        open("memory");
        Step step = add("a");
        assertThat(step.file()).exists();
        undo.close();
        assertThat(step.file().getParent()).doesNotExist();
    }
}
