package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;

/** Damaged files, and those at the limits. */
@SqliteOnly
class ParquetRefusalTest extends StoreFixture {

    private Path duck(String name, String query, String... options) {
        return DuckDb.write(folder.resolve(name), query, options);
    }

    private static Importer from(byte[] bytes) {
        return Importer.from(new ByteArrayInputStream(bytes)).format(FileFormat.PARQUET);
    }

    private void assertRefused(Importer importer, String... words) {
        assertFails(ImportException.class, () -> importer.into(database.table("t")), words);
    }

    @Test
    void aFileThatIsCutOffAnywhereIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(duck("in.parquet", "select 1 as a"));

        for (int length = 0; length < whole.length; length++) {
            assertRefused(from(Arrays.copyOf(whole, length)), "Parquet", "again");
        }
    }

    @Test
    void aFileThatIsOnlyNamedParquetIsRefusedUnlessItsFormatIsSet() throws IOException {
        Path file = Files.writeString(folder.resolve("in.parquet"), "a\n1\n");

        assertRefused(Importer.from(file), "does not start as a Parquet file");
        assertThat(Importer.from(file)
                        .format(FileFormat.CSV)
                        .into(database.table("t"))
                        .rows())
                .isOne();
    }

    @Test
    void brotliAndEncryptionAreNamed() {
        assertRefused(Importer.from(duck("in.parquet", "select 1", "compression brotli")), "BROTLI", "snappy");
        assertRefused(from("PARE\1\2\3\4PARE".getBytes(StandardCharsets.US_ASCII)), "encrypted");
    }

    /** Without checksums, a changed value cannot be noticed. But nothing else than a refusal may come of it. */
    @Test
    void anyChangedByteIsReadOrRefused() throws IOException {
        String query =
                "select i, 'a' || i % 2 as s, [{'d': 1.5, 'm': map {i: date '2024-01-01'}}] as l from range(9) t(i)";
        byte[] whole = Files.readAllBytes(duck("in.parquet", query));
        int refused = 0;

        for (int i = 0; i < whole.length; i++) {
            byte[] damaged = whole.clone();
            damaged[i] ^= (byte) (1 << (i % 8));
            try {
                from(damaged).forEach(row -> {});
            } catch (ImportException e) {
                assertThat(e).hasMessageContaining("Parquet");
                refused++;
            }
        }

        assertThat(refused).isGreaterThan(whole.length / 4);
    }

    @Test
    void aChangedValueOfAnExportIsFoundBeforeAnyRowIsHandedOver() throws IOException {
        Path file = folder.resolve("out.parquet");
        Exporter.to(file).rows(IntStream.range(0, 30_000).mapToObj(i -> Map.of("a", i == 29_000 ? "needle" : "t" + i)));
        byte[] bytes = Files.readAllBytes(file);
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("needle")]++;
        List<Map<String, ?>> handed = new ArrayList<>();

        assertRefused(from(bytes), "checksum");
        assertFails(ImportException.class, () -> from(bytes).forEach(handed::add), "checksum");
        assertThat(handed).isEmpty();
    }

    @Test
    void aMissingLibraryIsNamedAndOtherFormatsDoWithoutIt() throws ClassNotFoundException {
        ToLongFunction<String> roundTrip = XlsxLibrariesTest.without(
                "blue.strategic.", "org.apache.parquet.", "org.apache.hadoop.", "org.xerial.snappy.");

        assertThat(roundTrip.applyAsLong("CSV")).isOne();
        assertFails(
                DataAccessException.class,
                () -> roundTrip.applyAsLong("PARQUET"),
                "blue.strategic.parquet:parquet-floor");
    }

    @Test
    void aRowHasTheLimitsOfOneInJson() {
        assertRefused(Importer.from(duck("a.parquet", "select range(500001) as a")), "column a", "500000 values");
        String oneTextManyTimes = "select [repeat('x', 100000) for i in range(200)] as a";
        assertRefused(Importer.from(duck("b.parquet", oneTextManyTimes)), "16000000 characters");
    }

    @Test
    @Tag("slow")
    void onlyPagesHaveToFitTheHeap() {
        String query = "select i || repeat('x', 1000) as a, i || repeat('y', 1000) as b from range(40000) t(i)";
        Path twoHugePages = duck("huge.parquet", query);

        assertThat(ChildJvm.run("96m", ParquetRefusalTest.class, twoHugePages, folder))
                .contains("half of the heap", "-Xmx", "smaller row groups", "came back: 120", "wide: 12000");
    }

    public static void main(String[] arguments) {
        Path export = Path.of(arguments[1], "blobs.parquet");
        try (Database database = Database.inMemory()) {
            Importer.from(Path.of(arguments[0])).into(database.table("t"));
        } catch (ImportException e) {
            System.out.println(e.getMessage());
        }
        Exporter.to(export).rows(IntStream.range(0, 120).mapToObj(i -> {
            byte[] megabyte = new byte[1 << 20];
            new Random(i).nextBytes(megabyte);
            return Map.of("a", megabyte);
        }));
        System.out.println(
                "came back: " + Importer.from(export).forEach(row -> {}).rows());
        Exporter.to(export).rows(IntStream.range(0, 12_000).mapToObj(ParquetRefusalTest::wideRow));
        System.out.println("wide: " + Importer.from(export).forEach(row -> {}).rows());
    }

    private static Map<String, String> wideRow(int number) {
        return IntStream.range(0, 150).boxed().collect(Collectors.toMap(column -> "c" + column, column -> "" + number));
    }
}
