package io.modelstore.transfer;

import static io.modelstore.transfer.CsvImportTest.text;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;

/** Files with enough rows to be read on a second thread. */
@SqliteOnly
class LargeImportTest extends StoreFixture {

    private static final int ROWS = 10_000;
    private static final String FILE = IntStream.rangeClosed(1, ROWS)
            .mapToObj(id -> id + ",name " + id + "," + id + ".5\n")
            .collect(joining("", "id,name,size\n", ""));

    private Table table() {
        return database.table("t");
    }

    @Test
    void rowsArriveInOrderAndAsTheyDoOneByOne() {
        List<Map<String, ?>> expected = new ArrayList<>();
        text(FILE).forEach(expected::add);

        assertThat(text(FILE).into(table()).rows()).isEqualTo(ROWS);

        assertThat(expected).hasSize(ROWS).isEqualTo(table().rows().stream().toList());
    }

    @Test
    void numbersAreThoseThatJavaReads() {
        Random random = new Random(1);
        StringBuilder file = new StringBuilder("whole,real\n");
        List<Map<String, Object>> expected = new ArrayList<>();
        for (int i = 0; i < ROWS; i++) {
            long whole = random.nextLong() >> random.nextInt(64);
            String real = BigDecimal.valueOf(whole % 1_000_000_000_000_000L, random.nextInt(15))
                    .toPlainString();
            file.append(whole).append(',').append(real).append('\n');
            expected.add(Map.of("whole", whole, "real", Double.valueOf(real)));
        }

        text(file.toString()).decimalMark('.').into(table());

        assertThat(table().rows().stream().toList()).isEqualTo(expected);
    }

    @Test
    void progressComesInOrderOnTheCallersThread() {
        List<Thread> threads = new ArrayList<>();
        List<Long> counts = new ArrayList<>();

        text(FILE)
                .progress((rows, fraction) -> {
                    threads.add(Thread.currentThread());
                    counts.add(rows);
                })
                .into(table());

        assertThat(threads).containsOnly(Thread.currentThread());
        assertThat(counts).hasSizeGreaterThan(2).isSorted().endsWith((long) ROWS);
    }

    @Test
    void aListenerCanStopTheImport() {
        Importer importer = text(FILE).progress((rows, fraction) -> {
            throw new IllegalStateException("enough");
        });

        assertThatThrownBy(() -> importer.into(table()))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("enough");
        assertThat(table().exists()).isFalse();
    }

    @Test
    void anInterruptStopsTheImport() {
        Importer importer = text(FILE + FILE.substring(FILE.indexOf('\n') + 1).repeat(5))
                .progress((rows, fraction) -> Thread.currentThread().interrupt());

        try {
            assertThatThrownBy(() -> importer.into(table())).isInstanceOf(ImportException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(table().exists()).isFalse();
    }

    @Test
    void aLateBadCellNamesItsLineAndLeavesNothing() {
        database.execute("CREATE TABLE t (id INTEGER, name TEXT, size REAL)");
        String file = FILE.replace("\n9000,", "\n123456789012345678901234567890,");

        assertThatThrownBy(() -> text(file).into(table()))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining("9001");
        assertThat(table().count()).isZero();
    }

    @Test
    void aRepeatedKeyIsReportedBeforeABadCellBelowIt() {
        database.execute("CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, size REAL)");
        String file = FILE.replace("\n5000,", "\n1,").replace("\n6500,", "\n123456789012345678901234567890,");

        assertThatThrownBy(() -> text(file).into(table()))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageStartingWith("Line 5001:");
        assertThat(table().count()).isZero();
    }

    @Test
    void writeOptionsApply() {
        text(FILE).into(table().with(new WriteOptions().extract("name", "names")));
        text(FILE).into(database.table("hashed").with(new WriteOptions().hashId("hash")));

        assertThat(table().rows().stream().toList().get(ROWS - 1)).containsEntry("name", (long) ROWS);
        assertThat(database.table("hashed").rows().stream().toList().get(ROWS - 1))
                .containsKey("hash");
    }
}
