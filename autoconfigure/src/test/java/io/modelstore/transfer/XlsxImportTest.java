package io.modelstore.transfer;

import static io.modelstore.transfer.TestWorkbook.cell;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.ColumnType;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SqliteOnly
class XlsxImportTest extends StoreFixture {

    record Shift(long id, String code, LocalDate day, LocalTime start, Instant at, Duration took, Boolean paid) {}

    record Price(int id, String label, BigDecimal amount, LocalDate since) {}

    private final TestWorkbook book = new TestWorkbook();

    private List<String> load(Importer importer) {
        return importer.into(database.table("t")).notices();
    }

    private List<String> load(String... rows) {
        return load(book.rows(rows).importer());
    }

    private List<Map<String, Object>> rows() {
        return database.table("t").rows().stream().toList();
    }

    private List<Object> column(String name) {
        return rows().stream().map(row -> row.get(name)).toList();
    }

    private void assertRefused(Importer importer, String... words) {
        assertFails(ImportException.class, () -> load(importer), words);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            45376 | 14 | 2024-03-25
            45376 | 31 | 2024-03-25
            45376 | [$-F800]dddd\\, mmmm dd\\, yyyy | 2024-03-25
            45376 | mmmm | 2024-03-25
            45376 | DD.MM.YYYY;@ | 2024-03-25
            45376.5 | 14 | 2024-03-25T12:00:00
            45376 | 22 | 2024-03-25T00:00:00
            45376.6042245370 | yyyy-mm-dd hh:mm:ss | 2024-03-25T14:30:05
            45376.999999999 | 22 | 2024-03-26T00:00:00
            0.604224537 | h:mm AM/PM | 14:30:05
            0.000017361111 | mm:ss.0 | 00:00:01.5
            45376.25 | 20 | 2024-03-25T06:00:00
            1.520833333333 | 46 | 36:30:00
            -0.5 | [hh]:mm | -12:00:00
            59 | 14 | 1900-02-28
            61 | 14 | 1900-03-01
            601 | 00000 | 00601
            1234567 | 00000 | 1234567
            6011234 | 00000\\-0000 | 00601-1234
            7 | "INV-"000 | INV-007
            """)
    void theFormatOfANumberSaysWhatItMeans(String number, String format, String expected) {
        assertThat(load(book.row("v"), book.row(book.formatted(number, format))))
                .isEmpty();

        assertThat(column("v")).containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            0 "days"
            0\\ \\m
            0.0 m
            [Red]#,##0.00
            [$USD] #,##0
            0.00E+00
            General
            General "h"
            _(* #,##0_)
            00.00
            00%
            0
            9
            49
            """)
    void otherFormatsLeaveItANumber(String format) {
        load(book.row("v"), book.row(book.formatted(12, format)));

        assertThat(column("v")).containsExactly(12L);
    }

    @Test
    void datesMayCountFrom1904OrBeWrittenOut() {
        book.properties("<workbookPr date1904='1'/>");
        load(
                book.row("v"),
                book.row(book.formatted(43914, "14")),
                book.row(cell("t='d'", "<v>2024-03-25T08:00:00.000Z</v>")));

        assertThat(column("v")).containsExactly("2024-03-25", "2024-03-25T08:00:00");
    }

    @Test
    void aNumberThatCanBeNoDateStaysANumber() {
        List<String> notices = load(
                book.row("v"),
                book.row(book.formatted(-3, "14")),
                book.row(book.formatted(60, "14")),
                book.row(book.formatted(20240325, "14")));

        assertThat(column("v")).containsExactly(-3L, 60L, 20240325L);
        assertThat(notices).singleElement().asString().contains("A2 and 2 more");
    }

