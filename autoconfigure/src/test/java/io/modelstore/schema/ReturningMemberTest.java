package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A member that was removed from a JSON value, and returns with another type, is converted from the type it had. */
class ReturningMemberTest extends SchemaFixture {

    record Full(String name, byte[] code) {}

    record Bare(String name) {}

    record Back(String name, String code) {}

    record Box<T>(T content) {}

    record Renamed<T>(@JsonAlias("content") T load) {}

    record FullOne(long id, Full value) {}

    record FullList(long id, List<Full> value) {}

    record FullMap(long id, Map<String, Full> value) {}

    record FullBox(long id, Box<Full> value) {}

    record BareOne(long id, Bare value) {}

    record BareList(long id, List<Bare> value) {}

    record BareMap(long id, Map<String, Bare> value) {}

    record BareBox(long id, Renamed<Bare> value) {}

    record BackOne(long id, Back value) {}

    record BackList(long id, List<Back> value) {}

    record BackMap(long id, Map<String, Back> value) {}

    record BackBox(long id, Renamed<Back> value) {}

    sealed interface FullKind {}

    @JsonTypeName("part")
    record FullPart(String name, byte[] code) implements FullKind {}

    sealed interface BareKind {}

    @JsonTypeName("part")
    record BarePart(String name) implements BareKind {}

    sealed interface BackKind {}

    @JsonTypeName("part")
    record BackPart(String name, String code) implements BackKind {}

    record FullKinds(long id, FullKind value) {}

    record FullParts(long id, FullPart value) {}

    record BareKinds(long id, BareKind value) {}

    record BareParts(long id, BarePart value) {}

    record BackKinds(long id, BackKind value) {}

    static Stream<Arguments> histories() {
        Full full = new Full("a", new byte[] {1, 2, 3});
        FullPart part = new FullPart("a", full.code);
        return Stream.of(
                Arguments.of(new FullOne(7, full), BareOne.class, BackOne.class),
                Arguments.of(new FullOne(7, full), BareList.class, BackList.class),
                Arguments.of(new FullList(7, List.of(full)), BareOne.class, BackOne.class),
                Arguments.of(new FullList(7, List.of(full)), BareList.class, BackList.class),
                Arguments.of(new FullMap(7, Map.of("k", full)), BareMap.class, BackMap.class),
                Arguments.of(new FullBox(7, new Box<>(full)), BareBox.class, BackBox.class),
                Arguments.of(new FullKinds(7, part), BareKinds.class, BackKinds.class),
                Arguments.of(new FullKinds(7, part), BareParts.class, BackKinds.class),
                Arguments.of(new FullParts(7, part), BareKinds.class, BackKinds.class));
    }

    /** In JSON, bytes look like text. Only the record of their former type tells that they are none. */
    @ParameterizedTest
    @MethodSource("histories")
    @SuppressWarnings("unchecked")
    void bytesNeverReturnAsText(Object first, Class<?> without, Class<?> withText) {
        store.table("T", (Class<Object>) first.getClass()).save(first);
        assertThat(release(without).findAll()).hasSize(1);

        assertStops(withText, "'code'", "id 7");
    }

    record Line(String item, String unit, int count, String note) {}

    record OldLine(String item, String unit, int count) {}

    record Order(long id, List<Line> lines, Optional<Line> extra) {}

    record OldOrder(long id, List<OldLine> lines, Optional<OldLine> extra) {}

    private List<Line> linesAfterAnOlderClassSaves(OldLine... lines) {
        Line tea = new Line("tea", "box", 1, "green");
        release(Order.class).save(new Order(1, List.of(tea, new Line("jam", "jar", 2, "plum")), Optional.of(tea)));
        release(OldOrder.class).save(new OldOrder(1, Arrays.asList(lines), Optional.of(new OldLine("tea", "box", 5))));

        Order order = release(Order.class).findAll().get(0);
        assertThat(order.extra).contains(new Line("tea", "box", 5, "green"));
        return order.lines;
    }

    @Test
    void aMemberFollowsItsElementToAnotherPlace() {
        assertThat(linesAfterAnOlderClassSaves(new OldLine("jam", "jar", 2), null, new OldLine("tea", "box", 1)))
                .containsExactly(new Line("jam", "jar", 2, "plum"), null, new Line("tea", "box", 1, "green"));
    }

    @Test
    void itStaysWithAnEditedElementAndNeverPassesToAReplacement() {
        assertThat(linesAfterAnOlderClassSaves(new OldLine("tea", "box", 9), new OldLine("oats", "bag", 2)))
                .map(Line::note)
                .containsExactly("green", null);
    }
}
