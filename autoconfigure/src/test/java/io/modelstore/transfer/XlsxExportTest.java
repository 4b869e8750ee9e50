package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

@SqliteOnly
class XlsxExportTest extends StoreFixture {

    record Maker(String id, String name) {}

    record Rich(
            UUID id,
            ZonedDateTime at,
            Instant seen,
            Duration took,
            byte[] bytes,
            char mark,
            boolean sold,
            Maker maker,
            Map<String, BigDecimal> prices,
            Optional<Integer> rank,
            Ref<Maker> owner) {}

    record Figures(long id, double real, float single, BigDecimal exact, BigInteger huge) {}

    record Times(long id, LocalDate day, LocalDateTime at, LocalTime time) {}

    record Note(long id, String text) {}

    record Anything(long id, Object value) {}

    record Word(String id) {}

    sealed interface Pet {}

    record Dog(long id, int tricks) implements Pet {}

    record Cat(long id, String mood) implements Pet {}

    private Path workbook() {
        return folder.resolve("out.xlsx");
    }

    private <T> void assertComeBack(Class<T> type, List<? extends T> models) {
        store.table(type).saveAll(models);
        List<T> saved = store.findAll(type);
        assertThat(Exporter.to(workbook()).models(store.table(type))).isEqualTo(models.size());
        store.table(type).deleteAll();

        Importer.from(workbook()).into(store.table(type));

        assertThat(store.findAll(type))
                .usingRecursiveComparison()
                .withStrictTypeChecking()
                .isEqualTo(saved);
    }

    /** The cells of a column below the header, as another reader sees them. */
    private List<Cell> cells(int column) throws IOException {
        try (ReadableWorkbook reader = new ReadableWorkbook(workbook().toFile())) {
            return reader.getFirstSheet().read().stream()
                    .skip(1)
                    .map(row -> row.getCell(column))
                    .toList();
        }
    }

    private void export(Object... values) {
        Exporter.to(workbook()).rows(Stream.of(values).map(value -> Map.of("v", value)));
    }

    @Test
    void modelsComeBackEqual() {
        Maker maker = new Maker("007", "=Ann");
        ZonedDateTime at = ZonedDateTime.parse("2024-03-25T10:00:00.123456789+01:00[Europe/Paris]");
        Map<String, BigDecimal> prices = Map.of("a", new BigDecimal("1.10"));
        Ref<Maker> owner = Ref.to(Maker.class, "007");
        assertComeBack(
                Rich.class,
                List.of(
                        new Rich(
                                new UUID(0, 1),
                                at,
                                at.toInstant(),
                                Duration.ofNanos(1),
                                new byte[] {-5, 0},
                                ' ',
                                true,
                                maker,
                                prices,
                                Optional.of(0),
                                owner),
                        new Rich(
                                new UUID(0, 2),
                                null,
                                null,
                                null,
                                new byte[0],
                                '7',
                                false,
                                null,
                                Map.of(),
                                Optional.empty(),
                                null)));
        assertComeBack(Pet.class, List.of(new Dog(1, 3), new Cat(2, null)));
    }

    @Test
    void numbersComeBackWithEveryDigit() {
        List<String> decimals = List.of(
                "1.50",
                "0",
                "0.00",
                "1E+3",
                "1E-7",
                "1.0E-7",
                "0E-9",
                "-1.234",
                "0.1234567890123456789",
                "123456789012345",
                "1234567890123456.789",
                "1E+999");
        double[] reals = {0.1 + 0.2, 3, 1e300, Double.MIN_VALUE, Double.MAX_VALUE, Double.NEGATIVE_INFINITY, 2e-3, 1e15
        };
        List<Figures> figures = new ArrayList<>();
        for (int i = 0; i < decimals.size(); i++) {
            figures.add(new Figures(
                    Long.MAX_VALUE - i,
                    reals[i % reals.length],
                    i / 7f,
                    new BigDecimal(decimals.get(i)),
                    BigInteger.TEN.pow(3 * i)));
        }
        assertComeBack(Figures.class, figures);
    }

