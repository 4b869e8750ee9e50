package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Inline;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A property changes its type: the value is carried over whole, or the change stops and the file stays as it was. */
class ValueConversionTest extends SchemaFixture {

    record Texts(long id, String value) {}

    record Ints(long id, Integer value) {}

    record Flags(long id, Boolean value) {}

    record Years(long id, Year value) {}

    record Bytes(long id, byte[] value) {}

    record Untyped(long id, Object value) {}

    record Days(long id, LocalDate value) {}

    record Times(long id, LocalDateTime value) {}

    record Instants(long id, Instant value) {}

    record Dates(long id, Date value) {}

    record Offsets(long id, OffsetDateTime value) {}

    record TextLists(long id, List<String> value) {}

    record IntLists(long id, List<Integer> value) {}

    record IntArrays(long id, int[] value) {}

    record TextSets(long id, Set<String> value) {}

    record Letters(long id, char[] value) {}

    record DateLists(long id, List<Date> value) {}

    record InstantLists(long id, List<Instant> value) {}

    record TextMaps(long id, Map<String, String> value) {}

    record IntMaps(long id, Map<String, Integer> value) {}

    record LongKeys(long id, Map<Long, String> value) {}

    record IntKeys(long id, Map<Integer, String> value) {}

    enum Size {
        SMALL,
        @JsonAlias("BIG")
        LARGE
    }

    record Sizes(long id, Size value) {}

    record SizeKeys(long id, Map<Size, String> value) {}

    record Point(Integer x, Integer y) {}

    record Points(long id, Point value) {}

    record PointLists(long id, List<Point> value) {}

    record PointKeys(long id, Map<Point, String> value) {}

    record Column(Integer x) {}

    record ColumnKeys(long id, Map<Column, String> value) {}

    record Path(List<Integer> steps, Map<String, Integer> marks) {}

    record PathLists(long id, List<Path> value) {}

    record PathSets(long id, Set<Path> value) {}

    record ListsOfLists(long id, List<List<String>> value) {}

    record SetsOfSets(long id, Set<Set<String>> value) {}

    sealed interface Figure {}

    record Dot(int size) implements Figure {}

    record Ring(int size) implements Figure {}

    record Figures(long id, Figure value) {}

    record FigureLists(long id, List<Figure> value) {}

    record FigureSets(long id, Set<Figure> value) {}

    record Dots(long id, Dot value) {}

    record Branch(Integer size, List<Branch> branches) {}

    record Trees(long id, Branch value) {}

    record TextBranch(String size, List<TextBranch> branches) {}

    record TextTrees(long id, TextBranch value) {}

    record Tag(String id) {}

    record Tagged(long id, Tag value) {}

    record TagLists(long id, List<Tag> value) {}

    record TagSets(long id, Set<Tag> value) {}

    record TagMaps(long id, Map<String, Tag> value) {}

    record TagsByNumber(long id, Map<Integer, Tag> value) {}

    record InlineTagMaps(long id, @Inline Map<String, Tag> value) {}

    record InlineTagLists(long id, @Inline List<Tag> value) {}

    private static final Tag A = new Tag("a");
    private static final Tag B = new Tag("b");
    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");
    private static final LocalDate DAY = LocalDate.of(2024, 3, 1);