    @Test
    void eachColumnGetsTheTypeThatKeepsItsCells() {
        List<String> notices = load(
                book.row("code", "whole", "real", "flag", "mixed"),
                book.row("00601", 3.0, cell("", "<v>0.10000000000000001</v>"), cell("t='b'", "<v>1</v>"), 0.1 + 0.2),
                book.row("12000", null, 2, cell("t='b'", "<v>0</v>"), "n/a"));

        assertThat(column("code")).containsExactly("00601", "12000");
        assertThat(column("whole")).containsExactly(3L, null);
        assertThat(column("real")).containsExactly(0.1, 2.0);
        assertThat(column("flag")).containsExactly(1L, 0L);
        assertThat(column("mixed")).containsExactly("0.30000000000000004", "n/a");
        assertThat(notices).singleElement().asString().contains("'mixed'", "line 3");
    }

    @Test
    void textIsJoinedFromItsRunsAndUnescaped() {
        String runs = "<r><rPr><b/></rPr><t>東</t></r><r><t xml:space='preserve'>京 &amp; </t></r><rPh><t>とう</t></rPh>";
        load(
                book.row("v"),
                book.row(book.shared(runs)),
                book.row(cell("t='inlineStr'", "<is>" + runs + "</is>")),
                book.row("a_x000D_b _x005F_x0041_ _xD800"));

        assertThat(column("v")).containsExactly("東京 & ", "東京 & ", "a\rb _x0041_ _xD800");
    }

    @Test
    void formulasGiveTheirSavedResults() {
        List<String> notices = load(
                book.row("n", "s", "e"),
                book.row(cell("", "<f>1+1</f><v>2</v>"), cell("t='str'", "<f>A1</f><v>n</v>"), "x"),
                book.row(
                        cell("t='str'", "<f>\"\"</f><v></v>"),
                        cell("t='str'", "<f>\"\"</f><v/>"),
                        cell("t='e'", "<f>1/0</f><v>#DIV/0!</v>")));

        assertThat(column("n")).containsExactly(2L, null);
        assertThat(column("s")).containsExactly("n", "");
        assertThat(column("e")).containsExactly("x", "#DIV/0!");
        assertThat(notices).singleElement().asString().contains("#DIV/0! in C3");
    }

    @ParameterizedTest
    @CsvSource({"<f>1+1</f>", "<f>1+1</f><v/>", "<f t='shared' si='0'/>"})
    void aFormulaWithoutAResultIsRefused(String content) {
        book.rows(book.row("a", "b"), book.row(1, cell("", content)));

        assertRefused(book.importer(), "B2", "no saved result");
    }

    @Test
    void aZeroThatStandsInForAResultIsNoticed() {
        book.properties("<calcPr fullCalcOnLoad='1'/>");

        assertThat(load(book.row("a"), book.row(cell("", "<f>1+1</f><v>0</v>"))))
                .singleElement()
                .asString()
                .contains("never have been worked out: A2");
    }

    @Test
    void titlesMarginsAndEmptyRowsAreSkipped() {
        List<String> notices = load(
                book.row(null, "Spring trial"),
                book.row(null, cell("", "<f>TODAY()</f>")),
                book.row(),
                book.row(null, "variety", "trays"),
                "<row r='9'><c r='C9'><v>4</v></c></row>",
                book.row(null, "", " "),
                book.row(null, "chive", 2));

        assertThat(rows()).hasToString("[{variety=null, trays=4}, {variety=chive, trays=2}]");
        assertThat(notices).singleElement().asString().contains("Skipped 2 title lines", "line 4");
    }

