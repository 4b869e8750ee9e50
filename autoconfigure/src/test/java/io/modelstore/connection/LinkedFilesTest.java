package io.modelstore.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.failsafe.SnapshotSettings;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.shop.ShopApplication;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.FileFormat;
import io.modelstore.transfer.Importer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.dao.CannotAcquireLockException;

/** A path that leads through symbolic links stands for the file at its end, which need not exist yet. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link takes a privilege")
@SqliteOnly
class LinkedFilesTest {

    @TempDir
    Path folder;

    enum Way {
        TO_THE_FILE,
        TO_THE_FOLDER,
        CHAIN,
        RELATIVE,
        RELATIVE_IN_A_LINKED_FOLDER
    }

    private Path real() {
        return folder.resolve("volume/data/real.db");
    }

    /** A path to {@link #real}. It dangles, since neither the file nor its folder exists yet. */
    private Path link(Way way) throws IOException {
        Path link = folder.resolve("link.db");
        return switch (way) {
            case TO_THE_FILE -> Files.createSymbolicLink(link, real());
            case TO_THE_FOLDER ->
                Files.createSymbolicLink(folder.resolve("linked"), real().getParent())
                        .resolve("real.db");
            case CHAIN -> Files.createSymbolicLink(link, Files.createSymbolicLink(folder.resolve("next"), real()));
            case RELATIVE -> Files.createSymbolicLink(link, Path.of("volume/data/real.db"));
            case RELATIVE_IN_A_LINKED_FOLDER -> {
                Path links = Files.createDirectories(folder.resolve("volume/links"));
                yield Files.createSymbolicLink(
                        Files.createSymbolicLink(folder.resolve("linked"), links)
                                .resolve("link.db"),
                        Path.of("../data/real.db"));
            }
        };
    }

    private static Database withRow(Database database, String text) {
        database.execute("create table if not exists note (text)");
        database.execute("insert into note values (?)", text);
        return database;
    }

    private static List<Object> notes(Database database) {
        return database.query("select text from note").stream()
                .map(row -> row.get("text"))
                .toList();
    }

    private List<Object> realNotes() {
        try (Database database = Database.open(real())) {
            return notes(database);
        }
    }

    private static ApplicationContextRunner application(Path file) {
        return ShopApplication.runner().withPropertyValues("modelstore.path=" + file);
    }

    @ParameterizedTest
    @EnumSource
    void openingCreatesTheTargetAndKeepsTheGivenName(Way way) throws IOException {
        Path link = link(way);
        try (Database database = withRow(Database.open(link), "a")) {
            assertThat(database.file()).contains(link);
        }

        assertThat(realNotes()).containsExactly("a");
    }

    @ParameterizedTest
    @EnumSource
    void loadFromSeesTheRowsInTheLog(Way way) throws IOException {
        Path link = link(way);
        withRow(Database.open(real()), "folded in").close();
        try (Database source = withRow(Database.open(real()), "in the log");
                Database copy = Database.inMemory()) {
            new SqliteModelStore(copy).loadFrom(link);

            assertThat(notes(copy)).hasSize(2).isEqualTo(notes(source));
        }
    }

    @ParameterizedTest
    @EnumSource
    void inMemoryKeepsTheRowsThatACrashLeftInTheLog(Way way) throws IOException {
        Path link = link(way);
        Path running = folder.resolve("running.db");
        withRow(Database.open(running), "folded in").close();
        try (Database database = Database.open(running)) {
            withRow(database, "in the log");
            Files.createDirectories(real().getParent());
            Files.copy(running, real());
            Files.copy(Path.of(running + "-wal"), Path.of(real() + "-wal"));
        }

        application(link)
                .withPropertyValues("modelstore.in-memory=true")
                .run(context -> withRow(context.getBean(Database.class), "new"));

        assertThat(realNotes()).containsExactly("folded in", "in the log", "new");
    }

    @ParameterizedTest
    @EnumSource
    void saveToWritesTheTargetAndKeepsTheLink(Way way) throws IOException {
        Path link = link(way);
        try (Database database = withRow(Database.inMemory(), "a")) {
            ModelStore store = new SqliteModelStore(database);
            store.saveTo(link);
            assertThat(realNotes()).containsExactly("a");

            withRow(database, "b");
            store.saveTo(link);
            try (Database open = withRow(Database.open(real()), "c")) {
                assertThatThrownBy(() -> store.saveTo(link)).isInstanceOf(CannotAcquireLockException.class);
                assertThat(notes(open)).containsExactly("a", "b", "c");
            }
        }
        assertThat(link.toRealPath()).isEqualTo(real().toRealPath());
    }

    @ParameterizedTest
    @EnumSource
    void anExportWritesTheTargetAndKeepsTheLink(Way way) throws IOException {
        Path link = link(way);
        try (Database database = withRow(Database.inMemory(), "a")) {
            Exporter.to(link, FileFormat.CSV).rows(database.table("note"));
            Exporter.to(link, FileFormat.CSV).rows(withRow(database, "b").table("note"));
        }

        assertThat(Files.readAllLines(real())).containsExactly("text", "a", "b");
    }

    @ParameterizedTest
    @EnumSource
    void snapshotsGoIntoALinkedFolder(Way way) throws IOException {
        try (Database database = withRow(Database.inMemory(), "a")) {
            Snapshots snapshots =
                    new Snapshots(database, SnapshotSettings.defaults().directory(link(way)));
            fail(snapshots);
            withRow(database, "b");
            snapshots.restore(snapshots.latest().orElseThrow());

            assertThat(notes(database)).containsExactly("a");
            assertThat(real().toFile().list()).hasSize(1);
        }
    }

    @Test
    void snapshotsLieBesideTheLinkAndBearItsName() throws IOException {
        try (Database database = withRow(Database.open(link(Way.CHAIN)), "a")) {
            Snapshots snapshots = new Snapshots(database);
            fail(snapshots);

            Path file = snapshots.latest().orElseThrow().file();
            assertThat(file).hasParentRaw(folder);
            assertThat(file.getFileName().toString()).startsWith("link");
        }
    }

    @Test
    void soDoesTheCopyBeforeAMigration() throws IOException {
        record Before(String id, int value) {}
        record After(String id, String value) {}
        Path link = link(Way.CHAIN);
        try (Database database = Database.open(link)) {
            new SqliteModelStore(database).table("T", Before.class).save(new Before("a", 1));
            assertThat(new SqliteModelStore(database).table("T", After.class).findAll())
                    .containsExactly(new After("a", "1"));
        }

        try (Database copy = Database.open(folder.resolve("link_before-migration.db"))) {
            assertThat(copy.query("select value from T")).containsExactly(Map.of("value", 1L));
        }
    }

    private static void fail(Snapshots snapshots) {
        assertThatIllegalStateException()
                .isThrownBy(() -> snapshots.guard("work", () -> {
                    throw new IllegalStateException();
                }));
    }

    @Test
    void theMeterCountsTheLog() throws IOException {
        Files.createDirectories(real().getParent());
        application(link(Way.CHAIN)).run(context -> {
            withRow(context.getBean(Database.class), "a");
            MeterRegistry meters = new SimpleMeterRegistry();
            context.getBeansOfType(MeterBinder.class).values().forEach(binder -> binder.bindTo(meters));

            assertThat(meters.get("modelstore.file.size").gauge().value())
                    .isEqualTo((double) (Files.size(real()) + Files.size(Path.of(real() + "-wal"))));
        });
    }

    @Test
    @Tag("slow")
    void theLogStaysBounded() throws IOException {
        Files.createDirectories(real().getParent());
        // With no checkpoints of SQLite's own, as under steady reads.
        ConnectionSettings settings =
                ConnectionSettings.defaults().synchronous(Synchronous.NORMAL).pragma("wal_autocheckpoint", "0");
        try (Database database = withRow(Database.open(link(Way.RELATIVE), settings), "a")) {
            for (int i = 0; i < 56; i++) {
                database.execute("insert into note values (zeroblob(1 << 20))");
            }

            assertThat(Files.size(Path.of(real() + "-wal"))).isLessThan(42L << 20);
        }
    }

    @Test
    void aLinkThatIsTurnedElsewhereDoesNotSplitAnOpenDatabase() throws IOException {
        Path other = folder.resolve("other.db");
        withRow(Database.open(other), "other").close();
        withRow(Database.open(real()), "a").close();
        Path link = link(Way.TO_THE_FILE);
        try (Database database = Database.open(link);
                Database attaching = Database.open(folder.resolve("attaching.db"))) {
            attaching.attach("linked", link);
            Files.delete(link);
            Files.createSymbolicLink(link, other);

            assertThat(notes(database)).containsExactly("a");
            assertThat(notes(attaching)).containsExactly("a");
            new SqliteModelStore(database).loadFrom(link);
        }
        assertThat(realNotes()).containsExactly("other");
    }

    @Test
    void aCircleOfLinksIsRefused() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("a"), Path.of("b"));
        Files.createSymbolicLink(folder.resolve("b"), Path.of("a"));
        try (Database database = Database.inMemory()) {
            assertThatThrownBy(() -> new SqliteModelStore(database).saveTo(link))
                    .isInstanceOf(DatabaseFileException.class)
                    .hasMessageContaining("circle");
        }
        assertThat(link).isSymbolicLink();
    }

    @ParameterizedTest
    @ValueSource(strings = {"wal", "delete"})
    @Tag("slow")
    void nothingDropsTheLocksOnAnOpenFile(String journalMode) throws IOException {
        Path link = link(Way.CHAIN);
        ConnectionSettings settings = ConnectionSettings.defaults().pragma("journal_mode", journalMode);
        withRow(Database.open(real(), settings), "a").close();
        try (Database database = Database.open(real(), settings);
                Database other = Database.inMemory()) {
            database.inTransaction(() -> {
                withRow(database, "b");
                new SqliteModelStore(other).loadFrom(link);
                assertThat(ChildJvm.run("32m", LockTaker.class, real())).contains("SQLITE_BUSY");

                assertThatThrownBy(() -> Importer.from(link).into(other.table("raw")))
                        .isInstanceOf(DatabaseFileException.class)
                        .hasMessageContaining("open database");
                assertThatThrownBy(() -> Exporter.to(link, FileFormat.CSV).rows(other.table("note")))
                        .isInstanceOf(DatabaseFileException.class)
                        .hasMessageContaining("open database");
                assertThat(ChildJvm.run("32m", LockTaker.class, real())).contains("SQLITE_BUSY");
            });
        }
        assertThat(realNotes()).containsExactly("a", "b");
    }

    /** Another process, which can take the file for itself only if ours holds no lock on it. */
    static final class LockTaker {
        public static void main(String[] arguments) {
            try (Connection connection =
                            DriverManager.getConnection("jdbc:sqlite:" + arguments[0] + "?busy_timeout=0");
                    Statement statement = connection.createStatement()) {
                statement.executeUpdate("pragma locking_mode = exclusive; begin exclusive; rollback");
            } catch (SQLException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