    static Stream<Arguments> losses() {
        Path path = new Path(List.of(1), Map.of("a", 1));
        return Stream.of(
                Arguments.of(new Ints(7, 2), Flags.class),
                Arguments.of(new Flags(7, true), Years.class),
                Arguments.of(new Texts(7, "abcd"), Bytes.class),
                Arguments.of(new Bytes(7, new byte[] {1}), Texts.class),
                Arguments.of(new Bytes(7, new byte[] {1}), Untyped.class),
                Arguments.of(new Instants(7, NOON), Times.class),
                Arguments.of(new Offsets(7, NOON.atOffset(ZoneOffset.ofHours(1))), Instants.class),
                Arguments.of(new Texts(7, "2024-03-01T12:00:00.000000001Z"), Dates.class),
                Arguments.of(new InstantLists(7, List.of(NOON.plusNanos(1))), DateLists.class),
                Arguments.of(new IntLists(7, Arrays.asList(1, null)), IntArrays.class),
                Arguments.of(new TextLists(7, List.of("a", "a")), TextSets.class),
                Arguments.of(new Letters(7, new char[] {'a', 'b'}), TextSets.class),
                Arguments.of(new PathLists(7, List.of(path, path)), PathSets.class),
                Arguments.of(new ListsOfLists(7, List.of(List.of("a", "b"), List.of("b", "a"))), SetsOfSets.class),
                Arguments.of(new FigureLists(7, List.of(new Dot(1), new Dot(1))), FigureSets.class),
                Arguments.of(new TextMaps(7, Map.of("a", "01")), IntMaps.class),
                Arguments.of(new LongKeys(7, Map.of(1L << 40, "a")), IntKeys.class),
                Arguments.of(new TextMaps(7, Map.of("HUGE", "a")), SizeKeys.class),
                Arguments.of(new TextMaps(7, Map.of("BIG", "a", "LARGE", "b")), SizeKeys.class),
                Arguments.of(new PointKeys(7, Map.of(new Point(1, 2), "a")), ColumnKeys.class),
                Arguments.of(new Texts(7, "HUGE"), Sizes.class),
                Arguments.of(new Figures(7, new Dot(1)), TextMaps.class),
                Arguments.of(new Points(7, new Point(1, 2)), Figures.class),
                Arguments.of(new Figures(7, new Ring(1)), Dots.class),
                Arguments.of(new TextTrees(7, new TextBranch("1", List.of(new TextBranch("01", null)))), Trees.class),
                Arguments.of(new TagLists(7, List.of(A, B)), Tagged.class),
                Arguments.of(new TagLists(7, List.of(A, A)), TagSets.class),
                Arguments.of(new TagLists(7, List.of(A)), TagMaps.class),
                Arguments.of(new TagMaps(7, Map.of("x", A)), TagLists.class),
                Arguments.of(new TagMaps(7, Map.of("01", A)), TagsByNumber.class),
                Arguments.of(new Texts(7, "unknown"), Tagged.class));
    }

    @ParameterizedTest
    @MethodSource("losses")
    void aValueThatWouldChangeStops(Object model, Class<?> next) {
        saveInItsRelease(model);

        assertStops(next, ".value", "id 7", "would not survive");
    }

