package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.NullNode;

class UntypedTest extends StoreFixture {

    record Nested(Object any, JsonNode tree) {}

    record Bag(long id, Object any, Map<String, Object> map, List<Object> list, JsonNode tree, Nested nested) {}

    static Stream<Object> jsonValues() {
        return Stream.of(
                "007",
                "null",
                true,
                5,
                5L,
                Long.MAX_VALUE,
                BigInteger.TEN.pow(30),
                1.1,
                1e300,
                5.0,
                -0.0,
                new BigDecimal("1.10"),
                new BigDecimal("2.5"),
                new BigDecimal("5"),
                new BigDecimal("1E+3"),
                new BigDecimal("1E-30"),
                Arrays.asList(1, null, List.of(2L)),
                Map.of("a", Map.of("b", new BigDecimal("1.10"))));
    }

    @ParameterizedTest
    @MethodSource("jsonValues")
    @SqliteOnly
    void jsonsOwnValuesComeBackInTheirOwnClass(Object value) {
        JsonNode tree = JsonMapper.shared().valueToTree(Map.of("value", value));

        assertComesBackEqual(new Bag(1, value, Map.of("key", value), List.of(value), tree, new Nested(value, tree)));
        assertThat(value("select json_valid(map) and json_valid(nested) from Bag"))
                .isEqualTo(1L);
    }

    @Test
    @SqliteOnly // PostgreSQL's ->> always gives text.
    void numbersStayNumbersForSql() {
        store.save(new Bag(1, null, Map.of("long", 5L, "decimal", new BigDecimal("1.10")), null, null, null));

        assertThat(store.table(Bag.class)
                        .where("map ->> 'long' = 5 and map ->> 'decimal' > 1")
                        .count())
                .isEqualTo(1);
    }

    @Test
    void aJsonNullIsNotAJavaNull() {
        assertComesBackEqual(
                new Bag(1, null, null, null, NullNode.getInstance(), new Nested(null, NullNode.getInstance())));
        assertComesBackEqual(new Bag(1, null, null, null, null, new Nested(null, null)));
    }

    static Stream<Object> otherValues() {
        return Stream.of(
                UUID.randomUUID(),
                Instant.EPOCH,
                1.5f,
                Double.NaN,
                Set.of(1),
                Map.of(1, 2),
                new int[] {1},
                new Nested(1, null),
                DayOfWeek.MONDAY,
                IntNode.valueOf(1));
    }

    @ParameterizedTest
    @MethodSource("otherValues")
    void anythingElseIsRefused(Object value) {
        assertRefused(new Bag(1, value, null, null, null, null), "Bag.any", "would come back as");
        assertRefused(new Bag(1, null, Map.of("key", value), null, null, null), "Bag.map", "would come back as");
        assertRefused(new Bag(1, null, null, null, null, new Nested(value, null)), "Bag.nested", ".any");
    }
}
