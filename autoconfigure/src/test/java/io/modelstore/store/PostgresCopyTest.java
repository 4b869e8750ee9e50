package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.DatabaseFileException;
import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.Ref;
import io.modelstore.Searchable;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.schema.JdbcMigration;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.postgres.PostgresSource;
import io.modelstore.store.internal.copy.sqlite.SqliteFiles;
import io.modelstore.testing.CopyFixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.annotation.Id;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** {@code loadFrom} and {@code saveTo} on PostgreSQL, for the tables of models. */
class PostgresCopyTest extends CopyFixture {

    record Note(Long id, String text) {}

    record Folder(@Id String name, List<Note> notes, Ref<Note> pinned) {}

    record Reading(
            Long id,
            String text,
            int count,
            boolean valid,
            UUID device,
            Instant at,
            BigDecimal value,
            List<String> tags) {}

    @Test
    void textKeepsWhatCopyWouldTakeForSyntax() {
        List<Note> notes = List.of(
                new Note(1L, "\\N"),
                new Note(2L, null),
                new Note(3L, ""),
                new Note(4L, "a\tb\r\n\\.\n\\"),
                new Note(5L, "\uFFFD 😀 \"'?"));

        store.loadFrom(fileWith(file -> file.saveAll(notes)));

        assertThat(store.findAll(Note.class)).isEqualTo(notes);
    }

    @Test
    void theOrderOfInsertionAndTheNextIdComeAlongInBothDirections() {
        store.loadFrom(fileWith(file -> {
            List.of("m", "z", "a").forEach(name -> file.save(new Folder(name, List.of(), null)));
            file.saveAll(List.of(new Note(1L, "kept"), new Note(9L, "deleted")));
            file.table(Note.class).deleteById(9L);
        }));

        assertThat(store.save(new Note(null, "next")).id()).isEqualTo(10);
        store.table(Note.class).deleteById(10L);
        store.save(new Folder("m", List.of(new Note(1L, "kept")), null));
        store.save(new Folder("b", List.of(), null));
        assertThat(store.findAll(Folder.class)).extracting(Folder::name).containsExactly("m", "z", "a", "b");

        Path back = savedFile();
        assertThat(modelsIn(back, validating(), Folder.class)).isEqualTo(store.findAll(Folder.class));
        Note later = inFile(back, validating(), file -> file.save(new Note(null, "later")));
        assertThat(later.id()).isEqualTo(11);
    }

    @Model(table = "ATableWhoseNameIsLongerThanTheSixtyThreeBytesThatPostgresKeepsOfAName")
    record Unusual(
            @Id BigInteger id,
            @Indexed(unique = true) BigDecimal price,

            @Indexed(unique = true)
            ZonedDateTime aColumnWhoseNameIsLongerThanTheSixtyThreeBytesThatPostgresKeepsOfAName,

            @Indexed List<String> labels,
            @Searchable String xmin,
            Map<Integer, Note> notes) {}

