package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A property's type settles spellings that a table would have to keep as text. */
class CellSpellingsTest extends StoreFixture {

    enum State {
        NEW,
        IN_STOCK
    }

    record Entry(long id, BigDecimal amount, LocalDateTime at, State state) {}

    private ImportReport read(String file) {
        return Importer.from(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8)))
                .into(store.table(Entry.class));
    }

    private Entry withCell(String column, String cell) {
        read("id\t" + column + "\n1\t" + cell + "\n");
        return load(Entry.class, 1L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"(3.40)|-3.40", "3.40-|-3.40", "(1,234.50)|-1234.50", "1.234,50-|-1234.50", "１２．５|12.5", "－７|-7"})
    void numbersOfLedgersAndOfEastAsianKeyboards(String cell, BigDecimal amount) {
        assertThat(withCell("amount", cell).amount()).isEqualTo(amount);
    }

    @ParameterizedTest
    @ValueSource(strings = {"(-3)", "-3-", "(3", "10²", "()", "-", "(1,234)"})
    void otherNumbersAreRefused(String cell) {
        withCell("amount", "5");

        assertFails(ImportException.class, () -> withCell("amount", cell), "Line 2", "amount");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024年3月25日 14:30",
                "2024년 3월 25일 14:30",
                "２０２４／０３／２５ １４：３０",
                "2024. 3. 25. 14:30",
                "20240325T143000",
                "March 25, 2024 at 2:30 p.m.",
                "Mon, 25 Mar 2024 2:30\u202fPM"
            })
    void times(String cell) {
        assertThat(withCell("at", cell).at()).isEqualTo("2024-03-25T14:30");
    }

    @Test
    void nanForAMissingNumberIsNullWithANotice() {
        ImportReport report = read("[{\"id\": 1, \"amount\": NaN}]");

        assertThat(load(Entry.class, 1L).amount()).isNull();
        assertThat(report.notices()).anyMatch(notice -> notice.contains("NaN"));
    }

    @Test
    void constantsInAnyCaseAndWithSpaces() {
        assertThat(withCell("state", "In stock").state()).isEqualTo(State.IN_STOCK);

        read("[{\"id\": 1, \"state\": \" new\"}, {\"id\": 2, \"state\": \"in-stock\"}]");
        assertThat(store.table(Entry.class).query().list())
                .extracting(Entry::state)
                .isEqualTo(List.of(State.NEW, State.IN_STOCK));
    }
}
