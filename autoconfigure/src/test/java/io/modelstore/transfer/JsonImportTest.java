package io.modelstore.transfer;

import static io.modelstore.transfer.CsvImportTest.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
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
}
