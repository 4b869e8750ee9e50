package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.internal.io.RepeatedKeys;
import io.modelstore.store.SqliteModelStore;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** An import drops no row and no option without a word. */
class ImportKeysTest {

    private static final String REPEATS = "tag,size\n1,small\n2,large\n2,medium\n";

    record Pot(Long id, String size) {}

    private final Database database = Database.inMemory();

    @AfterEach
    void close() {
        database.close();
    }

    private static Importer from(String text) {
        return Importer.from(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    private Table pots(String columns, WriteOptions options) {
        database.executeScript("create table pots (" + columns + "); insert into pots values (1, 'old')");
        return database.table("pots").with(options);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " \n\n", "\uFEFF", "Service unavailable\n", "[error] no such file"})
    void aFileWithoutRowsTruncatesNothing(String text) {
        Table pots = pots("tag, size", new WriteOptions().truncate().alter());

        assertThatThrownBy(() -> from(text).into(pots))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("not truncated");
        assertThat(pots.count()).isOne();
        assertThat(pots.columns()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Tag,size\n", "[]", " [\n]\n"})
    void aFileThatSaysItHasNoRowsEmptiesTheTable(String text) {
        Table pots = pots("tag, size", new WriteOptions().truncate());

        assertThat(from(text).into(pots).notices()).singleElement().asString().contains("now empty");
        assertThat(pots.count()).isZero();
    }

    @Test
    void aKeyThatTheTableLacksIsReported() {
        Table pots = pots("tag, size", new WriteOptions().primaryKey("tag"));

        assertThat(from(REPEATS).into(pots).notices())
                .singleElement()
                .asString()
                .contains("'tag' is not its key");
        assertThatThrownBy(() -> from(REPEATS)
                        .into(pots.with(new WriteOptions().primaryKey("tag").replace())))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("no row would be replaced");
        assertThatThrownBy(() -> from(REPEATS).into(pots.with(new WriteOptions().primaryKey("tga"))))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class);
        assertThat(pots.count()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tag integer primary key, size", "tag text unique, size"})
    void onlyRepeatsWithinTheFileAreReported(String columns) {
        Table pots = pots(columns, new WriteOptions().primaryKey("TAG").replace());

        assertThat(from("tag,size\n1,new\n5,new\n").into(pots).notices()).isEmpty();
        assertThat(from(REPEATS).into(pots).notices())
                .containsExactly("1 row repeats the key 'tag' of an earlier row, so only the last one was kept.");
        assertThat(from(REPEATS).into(pots.with(new WriteOptions().ignore())).notices())
                .singleElement()
                .asString()
                .contains("1 row repeats", "skipped");
        assertThat(from(REPEATS).upsertInto(pots).notices())
                .singleElement()
                .asString()
                .contains("overwrote");
    }

    @Test
    void keysRepeatAsTheTableComparesThem() {
        Table pots = pots("tag integer, size collate nocase, unique (tag, size)", new WriteOptions().replace());
        String rows = """
                {"tag": 1, "size": "1a"} {"tag": 11, "size": "a"} {"size": "A", "tag": "11"} {"tag": 11.0, "size": "a"}
                {"tag": 2, "size": null} {"tag": 2, "size": null}
                """;

        assertThat(from(rows).into(pots).notices())
                .singleElement()
                .asString()
                .startsWith("2 rows repeat the key 'tag' with 'size'");
        assertThat(pots.count()).isEqualTo(5);
    }

    @Test
    void modelsWithOneIdAreReported() {
        SqliteModelStore store = new SqliteModelStore(database);

        assertThat(from("id,size\n7,a\n7,b\n,c\n,d\n")
                        .into(store.table(Pot.class))
                        .notices())
                .containsExactly("1 row repeats the id of an earlier row, so only the last one was kept.");
    }

    @Test
    void repeatsAreCountedBeyondWhatMemoryHolds() {
        try (RepeatedKeys keys = new RepeatedKeys()) {
            for (long i = 0; i < 1_200_000; i++) {
                keys.add(List.of(i % 1_100_000));
            }
            assertThat(keys.count()).isEqualTo(100_000);
        }
    }

    @Test
    void aNegativeLimitIsRefused() {
        assertThatThrownBy(() -> from(REPEATS).limit(-1)).isInstanceOf(InvalidDataAccessApiUsageException.class);
    }
}
