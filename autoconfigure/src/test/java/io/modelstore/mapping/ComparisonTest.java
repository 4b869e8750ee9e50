package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.ModelTable;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.domain.Sort;

/** Filters and sorts compare values, not their text. */
class ComparisonTest extends StoreFixture {

    enum Level {
        LOW,
        @JsonProperty("mid")
        MEDIUM,
        HIGH
    }

    record Offer(long id, BigDecimal price, Instant at, OffsetDateTime local, Duration length, Level level) {}

    ModelTable<Offer> offers;

    static Offer offer(long id, String price, String at, String local, long seconds, Level level) {
        return new Offer(
                id,
                new BigDecimal(price),
                Instant.parse("2024-03-01T" + at),
                OffsetDateTime.parse("2024-03-01T" + local),
                Duration.ofSeconds(seconds),
                level);
    }

    @BeforeEach
    void fill() {
        store.saveAll(List.of(
                offer(1, "10.50", "10:00:00.002Z", "11:00Z", 100, Level.HIGH),
                offer(2, "9.5", "10:00:00Z", "12:00+02:00", -20, Level.LOW),
                offer(3, "12345678901234567890.12", "11:00:00Z", "09:00-03:00", 3000, Level.MEDIUM),
                offer(4, "12345678901234567890.13", "12:00:00Z", "20:00Z", 20_000, Level.HIGH)));
        reopen();
        offers = store.table(Offer.class);
    }

    List<Long> matching(String condition, Object... parameters) {
        return offers.where(condition, parameters).list().stream()
                .map(Offer::id)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "at", "local", "length"})
    void order(String property) {
        assertThat(offers.query().orderBy(Sort.by(property)).list())
                .extracting(Offer::id)
                .containsExactly(2L, 1L, 3L, 4L);
    }

    @Test
    void decimalsInFragments() {
        assertThat(matching("price = ?", new BigDecimal("10.5"))).containsExactly(1L);
        assertThat(matching("price = 10.5")).containsExactly(1L);
        assertThat(matching("? > Offer.price", 10)).containsExactly(2L);
        assertThat(matching("price > -1 and \"price\" < ?", 10.5)).containsExactly(2L);
        assertThat(matching("price = 12345678901234567890.12")).containsExactly(3L);
        assertThat(matching("price > ?", new BigDecimal("12345678901234567890.12")))
                .containsExactly(4L);
        assertThat(matching("price between ? and ?", BigDecimal.TEN, new BigDecimal("12345678901234567890.125")))
                .containsExactly(1L, 3L);
        assertThat(matching("price in (9.50, ?)", new BigDecimal("12345678901234567890.130")))
                .containsExactly(2L, 4L);
        assertThat(matching("price in (?)", Collections.nCopies(99, new BigDecimal("10.500"))))
                .containsExactly(1L);
        assertThat(matching("price * 2 < ?", new BigDecimal("20.0"))).containsExactly(2L);
        assertThat(offers.where("price < 100").delete()).isEqualTo(2);
    }

    @Test
    void timesInFragments() {
        OffsetDateTime ten = OffsetDateTime.parse("2024-03-01T15:30+05:30");

        assertThat(matching("at > ? and id < 3", ten.toInstant())).containsExactly(1L);
        assertThat(matching("at = ?", ten)).containsExactly(2L);
        assertThat(matching("local = ?", ten)).containsExactly(2L);
        assertThat(matching("local <= ?", ten.toInstant())).containsExactly(2L);
        assertThat(matching("length < ?", Duration.ofMinutes(2))).containsExactly(1L, 2L);
    }

    @Test
    void enumsGoByTheirStoredNameAndSortAsDeclared() {
        assertThat(matching("level = ?", Level.MEDIUM)).containsExactly(3L);
        assertThat(matching("level = 'mid'")).containsExactly(3L);
        assertThat(offers.query().orderBy(Sort.by("level")).list())
                .extracting(Offer::id)
                .containsExactly(2L, 3L, 1L, 4L);
    }
}
