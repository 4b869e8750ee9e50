package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import org.springframework.data.domain.Sort;
import org.springframework.util.FileSystemUtils;

@PropertyDefaults(tries = 60)
@Tag("contract") // jqwik does not see the tag of the fixture.
class RoundTripPropertiesTest extends StoreFixture {

    record Values(
            String text,
            Long whole,
            Double real,
            BigDecimal decimal,
            Instant instant,
            OffsetDateTime offset,
            Duration length,
            DayOfWeek day) {}

    record Leaf(int id, String name) {}

    record Sample(
            Long id, @JsonUnwrapped Values columns, List<Values> json, List<Leaf> leaves, Map<String, Leaf> named) {}

    @BeforeTry
    void openFresh() throws IOException {
        folder = Files.createTempDirectory("modelstore-property");
        open();
    }

    @AfterTry
    void remove() throws IOException {
        discard();
        FileSystemUtils.deleteRecursively(folder);
    }

    Arbitrary<String> texts() {
        return Arbitraries.of("", "\0", "'", "\"", "\\", "0", "1e5", "a", "B", "ß", "日", "😀", " ")
                .filter(engine::holds)
                .list()
                .ofMaxSize(5)
                .map(parts -> String.join("", parts));
    }

    static Arbitrary<Instant> instants(long lastSecond) {
        Arbitrary<Long> seconds = Arbitraries.oneOf(
                Arbitraries.longs().between(-lastSecond, lastSecond),
                Arbitraries.longs().between(-99_999, 99_999));
        return Combinators.combine(seconds, Arbitraries.integers().between(0, 999_999_999))
                .as((second, nano) -> Instant.ofEpochSecond(second, nano));
    }

    Arbitrary<Values> values() {
        Arbitrary<ZoneOffset> offsets =
                Arbitraries.integers().between(-64_800, 64_800).map(ZoneOffset::ofTotalSeconds);
        return Combinators.combine(
                        texts().injectNull(0.1),
                        Arbitraries.longs().injectNull(0.1),
                        Arbitraries.longs()
                                .map(Double::longBitsToDouble)
                                .map(real -> real + 0.0)
                                .injectNull(0.1),
                        Combinators.combine(
                                        Arbitraries.bigIntegers(),
                                        Arbitraries.integers().between(-30, 120))
                                .as(BigDecimal::new)
                                .injectNull(0.1),
                        instants(31_000_000_000_000_000L).filter(engine::holds).injectNull(0.1),
                        Combinators.combine(instants(400_000_000_000L), offsets)
                                .as(Instant::atOffset)
                                .filter(engine::holds)
                                .injectNull(0.1),
                        Combinators.combine(
                                        Arbitraries.longs(), Arbitraries.longs().between(0, 999_999_999))
                                .as(Duration::ofSeconds)
                                .injectNull(0.1),
                        Arbitraries.of(DayOfWeek.class).injectNull(0.1))
                .as(Values::new);
    }

    @Provide
    Arbitrary<List<Sample>> samples() {
        Arbitrary<Leaf> leaves = Arbitraries.integers().between(0, 5).map(id -> new Leaf(id, "leaf " + id));
        return Combinators.combine(
                        values(),
                        values().injectNull(0.2).list().ofMaxSize(2).injectNull(0.2),
                        leaves.injectNull(0.2).list().ofMaxSize(6).injectNull(0.2),
                        Arbitraries.maps(texts(), leaves).ofMaxSize(3).injectNull(0.2))
                .as((columns, json, list, named) -> new Sample(null, columns, json, list, named))
                .list()
                .ofMaxSize(25);
    }

    @Property(seed = "20240301")
    void saveThenLoadGivesAnEqualValue(@ForAll("samples") List<Sample> samples) {
        store.saveAll(samples);
        // Each row is overwritten with another's content, so that updates and link changes are covered too.
        List<Sample> shifted = new ArrayList<>();
        for (int i = 0; i < samples.size(); i++) {
            Sample next = samples.get((i + 1) % samples.size());
            shifted.add(new Sample(i + 1L, next.columns, next.json, next.leaves, next.named));
        }
        store.saveAll(shifted);
        reopen();

        assertThat(store.findAll(Sample.class)).isEqualTo(shifted);
    }

    @Property(seed = "20240302")
    void orderInTheStoreIsOrderInJava(@ForAll("samples") List<Sample> samples) {
        List<Sample> saved = store.saveAll(samples);
        reopen();

        assertOrder(saved, "text", Values::text);
        assertOrder(saved, "whole", Values::whole);
        assertOrder(saved, "real", Values::real);
        assertOrder(saved, "decimal", Values::decimal);
        assertOrder(saved, "instant", Values::instant);
        assertOrder(saved, "offset", values -> values.offset == null ? null : values.offset.toInstant());
        assertOrder(saved, "length", Values::length);
        assertOrder(saved, "day", Values::day);
    }

    <V extends Comparable<V>> void assertOrder(List<Sample> saved, String column, Function<Values, V> key) {
        Comparator<Sample> order = Comparator.comparing(
                sample -> key.apply(sample.columns), Comparator.nullsFirst(Comparator.naturalOrder()));

        assertThat(store.table(Sample.class).query().orderBy(Sort.by(column)).list())
                .as(column)
                .isEqualTo(saved.stream().sorted(order).toList());
    }
}