    @Test
    void timesAreDatesWhereASheetCanHoldThem() throws IOException {
        List<LocalDateTime> times = Stream.of(
                        "2024-03-25T00:00", "9999-12-31T23:59:59.999", "2024-03-25T10:00:00.000001", "1899-12-31T10:00")
                .map(LocalDateTime::parse)
                .toList();
        assertComeBack(
                Times.class,
                IntStream.range(0, times.size())
                        .mapToObj(i -> new Times(
                                i + 1,
                                times.get(i).toLocalDate(),
                                times.get(i),
                                times.get(i).toLocalTime()))
                        .toList());

        assertThat(cells(2))
                .extracting(Cell::getType)
                .containsExactly(CellType.NUMBER, CellType.NUMBER, CellType.STRING, CellType.STRING);
        assertThat(cells(1).get(0).asDate()).isEqualTo(times.get(0));
    }

    @Test
    void anyTextComesBack() {
        List<String> texts = Arrays.asList(
                null,
                "",
                " a ",
                "a\r\nb\t",
                "\0\7\uFFFF",
                "_x0041_",
                "_x0041\7",
                "<&>😀",
                "007",
                "[1]",
                "#N/A",
                "\7".repeat(32_767));
        assertComeBack(
                Note.class,
                IntStream.range(0, texts.size())
                        .mapToObj(i -> new Note(i + 1, texts.get(i)))
                        .toList());
    }

    @Test
    void aModelThatShowsNothingComesBack() {
        assertComeBack(Word.class, List.of(new Word(" "), new Word("a")));
    }

    @Test
    void aPropertyOfAnyTypeKeepsItsKind() {
        List<Object> values =
                List.of("[1]", List.of(1), "1", 1, 3.0, 0.1 + 0.2, Long.MAX_VALUE, true, "true", "", Map.of("a", "b"));
        assertComeBack(
                Anything.class,
                IntStream.range(0, values.size())
                        .mapToObj(i -> new Anything(i + 1, values.get(i)))
                        .toList());
    }

    @Test
    void textIsNeverAFormula() throws IOException {
        export("=1+1", "+1", "-x", "@SUM(A1)");

        assertThat(cells(0)).extracting(Cell::getType).containsOnly(CellType.STRING);
        assertThat(cells(0)).extracting(Cell::getText).containsExactly("=1+1", "+1", "-x", "@SUM(A1)");
    }

    @Test
    void numbersThatExcelWouldRoundAreText() throws IOException {
        export(
                999_999_999_999_999L,
                1_000_000_000_000_001L,
                new BigDecimal("0.1234567890123456"),
                Double.POSITIVE_INFINITY);

        assertThat(cells(0))
                .extracting(Cell::getValue)
                .containsExactly(
                        new BigDecimal("999999999999999"), "1000000000000001", "0.1234567890123456", "Infinity");
    }

    @Test
    void aTableComesBackThroughAStream() {
        database.execute("create table a (id integer, real real, text text)");
        database.execute("""
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 9000)
                insert into a select i, i / 7.0, nullif(printf('%05d', i % 50), '00000') from n""");
        ByteArrayOutputStream out = new ByteArrayOutputStream() {
            @Override
            public void close() {
                throw new AssertionError("The stream is the caller's.");
            }
        };

        Exporter.to(out, FileFormat.XLSX).rows(database.table("a"));
        Importer.from(new ByteArrayInputStream(out.toByteArray())).into(database.table("b"));

        assertThat(database.table("b").rows().stream().toList())
                .isEqualTo(database.table("a").rows().stream().toList());
    }

    @Test
    void textThatIsTooLongIsRefused() throws IOException {
        Files.writeString(workbook(), "before");

        assertFails(
                InvalidDataAccessApiUsageException.class, () -> export("x", "x".repeat(32_768)), "A3", "'v'", "32,767");
        assertThat(workbook()).hasContent("before");
    }

    @Test
    @Tag("slow")
    void moreRowsThanASheetHasAreRefused() {
        Stream<Map<String, Boolean>> rows =
                Stream.generate(() -> Map.of("v", true)).limit(1_048_576);

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> Exporter.to(workbook()).rows(rows),
                "1,048,576 rows");
        assertThat(workbook()).doesNotExist();
    }
}
