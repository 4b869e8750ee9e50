package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.store.SqliteModelStore;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

/** What the API writes to a model's table, the application can read. */
class ApiModelTest extends ApiFixture {

    enum State {
        OPEN,
        PAID
    }

    record Bill(
            long id,
            BigDecimal total,
            LocalDate due,
            State state,
            List<Integer> parts,
            @Version Long version) {}

    private static final LocalDate DUE = LocalDate.of(2024, 2, 29);

    private ModelStore store;
    private Bill saved;

    @BeforeEach
    void saveABill() {
        store = new SqliteModelStore(database);
        store.save(new Bill(1, new BigDecimal("10.50"), DUE, State.OPEN, List.of(1), null));
        saved = load(1);
    }

    private Bill load(long id) {
        return store.table(Bill.class).findById(id).orElseThrow();
    }

    @Test
    void anAddedRowLoadsWithAllItsDigits() {
        json(201, call("POST", "Bill/rows", """
                [{"id": 2, "total": 12345678901234567890.10, "due": "2024-02-29", "state": "PAID", "parts": [2, 3]}]
                """));

        assertThat(load(2))
                .isEqualTo(new Bill(
                        2, new BigDecimal("12345678901234567890.10"), DUE, State.PAID, List.of(2, 3), saved.version()));
        assertThat(get("api/tables").body()).contains("\"model\": \"Bill\"");
    }

    @Test
    void aChangeRaisesTheVersion() {
        String row = call("Bill/rows/1").body();

        json(200, call("PATCH", "Bill/rows/1", row.replace("OPEN", "PAID")));

        assertThatThrownBy(() -> store.save(saved)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(load(1)).isEqualTo(new Bill(1, saved.total(), DUE, State.PAID, List.of(1), saved.version() + 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"total\": \"much\"}",
                "{\"due\": \"2023-02-29\"}",
                "{\"state\": \"LOST\"}",
                "{\"parts\": [\"one\"]}",
                "{\"parts\": {\"a\": 1}}"
            })
    void aValueOfAnotherShapeIsRefused(String body) {
        json(400, call("PATCH", "Bill/rows/1", body));

        assertThat(load(1)).isEqualTo(saved);
    }

    @Test
    void theStoresOwnTablesAreReadButNotWritten() {
        json(200, call("_modelstore_tables/rows"));

        assertProblem(403, "kept by the store", call("POST", "_modelstore_tables/rows", "[{}]"));
    }
}
