package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests of refusals trust the fixture to notice a failure that changed something. */
@SqliteOnly
class StoreFixtureTest extends StoreFixture {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "update research set a = '1'",
                "update research set b = 'null'",
                "update research set c = x'02'",
                "delete from research",
                "alter table research rename column a to z",
                "create index by_a on research (a)",
                "insert into words values ('new')"
            })
    void aFailureThatLeavesAChangeIsNoticed(String change) {
        database.executeScript("create table research (a, b, c); insert into research values (1, null, x'01');"
                + "create virtual table words using fts5(text)");
        Runnable changeAndFail = () -> {
            engine.execute(change);
            throw new IllegalStateException("refused");
        };

        assertThatThrownBy(() -> assertFails(IllegalStateException.class, changeAndFail, "refused"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("the database after the failure");
    }
}
