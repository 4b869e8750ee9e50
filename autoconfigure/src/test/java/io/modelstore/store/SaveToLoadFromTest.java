package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.CannotAcquireLockException;

@SqliteOnly
class SaveToLoadFromTest extends StoreFixture {

    record Note(long id, String text) {}

    record Other(long id) {}

    static List<Note> notesIn(Path file) {
        try (Database copy = Database.open(file, ConnectionSettings.defaults().readOnly(true))) {
            return new SqliteModelStore(copy).findAll(Note.class);
        }
    }

    List<String> files() throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.map(file -> file.getFileName().toString())
                    .filter(name -> !name.startsWith("test.db"))
                    .toList();
        }
    }

    @Test
    void saveToReplacesAFileInOneStep() throws IOException {
        Path copy = folder.resolve("copy.db");
        store.save(new Note(1, "old"));
        store.saveTo(copy);
        byte[] old = Files.readAllBytes(copy);
        store.save(new Note(1, "new"));

        try (InputStream openBefore = Files.newInputStream(copy)) {
            store.saveTo(copy);
            assertThat(openBefore.readAllBytes())
                    .as("the old file was swapped out, not written over")
                    .isEqualTo(old);
        }

        assertThat(notesIn(copy)).containsExactly(new Note(1, "new"));
        assertThat(files()).containsExactly("copy.db");
    }

    @Test
    void saveToRefusesAFileThatIsInUse() {
        Path busy = folder.resolve("busy.db");
        try (Database other = Database.open(busy, ConnectionSettings.defaults())) {
            new SqliteModelStore(other).save(new Note(1, "theirs"));

            assertThatThrownBy(() -> store.saveTo(busy))
                    .isInstanceOf(CannotAcquireLockException.class)
                    .hasMessageContaining("busy.db");
        }
        assertThat(notesIn(busy)).containsExactly(new Note(1, "theirs"));
    }

    @Test
    void loadFromReplacesTheWholeStore() {
        Path copy = folder.resolve("copy.db");
        store.save(new Note(1, "saved"));
        store.saveTo(copy);
        store.saveAll(List.of(new Note(2, "later"), new Other(1)));
        assertThat(store.findAll(Other.class)).hasSize(1);

        store.loadFrom(copy);

        assertThat(store.findAll(Note.class)).containsExactly(new Note(1, "saved"));
        assertThat(store.findAll(Other.class)).isEmpty();
        assertThat(store.save(new Other(2))).isEqualTo(new Other(2));
        assertThat(value("select * from pragma_journal_mode")).isEqualTo("wal");
    }

    @Test
    void aClosedFileWithAnotherPageSizeLoadsIntoMemoryAndStaysUntouched() throws IOException {
        Path source = folder.resolve("source.db");
        try (Database other =
                Database.open(source, ConnectionSettings.defaults().pragma("page_size", "1024"))) {
            new SqliteModelStore(other).save(new Note(1, "small pages"));
        }
        byte[] before = Files.readAllBytes(source);

        try (Database memory = Database.inMemory()) {
            ModelStore inMemory = new SqliteModelStore(memory);
            inMemory.save(new Other(1));
            inMemory.loadFrom(source);
            assertThat(inMemory.findAll(Note.class)).containsExactly(new Note(1, "small pages"));
        }

        assertThat(source).hasBinaryContent(before);
        assertThat(files()).containsExactly("source.db");
    }

    @Test
    void aBadSourceIsNamedAndChangesNothing() throws IOException {
        store.saveAll(LongStream.range(0, 2000)
                .mapToObj(id -> new Note(id, "x".repeat(50)))
                .toList());
        store.saveTo(folder.resolve("cut.db"));
        byte[] whole = Files.readAllBytes(folder.resolve("cut.db"));
        Files.write(folder.resolve("cut.db"), Arrays.copyOf(whole, whole.length / 2));
        Files.writeString(
                folder.resolve("text.db"), "This is no database, though it is long enough for a header. ".repeat(9));
        Files.createFile(folder.resolve("empty.db"));

        Map.of(
                        "missing.db",
                        "does not exist",
                        "text.db",
                        "not a SQLite database",
                        "empty.db",
                        "is empty",
                        "cut.db",
                        "damaged")
                .forEach((name, reason) -> assertThatThrownBy(() -> store.loadFrom(folder.resolve(name)))
                        .isInstanceOf(DatabaseFileException.class)
                        .hasMessageContainingAll(name, reason));

        assertThat(store.table(Note.class).count()).isEqualTo(2000);
        assertThat(files()).containsExactlyInAnyOrder("cut.db", "text.db", "empty.db");
    }

    @Test
    void aRestoreThatRunsOutOfRoomIsNoticed() {
        store.saveAll(LongStream.range(0, 5000)
                .mapToObj(id -> new Note(id, "x".repeat(100)))
                .toList());
        store.saveTo(folder.resolve("large.db"));
        try (Database small = Database.open(
                folder.resolve("small.db"), ConnectionSettings.defaults().pragma("max_page_count", "20"))) {
            ModelStore cramped = new SqliteModelStore(small);
            cramped.save(new Note(1, "kept"));

            assertThatThrownBy(() -> cramped.loadFrom(folder.resolve("large.db")))
                    .isInstanceOf(DatabaseFileException.class);
            assertThat(cramped.findAll(Note.class)).containsExactly(new Note(1, "kept"));
        }
    }

    @Test
    void aNewerFormatIsRefusedUntouched() throws IOException {
        store.save(new Note(1, "n"));
        database.execute("update _modelstore_meta set value = '2' where key = 'format'");
        Path newer = folder.resolve("newer.db");
        store.saveTo(newer);
        byte[] before = Files.readAllBytes(newer);

        assertThatThrownBy(() -> Database.open(newer))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContainingAll("format 2", "Upgrade");
        assertThatThrownBy(() -> store.loadFrom(newer))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContaining("format 2");
        assertThat(newer).hasBinaryContent(before);
    }
}
