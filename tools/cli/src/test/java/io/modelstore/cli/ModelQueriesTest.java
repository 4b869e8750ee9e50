package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The decimals and times of models compare and compute by value. */
class ModelQueriesTest {

    record Item(long id, BigDecimal price, OffsetDateTime at) {}

    record Task(long id, Duration took) {}

    private Shell shell;

    @BeforeEach
    void fill(@TempDir Path folder) {
        shell = new Shell(folder);
        try (Database database = Database.open(folder.resolve("a.db"))) {
            new SqliteModelStore(database)
                    .saveAll(List.of(
                            new Item(1, new BigDecimal("10.10"), OffsetDateTime.parse("2024-03-01T12:00+02:00")),
                            new Item(2, new BigDecimal("9.20"), OffsetDateTime.parse("2024-03-01T11:00Z"))));
        }
    }

    @Test
    void rows() {
        String ids = "rows @a.db Item -c id --csv --no-headers ";

        assertThat(shell.run(ids + "--order price")).isEqualTo("2\n1");
        assertThat(shell.run(ids + "--where `price > :least` -p least 9.5")).isEqualTo("1");
        assertThat(shell.run(ids + "--where `at = :at` -p at 2024-03-01T11:00+01:00"))
                .isEqualTo("1");
    }

    @Test
    void whatIsComputedPrintsAsANumber() {
        String query = "@a.db `select sum(price), min(price) as least from Item;`";

        assertThat(shell.run(query)).isEqualTo("[{\"sum(price)\": 19.30, \"least\": \"9.20\"}]");
        assertThat(shell.run(query + " --csv")).isEqualTo("sum(price),least\n19.30,9.20");
        assertThat(shell.run(query + " --table")).contains("19.30");
    }

    @Test
    void durationsAreShortInATableAndAsStoredInData() {
        String stored = "0000000000000005400.000000000";
        assertThat(shell.run("@a.db `select '" + stored + "' as t` --table")).doesNotContain("1h");
        try (Database database = Database.open(shell.folder().resolve("a.db"))) {
            new SqliteModelStore(database)
                    .saveAll(List.of(
                            new Task(1, Duration.ofMinutes(90)),
                            new Task(2, Duration.parse("-P2DT0.25S")),
                            new Task(3, Duration.ZERO),
                            new Task(4, Duration.ofMinutes(90))));
        }

        assertThat(shell.run("rows @a.db Task -c took --fmt plain --no-headers")
                        .lines()
                        .map(String::strip))
                .containsExactly("1h 30m", "-2d 0.25s", "0s", "1h 30m");
        assertThat(shell.run("@a.db `select max(took) from Task` -t")).endsWith("1h 30m");
        assertThat(shell.run("analyze-tables @a.db Task")).contains("2: 1h 30m");
        assertThat(shell.run("rows @a.db Task -t --exact")).contains(stored);
        assertThat(shell.run("rows @a.db Task")).contains(stored);
    }

    @Test
    void arithmeticOnATimeRunsAsWritten() {
        assertThat(shell.run("@a.db `select at + 0 from Item limit 1` --raw")).isEqualTo("2024");
    }
}
