package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.UnsatisfiedDependencyException;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.support.TransactionTemplate;

@SqliteOnly
class FaultTest extends StoreFixture {

    record Note(long id, String text) {}

    static List<Note> notes(int count, String text) {
        return LongStream.range(0, count)
                .mapToObj(id -> new Note(id, text.repeat(100)))
                .toList();
    }

    @Test
    void aFullDisk() {
        store.saveAll(notes(10, "a"));
        database.execute("pragma max_page_count = 30");

        assertThatThrownBy(() -> store.saveAll(notes(5000, "b")))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContaining("Free some disk space");
        assertThatThrownBy(() -> store.inTransaction(() -> {
                    store.save(new Note(0, "must not be half kept"));
                    store.save(new Note(1, "x".repeat(500_000)));
                }))
                .isInstanceOf(DatabaseFileException.class);
        assertThat(store.findAll(Note.class)).isEqualTo(notes(10, "a"));

        database.execute("pragma max_page_count = 99999");
        assertThat(store.saveAll(notes(5000, "b"))).isEqualTo(store.findAll(Note.class));
    }

    static class InReadOnlyFolder {
        public static void main(String[] arguments) {
            try (Database database = Database.open(Path.of(arguments[0]))) {
                new SqliteModelStore(database).save(new Note(99, "new"));
                System.out.println("written");
            } catch (DatabaseFileException e) {
                System.out.println(e.getAction());
            }
        }
    }

    @Test
    void aReadOnlyFolder() {
        store.saveAll(notes(10, "a"));
        close();
        ProcessBuilder child = ChildJvm.builder("128m", InReadOnlyFolder.class, file());
        if (System.getProperty("user.name").equals("root")) {
            // Permissions bind root only once it gives up this capability.
            child.command().addAll(0, List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"));
        }

        assertThat(folder.toFile().setWritable(false, false)).isTrue();
        String refused = Prerequisites.finish(child);
        assertThat(folder.toFile().setWritable(true)).isTrue();

        assertThat(refused).contains("are writable");
        assertThat(Prerequisites.finish(child)).endsWith("written");
        open();
        assertThat(store.findAll(Note.class)).hasSize(11).containsAll(notes(10, "a"));
    }

    @Test
    void aTruncatedFile() throws IOException {
        store.saveAll(notes(5000, "a"));
        close();
        byte[] whole = Files.readAllBytes(file());
        byte[] half = Arrays.copyOf(whole, whole.length / 2);
        Files.write(file(), half);

        assertThatThrownBy(this::open)
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContainingAll("test.db", "damaged");
        assertThat(file()).hasBinaryContent(half);

        Files.write(file(), whole);
        open();
        assertThat(store.table(Note.class).count()).isEqualTo(5000);
    }

    @Test
    void aDamagedPage() throws IOException {
        store.saveAll(notes(5000, "a"));
        store.saveTo(folder.resolve("backup.db"));
        close();
        try (RandomAccessFile raw = new RandomAccessFile(file().toFile(), "rw")) {
            raw.seek(4096 * 60);
            raw.write(new byte[4096]);
        }
        open();

        assertThatThrownBy(() -> store.findAll(Note.class))
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContaining("damaged");
        assertThat(store.findById(Note.class, 1)).isPresent();

        store.loadFrom(folder.resolve("backup.db"));
        assertThat(store.findAll(Note.class)).isEqualTo(notes(5000, "a"));
    }

    static class FailingRunner {
        @Bean
        CommandLineRunner wipe(Items items) {
            return arguments -> {
                items.deleteAll();
                throw new IllegalStateException("failed start");
            };
        }
    }

    @Test
    void inMemoryNeverOverwritesAfterAFailedLoadOrStart() throws IOException {
        Path saved = folder.resolve("saved.db");
        store.save(new Item("a", 1));
        store.saveTo(saved);
        byte[] good = Files.readAllBytes(saved);
        String[] settings = {"--modelstore.path=" + saved, "--modelstore.in-memory=true"};

        assertThatThrownBy(() ->
                        SpringApplication.run(new Class<?>[] {ShopApplication.class, FailingRunner.class}, settings))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("failed start");
        ShopApplication.runner()
                .withPropertyValues("modelstore.path=" + saved, "modelstore.in-memory=true")
                .withBean(SmartInitializingSingleton.class, () -> () -> Integer.parseInt("failed refresh"))
                .run(context -> assertThat(context).hasFailed());
        assertThat(saved).hasBinaryContent(good);

        byte[] cut = Arrays.copyOf(good, 5000);
        Files.write(saved, cut);
        assertThatThrownBy(() -> SpringApplication.run(ShopApplication.class, settings))
                .isInstanceOf(UnsatisfiedDependencyException.class)
                .hasStackTraceContaining("saved.db is damaged");
        assertThat(saved).hasBinaryContent(cut);
    }

    @Test
    void loadFromGivesExactlyTheSourceDespiteReadersAndLogs() throws Exception {
        store.saveAll(notes(3000, "old"));
        AtomicBoolean done = new AtomicBoolean();
        Set<List<Note>> seen = ConcurrentHashMap.newKeySet();
        CompletableFuture<Void> reader = CompletableFuture.runAsync(() -> {
            while (!done.get()) {
                seen.add(store.findAll(Note.class));
            }
        });
        TransactionTemplate reading = new TransactionTemplate(database.transactionManager());
        reading.setReadOnly(true);

        try (Database source = Database.open(folder.resolve("source.db"))) {
            new SqliteModelStore(source).saveAll(notes(50, "new"));
            assertThat(List.of(folder.resolve("source.db-wal"), folder.resolve("test.db-wal")))
                    .allMatch(log -> log.toFile().length() > 0);
            reading.executeWithoutResult(status -> {
                assertThat(store.table(Note.class).count()).isEqualTo(3000);
                CompletableFuture.runAsync(
                                () -> store.loadFrom(folder.resolve("source.db")), task -> new Thread(task).start())
                        .join();
                assertThat(store.table(Note.class).count()).isEqualTo(3000);
            });
            done.set(true);
            reader.get();
            reopen();
            database.diff(source, difference -> Assertions.fail(difference.toString()));
        }

        assertThat(seen).isSubsetOf(List.of(notes(3000, "old"), notes(50, "new")));
        assertThat(store.findAll(Note.class)).isEqualTo(notes(50, "new"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"with space", "what?mode=memory", "a#b", "100%25", "Größe 日本"})
    void oddPathsWork(String name) {
        Prerequisites.require(
                Charset.forName(System.getProperty("sun.jnu.encoding"))
                        .newEncoder()
                        .canEncode(name),
                "The locale cannot spell this name");
        Path home = folder.resolve(name);
        try (Database odd = Database.open(home.resolve(name + ".db"))) {
            ModelStore there = new SqliteModelStore(odd);
            there.save(new Note(1, name));
            there.saveTo(home.resolve(name + ".copy"));
            catchThrowable(() -> new Snapshots(odd).guard("work", () -> there.save(null)));
            assertThat(there.findAll(Note.class)).hasSize(1);
        }
        store.loadFrom(home.resolve(name + ".copy"));

        assertThat(store.findAll(Note.class)).containsExactly(new Note(1, name));
        assertThat(home.toFile().list()).containsExactlyInAnyOrder(name + ".db", name + ".copy", name + "_snapshot.db");
    }
}
