package io.modelstore.transfer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DuplicateKeyException;
import tools.jackson.databind.json.JsonMapper;

@SqliteOnly
class CsvImportTest extends StoreFixture {

    private static final String CLEAN = "id,name,price\n1,Zoë,1234.5\n2,\"a, b\",0.25\n";

    static Importer text(String content) {
        return Importer.from(new ByteArrayInputStream(content.getBytes(StandardCharsets.UTF_8)));
    }

    private Table table() {
        return database.table("t");
    }

    private List<List<Object>> rows() {
        return table().rows().stream()
                .<List<Object>>map(row -> new ArrayList<>(row.values()))
                .toList();
    }

    private List<String> names() {
        return table().columns().stream().map(ColumnInfo::name).toList();
    }

    static Stream<byte[]> spellings() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(CLEAN.getBytes(StandardCharsets.UTF_8));
        }
        Stream<byte[]> encodings = Stream.of("UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252")
                .map(name -> CLEAN.getBytes(Charset.forName(name)));
        Stream<byte[]> layouts = Stream.of(
                        CLEAN,
                        "\uFEFF" + CLEAN,
                        CLEAN.strip(),
                        CLEAN.replace("\n", "\r\n"),
                        CLEAN.replace("\n", "\r"),
                        CLEAN.replace("\n", "\n\n,,\n"),
                        CLEAN.replace("\n", ",,\n"),
                        "\n\n" + CLEAN,
                        "Prices\n" + CLEAN,
                        "Prices,,\n,,\n" + CLEAN,
                        "Prices, March 2024\n\n" + CLEAN,
                        "sep=,\n" + CLEAN,
                        "id, name, price\n1, Zoë, 1234.5\n2, \"a, b\", 0.25\n",
                        "id;name;price\n1;Zoë;1.234,5\n2;a, b;0,25\n",
                        "sep=;\r\nPrices\r\nid;name;price\r\n1;Zoë;1 234,5\r\n2;a, b;0,25\r\n",
                        "id\tname\tprice\n1\tZoë\t1,234.50\n2\ta, b\t0.25\n",
                        "id|name|price\n1|Zoë|1'234.5\n2|a, b|.25\n",
                        " id , name ,price\n 1 ,Zoë, 1234.5\n2, \"a, b\",0.25\n",
                        "\"id\",\"name\",\"price\"\n\"1\",\"Zoë\",\"1234,5\"\n\"2\",\"a, b\",\"0,25\"\n")
                .map(content -> content.getBytes(StandardCharsets.UTF_8));
        return Stream.of(encodings, layouts, Stream.of(zipped.toByteArray())).flatMap(each -> each);
    }

    @ParameterizedTest
    @MethodSource("spellings")
    void aFileAsPeopleSaveItGivesTheRowsOfACleanOne(byte[] content) {
        Importer.from(new ByteArrayInputStream(content)).into(table());

        assertThat(names()).containsExactly("id", "name", "price");
        assertThat(rows()).containsExactly(List.of(1L, "Zoë", 1234.5), List.of(2L, "a, b", 0.25));
    }

    @Test
    void whatWasAssumedIsReported() {
        ImportReport report = Importer.from(
                        new ByteArrayInputStream(("Prices\n" + CLEAN).getBytes(StandardCharsets.ISO_8859_1)))
                .into(table());

        assertThat(report.rows()).isEqualTo(2);
        assertThat(report.notices())
                .hasSize(2)
                .anyMatch(each -> each.contains("Windows-1252"))
                .anyMatch(each -> each.contains("title"));
        assertThat(text(CLEAN).into(table()).notices()).isEmpty();
        assertThat(text(CLEAN + "n/a,,1\n").into(database.table("total")).notices())
                .singleElement()
                .asString()
                .contains("'id'", "line 4");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "00601",
                "1234567890123456789012345",
                "0.1234567890123456789",
                "+4930123",
                "2310009E13",
                "1e+999",
                "1,234",
                "03/04/2024",
                "192.168.100.200",
                "555 123 456",
                "NaN",
                "0x1F",
                "１２"
            })
    void whatANumberWouldNotKeepStaysText(String cell) {
        text("a,b\n7,x\n\"" + cell + "\",y\n").into(table());

        assertThat(rows()).containsExactly(List.of("7", "x"), List.of(cell, "y"));
    }

    @Test
    void typesFollowTheWholeFileAndABlankNumberIsNull() {
        text("n,r,t,big\n" + "1,1,1,9007199254740993\n".repeat(5000) + ",1.5,x,0.5\n")
                .into(table());

        assertThat(table().columns()).extracting(ColumnInfo::type).containsExactly("INTEGER", "REAL", "TEXT", "TEXT");
        assertThat(rows().get(5000)).containsExactly(null, 1.5, "x", "0.5");
    }

    @Test
    void anAmbiguousNumberIsReportedAndTheOptionSettlesIt() {
        String content = "a;b\n1,234;x\n";

        assertThat(text(content).into(database.table("plain")).notices())
                .singleElement()
                .asString()
                .contains("'a'", "decimal mark");
        text(content).decimalMark(',').into(table());
        text(content).decimalMark('.').into(table());

        assertThat(rows()).containsExactly(List.of(1.234, "x"), List.of(1234.0, "x"));
        assertThatThrownBy(() -> text(content).into(table()))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("Line 2, column a", "decimal mark");
    }

    @Test
    void anExistingTableKeepsItsTypesAndItsSpelling() {
        database.execute("create table t (unit_price text, n integer)");

        text("Unit Price,N\n1.50,\n2.00,7\n").into(table());

        assertThat(rows()).containsExactly(Arrays.asList("1.50", null), List.of("2.00", 7L));
        assertThatThrownBy(() -> text("n\n1\n1234567890123456789012345\n").into(table()))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("Line 3, column n", "TEXT");
        assertThat(table().count()).isEqualTo(2);
    }

    @Test
    void repeatedNamesAndWideRowsLoseNoCell() {
        text("a,A,,b\nu,v,w,x\ny\np,q,r,s,extra\n").into(table());

        assertThat(names()).containsExactly("a", "A_2", "untitled_3", "b", "untitled_5");
        assertThat(rows())
                .containsExactly(
                        Arrays.asList("u", "v", "w", "x", null),
                        Arrays.asList("y", null, null, null, null),
                        List.of("p", "q", "r", "s", "extra"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "a,b/1,2/3,\"open/4,5/~3~2~never closed",
                "Title//a,b/1,2/3,4/5,6/7,8/\"x\"y,2/~8~2~follows a closing quote"
            })
    void aBrokenQuoteGivesItsPlaceAndWritesNothing(String content, long line, String column, String cause) {
        assertThatThrownBy(() -> text(content.replace('/', '\n')).into(table()))
                .isInstanceOfSatisfying(ImportException.class, e -> {
                    assertThat(e.getLine()).isEqualTo(line);
                    assertThat(e).hasMessageContaining(cause).hasMessageContaining("column");
                });
        assertThat(table().exists()).isFalse();
    }

    @Test
    void aBrokenRuleGivesItsLineAndUndoesEverything() {
        String rows = IntStream.range(0, 500)
                .mapToObj(i -> (i == 300 ? 7 : i) + ",x\n")
                .collect(joining());

        assertThatThrownBy(() -> text("id,v\n" + rows).into(table().with(new WriteOptions().primaryKey("id"))))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageStartingWith("Line 302:");
        assertThat(table().exists()).isFalse();
    }

    @Test
    void mixedEncodingsAndOtherKindsOfFileAreRefused() {
        byte[] mixed = "a,b\né,x\n?,y\n".getBytes(StandardCharsets.UTF_8);
        mixed[9] = (byte) 0xe9;

        assertThatThrownBy(() -> Importer.from(new ByteArrayInputStream(mixed)).into(table()))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("Line 3, column 1", "encoding");
        assertThatThrownBy(() -> text("PK\3\4xl/").into(table()))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining("zip");
        assertThatThrownBy(() -> Importer.from(folder.resolve("none.csv")).into(table()))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining("none.csv");
    }

    @Test
    void aHeaderAloneMakesAnEmptyTableAndProgressEndsAtOne() {
        text("a,b\n").into(table());
        List<Double> fractions = new ArrayList<>();

        text("a,b\n" + "some,text\n".repeat(50_000))
                .progress((rows, fraction) -> fractions.add(fraction))
                .into(table());

        assertThat(names()).containsExactly("a", "b");
        assertThat(fractions)
                .isSorted()
                .hasSizeGreaterThan(5)
                .endsWith(1.0)
                .first()
                .matches(first -> first < 0.5);
    }

    @Test
    void allOfCsvSpectrumReadsAsExpected() throws IOException {
        Path spectrum = Prerequisites.data("csv-spectrum");
        try (Stream<Path> files = Files.list(spectrum.resolve("csvs"))) {
            assertThat(files).hasSize(11).allSatisfy(file -> {
                String name = file.getFileName().toString().replace(".csv", "");
                Importer.from(file).noTypeDetection().into(database.table(name));
                assertThat(database.table(name).rows().list())
                        .isEqualTo(
                                JsonMapper.shared().readValue(spectrum.resolve("json/" + name + ".json"), List.class));
            });
        }
    }
}
