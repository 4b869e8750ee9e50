package io.modelstore.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DuplicateKeyException;

/** A new table is filled while a large file is still being surveyed. What its last rows show must count all the same. */
class LateSurprisesTest {

    private static final int PLAIN_ROWS = 9000;

    @TempDir
    Path folder;

    private Database database;

    @BeforeEach
    void open() {
        database = Database.open(folder.resolve("rows.db"));
    }

    @AfterEach
    void close() {
        database.close();
    }

    private Path fileEndingIn(String lastRows, Charset charset) throws IOException {
        StringBuilder text = new StringBuilder("id,name,size,note\n");
        for (int id = 1; id <= PLAIN_ROWS; id++) {
            text.append(id).append(",plant ").append(id).append(",1.1,\n");
        }
        return Files.writeString(folder.resolve("rows.csv"), text + lastRows, charset);
    }

    private List<Map<String, Object>> rowsOf(String table) {
        return database.query("select * from " + table + " order by rowid");
    }

    static Stream<Arguments> surprises() {
        return Stream.of(
                arguments("9001,fern,2.5,", "name", "fern"),
                arguments("007,fern,2.5,", "id", "007"),
                arguments("9001.5,fern,2.5,", "id", 9001.5),
                arguments("9001,fern,n/a,", "size", "n/a"),
                arguments("9001,fern,1.10,", "size", "1.10"),
                arguments("9001,fern,\"1,234.5\",", "size", 1234.5),
                arguments("9001,fern,0.12345678901234567890123,", "size", "0.12345678901234567890123"),
                arguments("9001,fern,2.5,12", "note", 12L),
                arguments("9001,fern,2.5,,beyond", "untitled_5", "beyond"),
                arguments("9001,\"a \\\"fern\\\", green\",2.5,", "name", "a \"fern\", green"),
                arguments(",Total,9900.0,", "name", "Total"),
                arguments("9001,Möhre,2.5,", "name", "Möhre"));
    }

    @ParameterizedTest
    @MethodSource("surprises")
    void theResultIsThatOfReadingTheFileThroughFirst(String lastRow, String column, Object value) throws IOException {
        Path file = fileEndingIn(lastRow + "\n", ISO_8859_1);
        List<Long> progress = new ArrayList<>();

        ImportReport report = Importer.from(file)
                .progress((rows, fraction) -> progress.add(rows))
                .into(database.table("fast"));
        // A limit has the rows surveyed first.
        ImportReport thorough = Importer.from(file).limit(2 * PLAIN_ROWS).into(database.table("thorough"));

        assertThat(rowsOf("fast").get(PLAIN_ROWS)).containsEntry(column, value);
        assertThat(rowsOf("fast")).isEqualTo(rowsOf("thorough"));
        assertThat(database.table("fast").columns())
                .isEqualTo(database.table("thorough").columns());
        assertThat(report).isEqualTo(thorough);
        assertThat(progress).isSorted().doesNotHaveDuplicates().endsWith(PLAIN_ROWS + 1L);
    }

    @Test
    void aFileThatGoesOnAsItBeginsIsWrittenBeforeItsEndIsRead() throws IOException {
        Path file = fileEndingIn("9001,\"never closed,2.5,\n", UTF_8);
        List<String> statements = new ArrayList<>();
        database.trace(statements::add);

        assertThatThrownBy(() -> Importer.from(file).into(database.table("plants")))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining("Line 9002");

        assertThat(statements).anyMatch(sql -> sql.startsWith("INSERT INTO \"plants\""));
        assertThat(database.table("plants").exists()).isFalse();
    }

    @Test
    void aCodeThatOnlyLooksLikeAnEarlierKeyIsNoDuplicate() throws IOException {
        Table plants = database.table("plants").with(new WriteOptions().primaryKey("id"));

        Importer.from(fileEndingIn("007,fern,2.5,\n", UTF_8)).into(plants);

        assertThat(plants.count()).isEqualTo(PLAIN_ROWS + 1);
    }

    @Test
    void aTrueDuplicateIsNamedByItsLine() throws IOException {
        Table plants = database.table("plants").with(new WriteOptions().primaryKey("id"));
        Path file = fileEndingIn("7,fern,2.5,\n", UTF_8);

        assertThatThrownBy(() -> Importer.from(file).into(plants))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContaining("Line 9002");

        assertThat(plants.exists()).isFalse();
    }

    @Test
    void aConversionNeverSeesAValueInAGuessedType() throws IOException {
        Set<Class<?>> seen = new HashSet<>();
        Table plants = database.table("plants").with(new WriteOptions().convert("id", id -> {
                    seen.add(id.getClass());
                    return id;
                }));

        Importer.from(fileEndingIn("007,fern,2.5,\n", UTF_8)).into(plants);

        assertThat(seen).containsExactly(String.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"9001", "007"})
    void theCallersTransactionKeepsItsOtherWork(String lastId) throws IOException {
        Path file = fileEndingIn(lastId + ",fern,2.5,\n", UTF_8);

        database.inTransaction(() -> {
            database.table("log").insert(Map.of("step", "before"));
            Importer.from(file).into(database.table("plants"));
        });

        assertThat(database.table("log").count()).isEqualTo(1);
        assertThat(database.table("plants").count()).isEqualTo(PLAIN_ROWS + 1);
    }
}