    static Stream<Arguments> conversions() {
        Path path = new Path(List.of(1), Map.of("a", 1));
        List<Path> paths = List.of(path, new Path(List.of(2), path.marks), new Path(path.steps, Map.of("a", 2)));
        List<Figure> figures = List.of(new Dot(1), new Ring(1), new Ring(2));
        return Stream.of(
                Arguments.of(new Ints(7, 1), new Flags(7, true)),
                Arguments.of(new Flags(7, true), new Ints(7, 1)),
                Arguments.of(new Texts(7, "false"), new Flags(7, false)),
                Arguments.of(new Texts(7, "a"), new Untyped(7, "a")),
                Arguments.of(new Texts(7, "BIG"), new Sizes(7, Size.LARGE)),
                Arguments.of(new Texts(7, "2024-03-01"), new Days(7, DAY)),
                Arguments.of(new Days(7, DAY), new Times(7, DAY.atStartOfDay())),
                Arguments.of(new TextLists(7, List.of()), new Texts(7, null)),
                Arguments.of(new Untyped(7, List.of(1, 2)), new TextLists(7, List.of("1", "2"))),
                Arguments.of(new Untyped(7, Map.of("x", 1, "y", 2)), new Points(7, new Point(1, 2))),
                Arguments.of(new TextMaps(7, Map.of("x", "1", "y", "2")), new Points(7, new Point(1, 2))),
                Arguments.of(new Points(7, new Point(1, 2)), new TextMaps(7, Map.of("x", "1", "y", "2"))),
                Arguments.of(new Points(7, new Point(1, 2)), new PointLists(7, List.of(new Point(1, 2)))),
                Arguments.of(new TextMaps(7, Map.of("BIG", "a")), new SizeKeys(7, Map.of(Size.LARGE, "a"))),
                Arguments.of(new LongKeys(7, Map.of(1L, "a")), new IntKeys(7, Map.of(1, "a"))),
                Arguments.of(new PathLists(7, paths), new PathSets(7, Set.copyOf(paths))),
                Arguments.of(new FigureLists(7, figures), new FigureSets(7, Set.copyOf(figures))),
                Arguments.of(
                        new Trees(7, new Branch(1, List.of(new Branch(2, null)))),
                        new TextTrees(7, new TextBranch("1", List.of(new TextBranch("2", null))))),
                Arguments.of(new TagLists(7, List.of(A)), new Tagged(7, A)),
                Arguments.of(new TagLists(7, List.of()), new Tagged(7, null)),
                Arguments.of(new Tagged(7, null), new TagLists(7, null)),
                Arguments.of(new TagLists(7, List.of(A, B)), new TagSets(7, Set.of(A, B))),
                Arguments.of(new TagMaps(7, Map.of("1", A)), new TagsByNumber(7, Map.of(1, A))),
                Arguments.of(new TagMaps(7, Map.of("x", A)), new InlineTagMaps(7, Map.of("x", A))),
                Arguments.of(new InlineTagMaps(7, Map.of("x", A, "y", B)), new TagMaps(7, Map.of("x", A, "y", B))),
                Arguments.of(new InlineTagLists(7, List.of()), new TagLists(7, List.of())),
                Arguments.of(
                        new InlineTagLists(7, Arrays.asList(B, null, A)), new TagLists(7, Arrays.asList(B, null, A))));
    }

    @ParameterizedTest
    @MethodSource("conversions")
    void aValueThatSurvivesIsCarriedOver(Object model, Object expected) {
        saveInItsRelease(model);

        assertThat(release(expected.getClass()).findAll()).isEqualTo(List.of(expected));
    }

    @Test
    void storedIdsBecomeLinksWithTheirNullsAndKeys() {
        store.saveAll(List.of(A, B));
        release(TextLists.class).save(new TextLists(1, Arrays.asList("b", null, "a")));
        assertThat(release(TagLists.class).findAll()).containsExactly(new TagLists(1, Arrays.asList(B, null, A)));

        store.table("U", TextMaps.class).save(new TextMaps(1, Map.of("x", "a")));
        reopen();
        assertThat(store.table("U", TagMaps.class).findAll()).containsExactly(new TagMaps(1, Map.of("x", A)));
    }

    @Test
    void aNullStopsAPrimitiveOnlyInRowsThatHadTheProperty() {
        record Box(Integer width) {}
        record Boxed(long id, @JsonUnwrapped Box box) {}
        record Case(int width) {}
        record Cased(long id, @JsonUnwrapped Case box) {}
        release(Boxed.class).saveAll(List.of(new Boxed(1, null), new Boxed(2, new Box(null))));
        assertStops(Cased.class, "id 2", "null");

        release(Boxed.class).save(new Boxed(2, new Box(5)));
        assertThat(release(Cased.class).findAll()).containsExactly(new Cased(1, null), new Cased(2, new Case(5)));
    }

    @Test
    void aValueThatTheNewClassRejectsStops() {
        record Positive(Long x, Long y) {
            Positive {
                if (x < 0) {
                    throw new IllegalArgumentException("negative");
                }
            }
        }
        record Positives(long id, List<Positive> value) {}
        release(Points.class).save(new Points(7, new Point(-1, 2)));

        assertStops(Positives.class, ".value", "id 7");
    }

    @SuppressWarnings("unchecked")
    private void saveInItsRelease(Object model) {
        store.table("T", (Class<Object>) model.getClass()).save(model);
    }
}
