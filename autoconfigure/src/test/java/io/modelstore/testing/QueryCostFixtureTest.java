package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Indexed;
import org.junit.jupiter.api.Test;

class QueryCostFixtureTest extends QueryCostFixture {

    record Tag(long id, @Indexed String code, String label) {
        static Tag number(int n) {
            return new Tag(n, "c" + n, "l" + n);
        }
    }

    private Runnable find(String condition) {
        return () -> store.table(Tag.class).query().where(condition).list();
    }

    @Test
    void aLookUpInAnIndexPasses() {
        assertSameCostAtAnySize(Tag::number, find("code = 'c7'"));
    }

    @Test
    void aScanFails() {
        assertThatThrownBy(() -> assertSameCostAtAnySize(Tag::number, find("label = 'l7'")))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("steps of query 0");
    }
}
