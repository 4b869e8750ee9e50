package io.modelstore.transfer;

import static io.modelstore.transfer.CsvImportTest.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SqliteOnly
class JsonImportTest extends StoreFixture {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[{\"a\": 1}, {\"a\": 2.5, \"late\": [1.10]}]",
                "\uFEFF{\"a\": 1}\r\n\r\n{\"a\": 2.5, \"late\": [1.10]}\r\n"
            })
    void arraysAndLinesGiveTheSameRowsAndALateKeyIsKept(String content) {
        text(content).into(database.table("t"));

        assertThat(database.query("select * from t").toString())
                .isEqualTo("[{a=1.0, late=null}, {a=2.5, late=[1.10]}]");
    }

    @Test
    void longNumbersKeepTheirDigitsAndObjectsFlatten() {
        text("{\"n\": 1234567890123456789012345, \"d\": 0.1234567890123456789, \"a\": {\"b\": {\"c\": true}}}")
                .flatten()
                .into(database.table("t"));

        assertThat(database.query("select * from t"))
                .containsExactly(Map.of("n", "1234567890123456789012345", "d", "0.1234567890123456789", "a_b_c", 1L));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{\"a\": 1, \"a\": 2}]", "7]", "{\"a\": }]", "{\"a\": 1}", "{\"a\": {\"b\": 1}, \"a_b\": 2}]"})
    void whatWouldLoseAValueGivesItsLine(String second) {
        assertThatThrownBy(() -> text("[{\"z\": 0},\n" + second).flatten().into(database.table("t")))
                .isInstanceOf(ImportException.class)
                .hasMessageStartingWith("Line 2, column");
        assertThat(database.tables()).isEmpty();
    }

    private static Importer json(String content) {
        return text(content.replace("ROWS", "[{'a': 1}, {'a': 2}]").replace('\'', '"'));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'data': ROWS}",
                "{'trees': ROWS}",
                "{'total_count': 2, 'items': ROWS, 'nextPageToken': 'x'}",
                "{'@odata.context': 'x', 'value': ROWS}",
                "{'links': [{'rel': 'next'}], 'results': ROWS, 'elapsed': 3}",
                "{'meta': {'sort': [{'by': 'a'}]}, 'response': {'numFound': 2, 'docs': ROWS}}"
            })
    void rowsUnderAKeyAreFoundWithANotice(String content) {
        assertThat(json(content).into(database.table("t")).notices())
                .singleElement()
                .asString()
                .startsWith("Read the rows under");
        assertThat(database.query("select * from t")).containsExactly(Map.of("a", 1L), Map.of("a", 2L));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'id': 7, 'data': ROWS}", "{'buyer': 'x', 'items': ROWS}", "{'cats': ROWS, 'dogs': ROWS}"})
    void aThingWithPartsStaysOneRowWithANotice(String content) {
        ImportReport report = json(content).into(database.table("t"));

        assertThat(report.rows()).isEqualTo(1);
        assertThat(report.notices()).singleElement().asString().contains("--rows-at");
    }

    public record Basket(Long id, List<Map<String, Integer>> items) {}

    @Test
    void theDestinationOrTheUserSettlesWhereTheRowsAre() {
        String page = "{'items': ROWS}\n";

        assertThat(json(page).into(store.table(Basket.class)).rows()).isEqualTo(1);
        assertThat(json(page).rowsAt("").into(database.table("whole")).rows()).isEqualTo(1);
        assertThat(json(page).into(database.table("whole")).rows()).isEqualTo(1);
        assertThat(json(page + page).into(database.table("lines")).rows()).isEqualTo(2);
        assertThat(json(page + page).rowsAt("items").into(database.table("t")).rows())
                .isEqualTo(4);
        assertThatThrownBy(() -> json(page + "{'other': ROWS}").rowsAt("items").into(database.table("t")))
                .isInstanceOf(ImportException.class)
                .hasMessageContainingAll("Line 2", "'items'");
        assertThat(database.table("t").count()).isEqualTo(4);
    }

    public record Reading(Long id, double level, Double peak, String note) {}

    @Test
    void numbersThatOnlyPythonWritesAreRead() {
        String content = "{'id': 1, 'level': NaN, 'peak': -Infinity, 'note': NaN}";

        assertThat(json(content).into(database.table("t")).notices()).hasSize(1);
        json(content).into(store.table(Reading.class));

        assertThat(database.query("select * from t")).hasToString("[{id=1, level=null, peak=-Infinity, note=null}]");
        assertThat(store.table(Reading.class).findAll())
                .containsExactly(new Reading(1L, Double.NaN, Double.NEGATIVE_INFINITY, null));
    }

    @Test
    void anEmptyObjectFlattensToNoColumn() {
        json("[{'a': {}}, {'a': {'b': 1, 'c': {}}}]").flatten().into(database.table("t"));

        assertThat(database.query("select * from t")).hasToString("[{a_b=null}, {a_b=1}]");
    }
}