    @Test
    void theParticularsOfAStatementAreSkipped() {
        load(
                book.row("Account:", "123"),
                book.row("Period:", "March"),
                book.row(),
                book.row("what", "amount", "note"),
                book.row("rent", 1),
                book.row("tea", 2),
                book.row("jam", 3, "gift"));

        assertThat(column("amount")).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aMergedTitleMayStandRightAboveYears() {
        List<String> rows =
                List.of(book.row("Sales"), book.row("region", 2022, 2023), book.row("N", 1, 2), book.row("S", 3, 4));
        book.sheet("Sales", "visible", rows, "<mergeCells><mergeCell ref='A1:C1'/></mergeCells>");

        assertThat(load(book.importer())).singleElement().asString().contains("Skipped 1 title line");
        assertThat(column("2023")).containsExactly(2L, 4L);
    }

    @Test
    void aHeaderWithGapsIsNoTitle() {
        load(book.row(null, "leaf"), book.row("oak", "lobed"), book.row("ash", "pinnate"));

        assertThat(column("leaf")).containsExactly("lobed", "pinnate");
    }

    @Test
    void aColumnWithARemarkBesideItHasNoTitles() {
        load(book.row("full name"), book.row("Ann Lee"), book.row("Bo Ek", "left"), book.row("Cy"), book.row("Di"));

        assertThat(column("full name")).hasSize(4);
    }

    @Test
    void theLayoutCanBeSet() {
        book.rows(book.row("x", "y"), book.row(1, 2), book.row(3, 4));
        load(book.importer().skipLines(1).noHeader().limit(1).columnType("untitled_2", ColumnType.TEXT));

        assertThat(rows()).containsExactly(Map.of("untitled_1", 1L, "untitled_2", "2"));
    }

    @Test
    void mergedCellsHiddenRowsAndTotalsAreNoticed() {
        List<String> rows = List.of(
                book.row("bed", "plants"),
                book.row("east", 1),
                book.row(null, 2).replace("<row>", "<row hidden='1'>"),
                book.row("Total", 3));
        book.sheet("Beds", "visible", rows, "<mergeCells><mergeCell ref='A2:A3'/></mergeCells>");

        assertThat(String.join("\n", load(book.importer()))).contains("A2:A3", "Hidden rows", "row 3", "total");
        assertThat(column("bed")).containsExactly("east", null, "Total");
    }

    @Test
    void theFirstVisibleSheetWithRowsIsReadUnlessOneIsNamed() {
        book.sheet("Lists", "veryHidden", List.of(book.row("v"), book.row(1)), "")
                .sheet("Cover", "visible", List.of(), "")
                .sheet("Herbs", "visible", List.of(book.row("v"), book.row(2)), "")
                .sheet("Flowers", "visible", List.of(book.row("v"), book.row(3)), "");

        assertThat(load(book.importer()))
                .singleElement()
                .asString()
                .contains("sheet 'Herbs'", "'Lists' (hidden)", "'Flowers'", "--sheet");
        assertThat(load(book.importer().sheet("flowers"))).isEmpty();
        load(book.importer().sheet("Lists"));

        assertThat(column("v")).containsExactly(2L, 3L, 1L);
        assertRefused(book.importer().sheet("Trees"), "no sheet 'Trees'", "'Herbs'");
        assertRefused(CsvImportTest.text("v\n1\n").sheet("Herbs"), "no Excel workbook");
    }

    @Test
    void aWorkbookIsToldByItsContent() throws IOException {
        Path workbook = Files.write(
                folder.resolve("a.csv"), book.rows(book.row("v"), book.row(1)).bytes());
        Path text = Files.writeString(folder.resolve("b.xlsx"), "v\n2\n");

        assertThat(Importer.from(workbook).into(database.table("t")).format()).isEqualTo(FileFormat.XLSX);
        assertThat(Importer.from(text).into(database.table("t")).format()).isEqualTo(FileFormat.CSV);
        assertThat(column("v")).containsExactly(1L, 2L);
    }

    @Test
    void anExistingTableKeepsItsNamesAndTypes() {
        database.execute("create table t (unit_price real, code text)");
        load(book.row("Unit Price", "Code"), book.row("1.234,5", 1e14), book.row(2, 0.1 + 0.2));

        assertThat(column("unit_price")).containsExactly(1234.5, 2.0);
        assertThat(column("code")).containsExactly("100000000000000", "0.30000000000000004");
        for (String number : List.of("1.234", "0.12345678901234567890")) {
            TestWorkbook other = new TestWorkbook();
            assertRefused(other.rows(other.row("unit_price"), other.row(number)).importer(), "Line 2");
        }
    }

    @Test
    void cellsBecomeTheProperties() {
        book.rows(
                book.row("ID", "Code", "Day", "Start", "At", "Took", "Paid"),
                book.row(
                        1.0,
                        book.formatted(601, "00000"),
                        book.formatted(45376, "14"),
                        book.formatted(0.25, "20"),
                        book.formatted(45376.5, "22"),
                        book.formatted(1.5, "46"),
                        cell("t='b'", "<v>1</v>")),
                book.row("2", 12000.0, "25.03.2024", null, null, null, 0));
        book.importer().zone(ZoneId.of("Asia/Tokyo")).into(store.table(Shift.class));

        LocalDate day = LocalDate.of(2024, 3, 25);
        Instant at = Instant.parse("2024-03-25T03:00:00Z");
        assertThat(store.findAll(Shift.class))
                .containsExactly(
                        new Shift(1, "00601", day, LocalTime.of(6, 0), at, Duration.ofHours(36), true),
                        new Shift(2, "12000", day, null, null, null, false));
    }

    @Test
    void aDecimalHasNoDigitsThatTheSheetHides() {
        book.rows(book.row("id", "amount"), book.row(1, cell("", "<v>19.989999999999998</v>")));
        book.importer().into(store.table(Price.class));

        assertThat(load(Price.class, 1).amount()).isEqualTo(new BigDecimal("19.99"));
    }

    @ParameterizedTest
    @CsvSource({"id,1.5", "since,45376"})
    void aNumberThatThePropertyCannotHoldIsRefused(String property, double number) {
        store.save(new Price(7, null, null, null));
        book.rows(book.row(property, "label"), book.row(number, "x"));

        assertFails(ImportException.class, () -> book.importer().into(store.table(Price.class)), "Line 2", property);
    }

    @Test
    void progressFollowsTheRows() {
        List<String> rows = new ArrayList<>(Collections.nCopies(10_000, book.row(1)));
        List<Double> fractions = new ArrayList<>();
        load(book.sheet("S", "visible", rows, "").importer().progress((count, fraction) -> fractions.add(fraction)));

        assertThat(fractions).hasSize(3).isSorted().endsWith(1.0).first().matches(first -> first < 0.5);
    }

    @Test
    void aCutOffOrDamagedWorkbookIsRefused() {
        byte[] whole = book.rows(book.row("v"), book.row(1)).bytes();
        for (int length : new int[] {40, whole.length / 2, whole.length - 10}) {
            assertRefused(Importer.from(new ByteArrayInputStream(Arrays.copyOf(whole, length))), "cut off");
        }
        byte[] changed = whole.clone();
        int lastEntry = new String(whole, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2");
        changed[lastEntry + 16]++;
        assertRefused(Importer.from(new ByteArrayInputStream(changed)), "damaged", "checksum");
        for (String row : List.of("<row><c>", "<row><c t='s'><v>9</v></c></row>", "<row><c><v>x</v></c></row>")) {
            assertRefused(new TestWorkbook().rows(row).importer(), "damaged");
        }
    }

    @Test
    void anEncryptedWorkbookIsRefused() {
        byte[] container = Arrays.copyOf(HexFormat.of().parseHex("d0cf11e0a1b11ae1"), 2048);

        assertRefused(Importer.from(new ByteArrayInputStream(container)), "password", ".xlsx");
    }

    @Test
    void rowsThatAreTooLargeAreRefused() {
        assertRefused(
                new TestWorkbook().rows("<row><c r='XFD1'><v>1</v></c></row>").importer(), "2000 columns");
        Object[] cells = new Object[17];
        Arrays.fill(cells, book.shared("<t>" + "x".repeat(1_000_000) + "</t>"));
        assertRefused(book.rows(book.row("v"), book.row(cells)).importer(), "Line 2", "characters");
        TestWorkbook other = new TestWorkbook();
        assertRefused(other.rows(other.row("x".repeat(1_000_001))).importer(), "a million characters");
    }

    @Test
    @Tag("slow")
    void aWorkbookMayOnlyExpandSoFar() {
        assertRefused(
                new TestWorkbook()
                        .unusedTexts(130, "x".repeat(1_000_000))
                        .rows()
                        .importer(),
                "120 MB");
        List<String> rows = Collections.nCopies(1100, book.row("x".repeat(1_000_000)));
        assertRefused(book.sheet("S", "visible", rows, "").importer(), "unpacks to more than");
    }
}
