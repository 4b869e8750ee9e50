package io.modelstore.transfer;

import static io.modelstore.transfer.CsvImportTest.text;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.database.ColumnType;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the files here, ¶ ends a line and → is a tab. In the results, each row is a list and text is in ‹›. */
@SqliteOnly
class CsvDetectionTest extends StoreFixture {

    record Release(long id, String version, double price) {}

    private final List<String> notices = new ArrayList<>();

    private static Importer file(String content) {
        return text(content.replace('¶', '\n').replace('→', '\t'));
    }

    private String read(Importer importer) {
        List<Map<String, ?>> rows = new ArrayList<>();
        notices.clear();
        notices.addAll(importer.forEach(rows::add).notices());
        String shown = rows.stream()
                .map(row -> row.values().stream()
                        .map(CsvDetectionTest::show)
                        .toList()
                        .toString())
                .collect(joining());
        return (rows.get(0).keySet() + shown).replace('\n', '¶').replace('\t', '→');
    }

    private static String show(Object value) {
        return value instanceof String ? "‹" + value + "›" : String.valueOf(value);
    }

    private void assertReads(String content, String rows, String notice) {
        assertThat(read(file(content))).isEqualTo(rows);
        if (notice == null) {
            assertThat(notices).isEmpty();
        } else {
            assertThat(notices).anyMatch(each -> each.contains(notice));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            a,b¶"12,4",1.5¶"3,7",2 ~ [a, b][‹12,4›, 1.5][‹3,7›, 2.0] ~ may be lists
            a;b¶12,40;1.5¶3,7;2 ~ [a, b][‹12,40›, 1.5][‹3,7›, 2.0] ~ may be lists
            a,b¶"12,4",x¶"12,40",y ~ [a, b][‹12,4›, ‹x›][‹12,40›, ‹y›] ~ last zero
            a,b¶"3,7",x ~ [a, b][3.7, ‹x›] ~ read as decimal marks
            a¶"255,64,128"¶"7,500" ~ [a][‹255,64,128›][‹7,500›] ~
            a¶"240,230,140"¶"12,34,128" ~ [a][‹240,230,140›][‹12,34,128›] ~ colours
            a¶"301,302,305"¶"410,411" ~ [a][‹301,302,305›][‹410,411›] ~ lists
            a¶1.1¶1.10 ~ [a][‹1.1›][‹1.10›] ~ versions
            a¶3.9¶3.10¶3.11 ~ [a][‹3.9›][‹3.10›][‹3.11›] ~ versions
            App version¶2.20¶3.1 ~ [App version][‹2.20›][‹3.1›] ~ versions
            a;b¶1.1;2,5¶1.10;3 ~ [a, b][‹1.1›, 2.5][‹1.10›, 3.0] ~ versions
            a¶2.50¶3.1¶4.10¶1.0¶1.00 ~ [a][2.5][3.1][4.1][1.0][1.0] ~
            a¶2.5¶2.50¶2.05 ~ [a][2.5][2.5][2.05] ~
            a,b¶"1,200,000","4,50,000"¶"120,200","23,45,678" ~ [a, b][1200000, 450000][120200, 2345678] ~
            a,b¶"1.234,50",1.5¶"3,7",2 ~ [a, b][1234.5, 1.5][3.7, 2.0] ~
            a;b¶12,40;1.5¶3,75;2 ~ [a, b][12.4, 1.5][3.75, 2.0] ~
            """)
    void whatOnlyLooksLikeANumberStaysText(String content, String rows, String notice) {
        assertReads(content, rows, notice);
    }

    @Test
    void aTypeSettlesWhatLooksLikeAVersion() {
        String content = "id,version,price¶1,1.1,2.5¶2,1.10,2.50";

        assertThat(read(file(content).columnType("price", ColumnType.REAL)))
                .isEqualTo("[id, version, price][1, ‹1.1›, 2.5][2, ‹1.10›, 2.5]");
        assertThat(notices).singleElement().asString().contains("'version'");
        file(content).into(store.table(Release.class));
        assertThat(store.table(Release.class).findAll())
                .containsExactly(new Release(1, "1.1", 2.5), new Release(2, "1.10", 2.5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            job¶rake¶sweep; lock¶fill; fix ~ [job][‹rake›][‹sweep; lock›][‹fill; fix›] ~
            job¶rake¶sweep|lock ~ [job][‹rake›][‹sweep|lock›] ~
            job¶rake¶¶sweep; lock¶fill; fix ~ [job][‹rake›][‹sweep; lock›][‹fill; fix›] ~
            job¶sweep, lock¶fill, fix ~ [job][‹sweep, lock›][‹fill, fix›] ~ one name
            tags¶red;blue¶green;red ~ [tags][‹red;blue›][‹green;red›] ~
            price¶1,5¶0,25 ~ [price][1.5][0.25] ~ one name
            ,leaf¶fern,green¶moss,olive ~ [untitled_1, leaf][‹fern›, ‹green›][‹moss›, ‹olive›] ~ no name
            ,a b,c¶x,y,z¶u,1,2 ~ [untitled_1, a b, c][‹x›, ‹y›, ‹z›][‹u›, ‹1›, ‹2›] ~ no name
            Ferns¶,leaf¶fern,green ~ [untitled_1, leaf][‹fern›, ‹green›] ~ Skipped 1
            People¶name,city¶Ann,Rome ~ [name, city][‹Ann›, ‹Rome›] ~ Skipped 1
            Prices¶id, name¶1, "a, b" ~ [id, name][1, ‹a, b›] ~ Skipped 1
            Prices, May¶id;cost¶1;1,5¶2;2,5 ~ [id, cost][1, 1.5][2, 2.5] ~ Skipped 1
            Owner;Club¶Sum;2,00¶¶Day;Who;Sum¶Mo;A;1,5 ~ [Day, Who, Sum][‹Mo›, ‹A›, 1.5] ~ Skipped 2
            Owner,Club,¶Bank,X,¶,,¶Day,Who,Sum¶Mo,A,1 ~ [Day, Who, Sum][‹Mo›, ‹A›, 1] ~ Skipped 2
            Owner,Club¶Bank,X¶a,b,c¶x,y,1¶u,v,2 ~ [a, b, c][‹x›, ‹y›, 1][‹u›, ‹v›, 2] ~ Skipped 2
            Owner:,Club¶¶Day,Sum¶Mo,1 ~ [Day, Sum][‹Mo›, 1] ~ Skipped 1
            a,b¶x,y¶u,v,w¶p,q,5 ~ [a, b, untitled_3][‹x›, ‹y›, null][‹u›, ‹v›, ‹w›][‹p›, ‹q›, ‹5›] ~ more cells
            `# Probe 4, north¶# 6" deep,"¶a,b¶1,2` ~ [a, b][1, 2] ~ Skipped 2
            `# Made by A, B¶name,city¶Ann,Rome` ~ [name, city][‹Ann›, ‹Rome›] ~ Skipped 1
            `##format=4¶##by=x¶#id→n¶a→1` ~ [#id, n][‹a›, 1] ~ Skipped 2
            `# One¶# Two¶name¶Ann` ~ [name][‹Ann›] ~ Skipped 2
            Who,,What,¶a,b,c,d¶x,y,1,2 ~ [a, b, c, d][‹x›, ‹y›, 1, 2] ~ Skipped 1
            Pot sizes¶¶cm¶10¶12 ~ [cm][10][12] ~ Skipped 1
            first name¶¶Ann¶Bo¶Cy ~ [first name][‹Ann›][‹Bo›][‹Cy›] ~ Line 3 may hold names
            a,b¶,kg¶x,1¶y,2 ~ [a, b][‹›, ‹kg›][‹x›, ‹1›][‹y›, ‹2›] ~ Line 2 may hold names or units
            Yield,,¶crop,2023,2024¶pea,1,2 ~ [crop, 2023, 2024][‹pea›, 1, 2] ~ Skipped 1
            Yield¶¶crop;2024¶¶pea;1¶¶bean;2 ~ [crop, 2024][‹pea›, 1][‹bean›, 2] ~ Skipped 1
            Yield¶crop,2024¶pea,1 ~ [crop, 2024][‹pea›, 1] ~ Skipped 1
            sown¶pea;2024¶bean;1998 ~ [sown][‹pea;2024›][‹bean;1998›] ~
            Fields¶name;kind;use¶name;text;key ~ [name, kind, use][‹name›, ‹text›, ‹key›] ~ Skipped 1
            Fields¶name;use¶name;key¶;text ~ [name, use][‹name›, ‹key›][‹›, ‹text›] ~ Skipped 1
            tags¶red;blue;tan¶tan;red;grey ~ [tags][‹red;blue;tan›][‹tan;red;grey›] ~
            `#,name¶# 1,a¶x,b` ~ [#, name][‹# 1›, ‹a›][‹x›, ‹b›] ~
            `#,name¶#1,a¶2,b` ~ [#, name][‹#1›, ‹a›][‹2›, ‹b›] ~
            `# of pots,size¶1,big` ~ [# of pots, size][1, ‹big›] ~
            `#¶# a¶b¶# c` ~ [#][‹# a›][‹b›][‹# c›] ~
            `#tag¶#fern¶moss` ~ [#tag][‹#fern›][‹moss›] ~
            """)
    void onlyWhatStandsAboveTheHeaderIsSkipped(String content, String rows, String notice) {
        assertReads(content, rows, notice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            Item;Price, EUR¶Rake;12,40 ~ [Item, Price, EUR][‹Rake›, 12.4] ~ ';' fits
            w, kg;h, m¶1,5;2,5¶3,5;4,5 ~ [w, kg, h, m][1.5, 2.5][3.5, 4.5] ~ ';' fits
            Item;Price, EUR¶Rake;2,5;¶Hoe;3,5 ~ [Item, Price, EUR][‹Rake›, 2.5][‹Hoe›, 3.5] ~ ';' fits
            id,do; then¶1,rake; rest ~ [id, do; then][1, ‹rake; rest›] ~ ',' fits
            a,b→c¶x,y→z ~ [a,b, c][‹x,y›, ‹z›] ~ the tab fits
            id,tags¶1,a;b¶2,c;d¶3,e;f ~ [id, tags][1, ‹a;b›][2, ‹c;d›][3, ‹e;f›] ~
            a;b,c,d¶x;y,u,v ~ [a;b, c, d][‹x;y›, ‹u›, ‹v›] ~ ',' fits
            a;b,c¶u,v;w;x¶u,v;w ~ [a;b, c][‹u›, ‹v;w;x›][‹u›, ‹v;w›] ~ ',' fits
            a;b|c¶u|v;w;x;y ~ [a;b, c][‹u›, ‹v;w;x;y›] ~ '|' fits
            a;b, c¶u;1,5;x¶v;2,5 ~ [a, b, c, untitled_3][‹u›, 1.5, ‹x›][‹v›, 2.5, null] ~ ';' fits
            a:b¶x:1 ~ [a:b][‹x:1›] ~ ':' splits
            'a','b'¶1,2 ~ ['a', 'b'][1, 2] ~ sniff
            """)
    void theDelimiterIsTheOneThatFitsTheCells(String content, String rows, String notice) {
        assertReads(content, rows, notice);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            a,b¶1,"the \\"early\\" pea" ~ [a, b][1, ‹the "early" pea›] ~ escape
            a;b;c¶1;"6\\"; round";3¶2;"C:\\\\x\\n";4 ~ [a, b, c][1, ‹6"; round›, 3][2, ‹C:\\x\\n›, 4] ~ escape
            a,b¶"C:\\","say ""hi""\"¶x\\"y,z ~ [a, b][‹C:\\›, ‹say "hi"›][‹x\\"y›, ‹z›] ~
            a→b¶1→"Evening" rose¶2→12" wide ~ [a, b][1, ‹"Evening" rose›][2, ‹12" wide›] ~ kept as text
            a→b¶1→"sow¶2→pick ~ [a, b][1, ‹"sow›][2, ‹pick›] ~ kept as text
            a→b→c¶1→"sow→20" ~ [a, b, c][1, ‹"sow›, ‹20"›] ~ kept as text
            a→b¶1→"x→y"¶2→"u¶v" ~ [a, b][1, ‹x→y›][2, ‹u¶v›] ~
            """)
    void quotesAreReadTheWayThatLinesTheRowsUp(String content, String rows, String notice) {
        assertReads(content, rows, notice);
    }

    @Test
    void theFenceOfAMarkdownBlockIsSkipped() {
        assertReads("```csv¶a;b¶x;1¶```¶", "[a, b][‹x›, 1]", "backticks");
        assertReads("a¶```¶x", "[a][‹```›][‹x›]", null);
    }

    @Test
    void aFileNamedAsTsvMayHaveAnotherDelimiter() throws IOException {
        Path split = Files.writeString(folder.resolve("split.tsv"), "a;b\nx;1\n");
        Path whole = Files.writeString(folder.resolve("whole.tsv"), "a\nx,y\nu,v\n");

        assertThat(read(Importer.from(split))).isEqualTo("[a, b][‹x›, 1]");
        assertThat(notices).singleElement().asString().contains("no tabs");
        assertThat(read(Importer.from(split).format(FileFormat.TSV))).isEqualTo("[a;b][‹x;1›]");
        assertThat(read(Importer.from(whole))).isEqualTo("[a][‹x,y›][‹u,v›]");
    }

    @Test
    void anEscapeFarDownTheFileIsFound() {
        assertThat(read(file("a,b¶" + "1,\"x\"¶".repeat(60_000) + "2,\"6\\\", round\"")))
                .startsWith("[a, b][1, ‹x›]")
                .endsWith("[2, ‹6\", round›]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            a;b,c¶x;y,z ~ --delimiter
            a→b→c¶1→"sow→2¶3→20"→4 ~ --no-quotes
            "a"→"b"¶"c"→"d ~ never closed
            crop,n¶bean,1¶pea,2¶¶id,a,b¶1,2,3 ~ --skip-lines) to 4
            """)
    void whatCannotBeToldIsRefusedWithTheOptionThatSettlesIt(String content, String message) {
        assertThatThrownBy(() -> file(content).into(database.table("t")))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining(message);
        assertThat(database.table("t").exists()).isFalse();
    }

    @Test
    void optionsSettleHowQuotesAreRead() {
        String content = "a→b¶1→\"sow¶2→20\"";

        assertThat(read(file(content).noQuotes())).isEqualTo("[a, b][1, ‹\"sow›][2, ‹20\"›]");
        assertThat(read(file(content).quote('"'))).isEqualTo("[a, b][1, ‹sow¶2→20›]");
        assertThat(read(file("a¶\"x\\\\y\"").backslashEscapes())).isEqualTo("[a][‹x\\y›]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', quoteCharacter = '`', textBlock = """
            'id','use'¶1,'tea, sauce'¶2,'it''s' ~ [id, use][1, ‹tea, sauce›][2, ‹it's›]
            tool:n¶big spade:2 ~ [tool, n][‹big spade›, 2]
            tool n¶'big spade' 2 ~ [tool, n][‹big spade›, 2]
            tool^note¶hoe^old, bent¶axe^new, sharp ~ [tool, note][‹hoe›, ‹old, bent›][‹axe›, ‹new, sharp›]
            id,song¶1,'tis May¶2,"a, b"¶3,rock 'n' roll ~ [id, song][1, ‹'tis May›][2, ‹a, b›][3, ‹rock 'n' roll›]
            time¶10:30¶11:45 ~ [time][‹10:30›][‹11:45›]
            name¶Ann Lee¶Bo Ray¶Cy Fox ~ [name][‹Ann Lee›][‹Bo Ray›][‹Cy Fox›]
            """)
    void sniffingFindsRareDelimitersAndQuotes(String content, String rows) {
        assertThat(read(file(content).sniff())).isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '~', textBlock = """
            Total,3 ~ true
            Grand total:,3¶Printed in May, ~ true
            Summe,3 ~ true
            ,3 ~ true
            Totally new,3 ~ false
            Summer,3 ~ false
            """)
    void aRowOfTotalsIsKeptAndReported(String last, boolean reported) {
        assertThat(read(file("crop,n¶bean,1¶pea,2¶" + last))).contains(", 3]");
        assertThat(notices.stream().anyMatch(each -> each.startsWith("Line 4 looks like a row of totals")))
                .isEqualTo(reported);
    }

    @Test
    void anyNumberOfLinesCanBeSkippedButNotMoreThanThereAre() {
        String preamble = "a note; on a line\r\n".repeat(30_000);

        assertThat(read(file(preamble + "a|b¶1|2").skipLines(30_000))).isEqualTo("[a, b][1, 2]");
        assertThatThrownBy(() -> read(file(preamble + "a,b¶1,\"2").skipLines(30_000)))
                .isInstanceOf(ImportException.class)
                .hasMessageStartingWith("Line 30002, column 2");
        assertThatThrownBy(() -> read(file("a,b¶1,2").skipLines(2_000_000_000)))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("ends after line 2", "--skip-lines");
    }
}
