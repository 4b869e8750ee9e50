package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataRetrievalFailureException;

/** An engine may pass a flat record's columns straight to its constructor, and must give what any other load gives. */
class FlatRecordsTest extends StoreFixture {

    /** The id is not first, and two values have companion columns. */
    record Reading(
            Instant at,
            int count,
            String id,
            BigDecimal price,
            long total,
            double mean,
            boolean valid,
            Integer spare,
            Optional<String> note) {}

    record Age(long id, int years) {
        Age {
            if (years < 0) {
                throw new IllegalArgumentException("negative");
            }
        }
    }

    @Test
    void eachValueGoesToItsOwnComponent() {
        Instant at = Instant.ofEpochSecond(5, 123_456_789);
        List<Reading> readings = List.of(
                new Reading(at, -1, "a", new BigDecimal("1E+3"), Long.MIN_VALUE, Double.NaN, true, 7, Optional.of("")),
                new Reading(null, Integer.MAX_VALUE, "b", null, 2, 0.5, false, null, Optional.empty()));
        store.saveAll(readings);

        assertThat(store.findAll(Reading.class)).isEqualTo(readings);
    }

    @Test
    void aConstructorsRefusalNamesTheRow() {
        store.saveAll(List.of(new Age(1, 1), new Age(42, 2)));
        engine.execute("update \"Age\" set years = -1 where id = 42");

        assertFails(DataRetrievalFailureException.class, () -> store.findAll(Age.class), "id 42", "constructor of Age");
    }
}
