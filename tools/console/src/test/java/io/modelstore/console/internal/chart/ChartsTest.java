package io.modelstore.console.internal.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChartsTest {

    private static final Duration AMPLE = Duration.ofMinutes(1);

    private final Database database = Database.inMemory();
    private final Sandbox sandbox = new Sandbox(database);

    @AfterEach
    void close() {
        database.close();
    }

    private static String numbered(int rows, String terms) {
        return "with recursive n(i) as (select 0 union all select i + 1 from n where i + 1 < " + rows + ") select "
                + terms + " from n";
    }

    private Chart query(String sql) {
        List<Object[]> rows = new ArrayList<>();
        List<String> columns = sandbox.read(Query.of(sql, List.of()), AMPLE, rows::add);
        return QueryChart.of(columns, rows, false);
    }

    private Chart column(int rows, String term) {
        database.execute("create table t as " + numbered(rows, term + " as v, i"));
        return distribution(table("t"));
    }

    private static Link table(String name) {
        return new Link("table", List.of()).plus("name", name);
    }

    private Chart distribution(Link link) {
        return new Distribution("v", Sample.of(sandbox, new Selection(sandbox, link), "v", AMPLE)).chart();
    }

    private static List<String> figures(Chart chart) {
        return chart.figures().stream()
                .map(each -> each.label() + ": " + each.amount())
                .toList();
    }

    private static List<String> names(List<Axis.Tick> ticks) {
        return ticks.stream().map(Axis.Tick::name).toList();
    }

    @Test
    void aHistogramCountsEachNumberOnceAndNamesWhatItLeavesOut() {
        Chart chart = column(
                104,
                "case i when 100 then null when 101 then 9e999 when 102 then -9e999"
                        + " when 103 then 'n/a' else i - 50 end");

        assertThat(chart.summary()).isEqualTo("Histogram of v, from -50 to 49");
        assertThat(figures(chart)).hasSize(20).startsWith("-50 to under -45: 5").allMatch(each -> each.endsWith(": 5"));
        assertThat(chart.notes()).containsExactly("Not drawn from v: 2 infinite, 1 not a number, 1 null.");
        assertThat(names(chart.plot().xAxis().across())).containsExactly("-40", "-20", "0", "20", "40");
    }

    @Test
    void decimalsInTextStayExactBeyondADouble() {
        Chart chart = column(20, "printf('12345678901234567890.%02d', i)");

        assertThat(figures(chart)).hasSize(20).allMatch(each -> each.endsWith(": 1"));
        assertThat(chart.plot().xAxis().title).isEqualTo("v (from 12,345,678,901,234,567,890)");
        assertThat(names(chart.plot().xAxis().across())).startsWith("+0", "+0.05");
    }

    @Test
    void datesAreCountedByTheCalendar() {
        Chart chart = column(731, "date('2023-01-01', i || ' days')");

        assertThat(figures(chart)).hasSize(24).contains("2024-02-01 to under 2024-03-01: 29");
        assertThat(names(chart.plot().xAxis().across())).startsWith("2023-01", "2023-07");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            7                                                  | 7: 30
            iif(i < 10, '10.50', '10.5')                       | 10.5: 30
            iif(i < 10, 10, -9)                                | -9: 20, 10: 10
            iif(i < 10, '007', '010')                          | 010: 20, 007: 10
            case when i < 5 then '' when i < 12 then 'x' end   | null: 18, x: 7, (empty): 5
            '0000000000000003600.000000000'                    | 3600: 30
            '2024-03-01T11:00:00.000000000Z[Europe/Berlin]'    | 2024-03-01 11:00:00: 30
            '2024-03-01 01:00+02:00'                           | 2024-02-29 23:00:00: 30
            '2024-02-30'                                       | 2024-02-30: 30
            null                                               | null: 30
            """)
    void fewValuesGetABarEach(String term, String expected) {
        Chart chart = column(30, term);

        assertThat(String.join(", ", figures(chart))).isEqualTo(expected);
        assertThat(chart.bars().each).hasSameSizeAs(chart.figures());
    }

    @ParameterizedTest
    @CsvSource({"9e999, 3 infinite", "zeroblob(9), 3 binary"})
    void withNothingToDrawThereIsOnlyANote(String term, String note) {
        assertThat(column(3, term)).isEqualTo(Chart.empty(List.of("Not drawn from v: " + note + ".")));
    }

    @Test
    void ofManyCategoriesTheCommonestAreDrawn() {
        Chart chart = column(100, "iif(i >= 90, 'common', 'rare ' || i)");

        assertThat(figures(chart)).hasSize(12).startsWith("common: 10");
        assertThat(chart.notes()).containsExactly("The 12 commonest of 91 values.");
    }

    @Test
    void aLargeTableIsSampledFromEndToEndAndWithinItsFilters() {
        Chart whole = column(80_000, "i / 20000");
        Chart filtered =
                distribution(table("t").plus("column", "v").plus("is", "FROM").plus("value", 2));

        assertThat(whole.notes()).singleElement().asString().matches("A random sample of 10,\\d{3} rows.");
        assertThat(whole.bars().each).hasSize(4).allMatch(bar -> bar.width() > 90);
        assertThat(filtered.figures()).extracting(Chart.Figure::label).containsExactly("2", "3");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "create view u as select * from t",
                "create table u (v, i primary key) without rowid; insert into u select * from t",
                "create table u (v, i integer primary key); insert into u select v, (i - 5000) * 1700000000000000 from t"
            })
    void rowsThatCannotBeDrawnAtRandomAreTheFirst(String script) {
        column(10_001, "1");
        database.executeScript(script);

        assertThat(distribution(table("u")).notes()).containsExactly("A sample: only the first 10,000 rows.");
    }

    @Test
    void aViewThatNeverEndsIsStopped() {
        database.execute("create view u as with recursive n(v) as (select 1 union all select v from n)"
                + " select v from n where v = 0");

        Sample sample = Sample.of(sandbox, new Selection(sandbox, table("u")), "v", Duration.ofMillis(5));

        assertThat(sample.notes()).containsExactly("No row was found in the time that a chart may take.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            20 | concat('k', i) as a, i as b                          | Bar chart of b by a
            20 | i as a, concat('k', i) as b                          | Bar chart of a by b
            5  | 2020 + i as a, i as b                          | Bar chart of b by a
            20 | 'k' as a, 'm' as b                             | Bar chart of the rows by a and b
            20 | -i as a, i * i as b                            | Line chart of b by a
            5  | printf('2024-%02d', 1 + i * 2 % 5) as a, i as b | Line chart of b by a
            20 | i * 7 % 20 as a, i as b                        | Scatter plot of b by a
            20 | date('2024-01-01') as a, i as b                | Scatter plot of b by a
            1  | 0.5 as a, 0 as b                               | Scatter plot of b by a
            """)
    void theColumnsChooseTheChart(int rows, String terms, String summary) {
        assertThat(query(numbered(rows, terms)).summary()).isEqualTo(summary);
    }

    @Test
    void negativeBarsGrowLeftFromZero() {
        Chart chart = query("values ('loss', '-1.00'), (null, 3), ('none', null), ('zero', 0)");

        assertThat(chart.bars().each)
                .extracting(Bars.Bar::label, Bars.Bar::x, Bars.Bar::width, Bars.Bar::amount)
                .containsExactly(
                        tuple("loss", 0.0, 25.0, "-1"), tuple("null", 25.0, 75.0, "3"), tuple("zero", 25.0, 0.0, "0"));
        assertThat(chart.notes()).containsExactly("Not drawn from column2: 1 null.");
    }

    @Test
    void weeksStartOnMondayAndMillionsAreShortened() {
        Plot plot = query("values ('2026-03-04', 0), ('2026-04-01', 15000000)").plot();

        assertThat(names(plot.xAxis().across())).startsWith("2026-03-02", "2026-03-09");
        assertThat(names(plot.yAxis().upwards())).containsExactly("0", "5M", "10M", "15M");
    }

    @Test
    void aLineRunsInTheOrderOfTime() {
        Chart chart = query("values ('2024-01-03', 10), ('2024-01-01', 0), ('2024-01-02', 2)");

        assertThat(chart.plot().line()).isEqualTo("0.0,100.0 50.0,80.0 100.0,0.0");
        assertThat(names(chart.plot().yAxis().upwards())).containsExactly("0", "2", "4", "6", "8", "10");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(i - 10) * 1.7e307", "i * 5e-324", "9223372036854775807 - i", "-9223372036854775807 + i",
                        "1 + i * 2.3e-16",
                "'1E+' || (i * 50)", "0.0", "-0.25", "printf('%04d-12-31', i * 526)",
                        "'9999-12-31 23:59:59.' || (100 + i)",
                "datetime(i * 9000, 'unixepoch')"
            })
    void extremeValuesStayInsideAxesWithShortDistinctNames(String term) {
        Plot plot = query(numbered(20, term + ", " + term)).plot();

        assertThat(plot.dots())
                .hasSize(20)
                .allMatch(dot -> dot.x() >= 0 && dot.x() <= 100 && dot.y() >= 0 && dot.y() <= 100);
        assertThat(names(plot.yAxis().upwards()))
                .hasSizeBetween(2, 10)
                .doesNotHaveDuplicates()
                .allMatch(name -> name.length() <= 12);
        assertThat(column(20, term).figures().stream()
                        .mapToInt(each -> Integer.parseInt(each.amount()))
                        .sum())
                .isEqualTo(20);
    }
}