    @Test
    void aStoreThatBeganOnTheServerMovesWithItsIndexesAndLongNames() {
        ZonedDateTime time = Instant.parse("2024-03-01T11:00:00.000000001Z").atZone(ZoneId.of("Europe/Oslo"));
        List<Unusual> models = List.of(
                new Unusual(
                        BigInteger.TEN,
                        new BigDecimal("1E+3"),
                        time,
                        List.of("a"),
                        "Tromsø",
                        Map.of(7, new Note(1L, "x"))),
                new Unusual(BigInteger.TWO, new BigDecimal("10.50"), null, null, null, Map.of(8, new Note(1L, "x"))));
        store.saveAll(models);
        String before = server.dump();

        Path file = savedFile();
        store.loadFrom(file);

        assertThat(modelsIn(file, validating(), Unusual.class)).isEqualTo(models);
        assertThat(server.dump()).isEqualTo(before);
        assertThat(store.findAll(Unusual.class)).isEqualTo(models);
        Unusual samePrice = new Unusual(BigInteger.ONE, new BigDecimal("10.50"), null, null, null, null);
        assertFails(DuplicateKeyException.class, () -> store.save(samePrice), "Unusual");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            text   | 'secret' CONCAT char(0)       | NUL
            text   | cast(x'736563726574ff' as text) | UTF-8
            text   | x'00'                         | bytes
            count  | 3000000000                    | integer
            count  | 'secret'                      | text
            count  | 1.5                           | real
            valid  | 2                             | boolean
            device | 'secret'                      | uuid
            at     | 'secret'                      | cannot be copied
            value  | 'secret'                      | numeric
            tags   | '[secret'                     | json
            """)
    void aValueThatTheServerCannotHoldIsRefusedWithItsPlace(String column, String value, String reason) {
        store.save(new Note(1L, "stays"));
        fileWith(file ->
                List.of(5L, 7L, 9L).forEach(id -> file.save(new Reading(id, "", 0, true, null, null, null, null))));
        Path file = fileOf("update Reading set " + column + " = " + value.replace("CONCAT", "||") + " where id = 7");

        assertFails(
                DataIntegrityViolationException.class,
                () -> store.loadFrom(file),
                "Table Reading, id 7, column " + column,
                reason);
        assertThatThrownBy(() -> store.loadFrom(file))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    @Test
    void anotherProgramsSpellingOfAValueArrivesAsThatValue() {
        fileWith(file -> file.save(new Reading(1L, "", 0, true, null, null, null, null)));
        Path file = fileOf("update Reading set at = '2024-03-01 12:00:00+01:00', value = '1e3',"
                + " device = '00000000-0000-0000-0000-00000000000A'");

        store.loadFrom(file);

        assertThat(store.findAll(Reading.class)).isEqualTo(modelsIn(file, validating(), Reading.class));
    }

    @Test
    void aBrokenReferenceIsRefused() {
        fileWith(file -> file.save(new Folder("inbox", List.of(new Note(1L, "x")), null)));
        Path file = fileOf("update Folder set pinned = 2");

        assertFails(
                DataIntegrityViolationException.class,
                () -> store.loadFrom(file),
                "Table Folder, id inbox, column pinned");
    }

    @Test
    void loadingReplacesTheStoresTablesAndLeavesAnotherProgramsAlone() {
        store.save(new Folder("old", List.of(new Note(1L, "old"), new Note(2L, "old")), null));
        server.execute("create table guests as select 'Ann' as name");

        store.loadFrom(fileWith(file -> file.save(new Note(1L, "new"))));

        assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "new"));
        assertThat(store.findAll(Folder.class)).isEmpty();
        assertThat(column("select name from guests")).containsExactly("Ann");
    }

    @Test
    void aViewOnAReplacedTableIsNotDropped() {
        store.save(new Note(1L, "old"));
        server.execute("create view texts as select text from \"Note\"");
        Path file = fileWith(source -> source.save(new Note(1L, "new")));

        assertFails(InvalidDataAccessResourceUsageException.class, () -> store.loadFrom(file), "view texts");
    }

    @Test
    void aFileThatIsNoWholeStoreIsRefused() throws IOException {
        store.save(new Note(1L, "stays"));
        Path text = Files.writeString(folder.resolve("notes.txt"), "no database ".repeat(20));
        Path partial = fileOf("create table _modelstore_partial (x)");

        assertFails(DatabaseFileException.class, () -> store.loadFrom(folder.resolve("none.db")), "does not exist");
        assertFails(DatabaseFileException.class, () -> store.loadFrom(text), "notes.txt");
        assertFails(DatabaseFileException.class, () -> store.loadFrom(partial), "partial");
    }

    @Test
    void anEmptyStoreMovesToo() {
        Path empty = savedFile();
        store.save(new Note(1L, "gone"));

        store.loadFrom(empty);

        assertThat(store.findAll(Note.class)).isEmpty();
    }

    @Test
    void insideATransactionSavingSeesItsChangesAndLoadingIsRefused() {
        Path file = store.inTransaction(() -> {
            store.save(new Note(1L, "pending"));
            return savedFile();
        });

        assertThat(columnIn(file, "select text from Note")).containsExactly("pending");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.inTransaction(() -> store.loadFrom(file)),
                "inside a transaction");
    }

    @Test
    void savingCopiesOneStateWhileOthersWrite() {
        store.save(new Folder("inbox", List.of(new Note(1L, "before")), null));
        server.execute("create view first_reported as select 1");
        Folder changed = new Folder("inbox", List.of(new Note(1L, "after"), new Note(2L, "after")), null);
        CopyListener writesMeanwhile =
                view -> CompletableFuture.runAsync(() -> store.save(changed)).join();
        Path file = folder.resolve("saved.db");

        transactions().read(session -> SqliteFiles.replace(file, PostgresSource.all(session), writesMeanwhile));

        assertThat(store.findAll(Folder.class)).containsExactly(changed);
        assertThat(columnIn(file, "select text from Note")).containsExactly("before");
        assertThat(columnIn(file, "select target from Folder_notes")).containsExactly(1L);
    }

    @Test
    void anotherProgramWhoseSnapshotIsOlderThanALoadFindsNoEmptyTable() throws SQLException {
        store.save(new Note(1L, "old"));
        Path file = fileWith(source -> source.save(new Note(1L, "new")));

        try (Connection other = pool().getConnection();
                Statement statement = other.createStatement()) {
            other.setAutoCommit(false);
            statement.execute("set transaction isolation level repeatable read; select 1");
            store.loadFrom(file);

            assertThat(statement.executeQuery("select 1 from \"Note\"").next()).isTrue();
        }
    }

    @Test
    void anotherInstanceReadsWhatWasLoaded() {
        ModelStore other = new PostgresModelStore(pool());
        other.save(new Folder("old", List.of(new Note(1L, "old")), null));
        assertThat(other.findAll(Folder.class)).hasSize(1);
        Folder loaded = new Folder("new", List.of(new Note(2L, "new")), null);

        store.loadFrom(fileWith(source -> source.save(loaded)));

        assertThat(other.findAll(Folder.class)).containsExactly(loaded);
        assertThat(other.save(new Note(null, "next")).id()).isEqualTo(3);
    }

    private DataSource pool() {
        return ((DelegatingDataSource) server.dataSource()).getTargetDataSource();
    }

    enum Level {
        LOW,
        HIGH
    }

    record ShelfId(UUID value) {}

    record Shelf(ShelfId id, Instant checked, Map<Level, Note> notes) {}

    @Test
    void typedIdsAndEnumKeysComeAlong() {
        Shelf shelf = new Shelf(new ShelfId(new UUID(1, 2)), Instant.MAX, Map.of(Level.LOW, new Note(1L, "x")));
        Path file = fileWith(source -> source.save(shelf));

        store.loadFrom(file);

        assertThat(server.newStore(validating()).findAll(Shelf.class)).containsExactly(shelf);
        assertSameContent(savedFile(), file);
    }

    @Test
    void chosenRowsOfAnOpenTransactionAreWrittenWithTheirLinks() throws IOException {
        Path draft = Files.createFile(folder.resolve("draft.db"));
        store.save(new Folder("other", List.of(new Note(1L, "other")), null));
        Folder pending = new Folder("pending", List.of(new Note(2L, "pending")), null);
        Map<String, Set<Object>> ids = Map.of("Folder", Set.of("pending", "gone", "\0"), "Note", Set.of(2L));

        store.inTransaction(() -> {
            store.save(pending);
            transactions().read(session -> SqliteFiles.fill(draft, PostgresSource.only(session, ids), what -> {}));
        });

        assertThat(modelsIn(draft, validating(), Folder.class)).containsExactly(pending);
        assertThat(columnIn(draft, "select id from Note")).containsExactly(2L);
    }

    @Test
    void aPendingMigrationRunsOnWhatIsLoaded() {
        JdbcMigration shout = connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute("update \"Note\" set text = upper(text)");
            }
        };
        store.save(new Note(1L, "old"));
        ModelStore migrating = server.newStore(StoreSettings.defaults().migration("shout", shout));

        migrating.loadFrom(fileWith(file -> file.save(new Note(1L, "new"))));

        assertThat(migrating.findAll(Note.class)).containsExactly(new Note(1L, "NEW"));
    }

    private Transactions transactions() {
        return ((PostgresModelStore) store).unwrap(Transactions.class);
    }
}
