package io.modelstore.repository;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.QueryCreationException;

class KeywordsTest extends StoreFixture {

    enum Rank {
        LOW,
        HIGH
    }

    record Pin(String label, BigDecimal weight) {}

    record Address(String town, Instant since, List<Pin> pins) {}

    record Team(String id, String name) {}

    record Badge(String id, String colour, int level) {}

    record Person(
            long id,
            String name,
            Integer age,
            Rank rank,
            boolean active,
            Address address,
            List<String> tags,
            Optional<Team> team,
            List<Badge> badges,
            Ref<Person> boss) {}

    record Summary(String name, String teamName, List<Colour> badges) {}

    record Colour(String colour) {}

    record RankOnly(Rank rank) {}

    interface Named {
        String getName();
    }

    interface Greetings {
        String greet();
    }

    interface People extends ModelRepository<Person, Long>, Greetings {
        List<Person> findByName(@Nullable String name);

        List<Person> findByNameNot(@Nullable String name);

        List<Person> findByNameIgnoreCase(String name);

        List<Person> findByNameContaining(String part);

        List<Person> findByNameNotContaining(String part);

        List<Person> findByNameContainingIgnoreCase(String part);

        List<Person> findByNameStartingWith(String start);

        List<Person> findByNameEndingWith(String end);

        List<Person> findByNameLike(String pattern);

        List<Person> findByNameNotLike(String pattern);

        List<Person> findByNameRegex(String pattern);

        List<Person> findByNameIsEmpty();

        List<Person> findByAgeBetween(int from, int to);

        List<Person> findByAgeLessThanEqualOrAgeGreaterThanEqual(int low, int high);

        List<Person> findByAgeIn(Collection<Integer> ages);

        List<Person> findByAgeNotIn(Collection<Integer> ages);

        List<Person> findByAgeIsNotNullAndActiveTrue();

        List<Person> findByRankGreaterThan(Rank rank);

        List<Person> findByAddressTown(@Nullable String town);

        List<Person> findByAddressSinceBefore(Instant time);

        List<Person> findByAddressPinsWeightGreaterThan(BigDecimal weight);

        List<Person> findByTagsContaining(String tag);

        List<Person> findByTagsNotContaining(String tag);

        List<Person> findByTagsContainingAndTagsContaining(String one, String other);

        List<Person> findByTagsIsEmpty();

        List<Person> findByTagsIsNull();

        List<Person> findByTeam(Team team);

        List<Person> findByTeamName(@Nullable String name);

        List<Person> findByTeamIdIn(String... ids);

        List<Person> findByBadgesIsNotEmpty();

        List<Person> findByBadgesContaining(Badge badge);

        List<Person> findByBadgesColourAndBadgesLevel(String colour, int level);

        List<Person> findByBoss(Ref<Person> boss);

        Page<Person> findByBadgesColour(String colour, Pageable pageable);

        Slice<Person> findByActiveFalse(Pageable pageable);

        Stream<Person> streamByActive(boolean active, Sort sort);

        List<Person> findTop2ByOrderByAgeDesc();

        List<Person> findByActive(boolean active, Limit limit);

        Window<Person> findFirst2By(ScrollPosition position, Sort sort);

        Optional<Summary> findSummaryById(long id);

        <P> List<P> findByRank(Rank rank, Class<P> type);

        Page<RankOnly> findDistinctBy(Pageable pageable);

        List<Person> removeByActiveTrue();

        default long adults() {
            return findByAgeBetween(18, 200).size();
        }
    }

    static final Team REDS = new Team("r", "Reds");
    static final Badge GOLD = new Badge("g1", "gold", 1);

    People people;

    @BeforeEach
    void fill() {
        people = new ModelRepositoryFactory(store).getRepository(People.class, (Greetings) () -> "hello");
        Address oslo = new Address("Oslo", Instant.EPOCH, List.of(new Pin("a", new BigDecimal("9.5"))));
        Address bern = new Address(
                "Bern",
                Instant.EPOCH.plusMillis(2),
                List.of(new Pin("b", BigDecimal.ONE), new Pin("c", new BigDecimal("10.50"))));
        people.saveAll(List.of(
                new Person(
                        1,
                        "Émile",
                        40,
                        Rank.HIGH,
                        true,
                        oslo,
                        List.of("a", "b"),
                        Optional.of(REDS),
                        List.of(GOLD, new Badge("g2", "gold", 2)),
                        null),
                new Person(
                        2,
                        "a_b*",
                        17,
                        Rank.LOW,
                        false,
                        bern,
                        List.of("ab"),
                        Optional.of(new Team("b", null)),
                        List.of(GOLD, new Badge("s2", "silver", 2)),
                        Ref.to(Person.class, 1)),
                new Person(3, "axb", 17, Rank.LOW, false, null, List.of(), Optional.empty(), List.of(), null),
                new Person(4, null, null, Rank.LOW, false, null, null, Optional.empty(), null, null)));
    }

    static String ids(Iterable<Person> found) {
        return StreamSupport.stream(found.spliterator(), false)
                .map(person -> String.valueOf(person.id))
                .collect(joining());
    }

    @Test
    void textIsLiteralAndCaseSensitiveUnlessAsked() {
        assertThat(ids(people.findByName("émile"))).isEmpty();
        assertThat(ids(people.findByNameIgnoreCase("émile"))).isEqualTo("1");
        assertThat(ids(people.findByNameContainingIgnoreCase("ÉMI"))).isEqualTo("1");
        assertThat(ids(people.findByNameContaining("a_"))).isEqualTo("2");
        assertThat(ids(people.findByNameContaining("A"))).isEmpty();
        assertThat(ids(people.findByNameNotContaining("b"))).isEqualTo("14");
        assertThat(ids(people.findByNameStartingWith("a"))).isEqualTo("23");
        assertThat(ids(people.findByNameEndingWith("b"))).isEqualTo("3");
        assertThat(ids(people.findByNameEndingWith(""))).isEqualTo("123");
        assertThat(ids(people.findByNameLike("a_b%"))).isEqualTo("23");
        assertThat(ids(people.findByNameLike("a\\_b*"))).isEqualTo("2");
        assertThat(ids(people.findByNameNotLike("A%"))).isEqualTo("1234");
        assertThat(ids(people.findByNameRegex("^\\p{Lu}|xb$"))).isEqualTo("13");
        assertThatThrownBy(() -> people.findByNameRegex("(")).isInstanceOf(InvalidDataAccessApiUsageException.class);
    }

    @Test
    void comparisonsAndNulls() {
        List<Integer> many = IntStream.range(18, 300_018).boxed().toList();

        assertThat(ids(people.findByName(null))).isEqualTo("4");
        assertThat(ids(people.findByNameNot(null))).isEqualTo("123");
        assertThat(ids(people.findByNameNot("axb"))).isEqualTo("124");
        assertThat(ids(people.findByNameIsEmpty())).isEqualTo("4");
        assertThat(ids(people.findByAgeBetween(17, 39))).isEqualTo("23");
        assertThat(ids(people.findByAgeLessThanEqualOrAgeGreaterThanEqual(16, 40)))
                .isEqualTo("1");
        assertThat(ids(people.findByAgeIn(many))).isEqualTo("1");
        assertThat(ids(people.findByAgeNotIn(many))).isEqualTo("234");
        assertThat(ids(people.findByAgeIn(Arrays.asList(40, null)))).isEqualTo("14");
        assertThat(ids(people.findByAgeIsNotNullAndActiveTrue())).isEqualTo("1");
        assertThat(ids(people.findByRankGreaterThan(Rank.LOW))).isEqualTo("1");
    }

    @Test
    void pathsIntoJson() {
        assertThat(ids(people.findByAddressTown("Bern"))).isEqualTo("2");
        assertThat(ids(people.findByAddressTown(null))).isEqualTo("34");
        assertThat(ids(people.findByAddressSinceBefore(Instant.EPOCH.plusMillis(1))))
                .isEqualTo("1");
        assertThat(ids(people.findByAddressPinsWeightGreaterThan(BigDecimal.TEN)))
                .isEqualTo("2");
        assertThat(ids(people.findByTagsContaining("a"))).isEqualTo("1");
        assertThat(ids(people.findByTagsNotContaining("a"))).isEqualTo("234");
        assertThat(ids(people.findByTagsContainingAndTagsContaining("b", "a"))).isEqualTo("1");
        assertThat(ids(people.findByTagsIsEmpty())).isEqualTo("34");
        assertThat(ids(people.findByTagsIsNull())).isEqualTo("4");
        assertThat(ids(people.findAll(Sort.by("address.town")))).isEqualTo("3421");
    }

    @Test
    void pathsAcrossReferences() {
        assertThat(ids(people.findByTeam(REDS))).isEqualTo("1");
        assertThat(ids(people.findByTeamName("Reds"))).isEqualTo("1");
        assertThat(ids(people.findByTeamName(null))).isEqualTo("234");
        assertThat(people.findByTeamIdIn("b", "r")).hasSize(2);
        assertThat(ids(people.findByBadgesIsNotEmpty())).isEqualTo("12");
        assertThat(ids(people.findByBadgesContaining(GOLD))).isEqualTo("12");
        assertThat(ids(people.findByBadgesColourAndBadgesLevel("gold", 2)))
                .as("both in one badge")
                .isEqualTo("1");
        assertThat(ids(people.findByBoss(Ref.to(Person.class, 1)))).isEqualTo("2");
        Page<Person> page = people.findByBadgesColour(
                "gold", PageRequest.of(0, 1, Sort.by("team.name").descending()));
        assertThat(ids(page) + " of " + page.getTotalElements()).isEqualTo("1 of 2");
        assertThatThrownBy(() -> people.findAll(Sort.by("badges.colour")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("many values");
        assertThatThrownBy(() -> people.findAll(Sort.by("address.town') --")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("no stored property");
    }

    @Test
    void returnTypes() {
        assertThat(people.findByActiveFalse(PageRequest.of(0, 2)).hasNext()).isTrue();
        assertThat(people.findByActiveFalse(PageRequest.of(1, 2)).hasNext()).isFalse();
        assertThat(ids(people.streamByActive(false, Sort.by("id").descending()).toList()))
                .isEqualTo("432");
        assertThat(ids(people.findTop2ByOrderByAgeDesc())).isEqualTo("12");
        assertThat(ids(people.findByActive(false, Limit.of(1)))).isEqualTo("2");
        assertThat(people.findSummaryById(1))
                .contains(new Summary("Émile", "Reds", List.of(new Colour("gold"), new Colour("gold"))));
        assertThat(people.findByRank(Rank.HIGH, Named.class))
                .extracting(Named::getName)
                .containsExactly("Émile");
        assertThat(people.findByRank(Rank.HIGH, RankOnly.class)).containsExactly(new RankOnly(Rank.HIGH));
        assertThat(people.findDistinctBy(PageRequest.of(0, 1)).getTotalElements())
                .isEqualTo(2);
        assertThat(people.adults() + people.greet()).isEqualTo("1hello");
        people.deleteById(2L);
        assertThat(ids(people.removeByActiveTrue()) + "-" + ids(people.findAll()))
                .isEqualTo("1-34");
    }

    @ParameterizedTest
    @ValueSource(strings = {"age", "name", "rank", "team.name", "address.town"})
    void windowsVisitEachModelOnceAlsoThroughNullsAndTies(String property) {
        for (Sort sort : List.of(
                Sort.by(property),
                Sort.by(property).descending(),
                Sort.by(Sort.Order.asc(property).nullsLast()))) {
            for (ScrollPosition start : List.of(ScrollPosition.keyset(), ScrollPosition.offset())) {
                Window<Person> first = people.findFirst2By(start, sort);
                Window<Person> second = people.findFirst2By(first.positionAt(1), sort);

                assertThat(ids(first) + ids(second)).isEqualTo(ids(people.findAll(sort)));
                assertThat(List.of(first.hasNext(), second.hasNext())).containsExactly(true, false);
                if (second.positionAt(0) instanceof KeysetScrollPosition position) {
                    assertThat(ids(people.findFirst2By(position.backward(), sort)))
                            .isEqualTo(ids(first));
                }
            }
        }
    }

    interface BadPath extends ModelRepository<Person, Long> {
        List<Person> findByTeamNmae(String name);
    }

    interface BadKeyword extends ModelRepository<Person, Long> {
        List<Person> findByAgeStartingWith(String start);
    }

    interface BadArguments extends ModelRepository<Person, Long> {
        List<Person> findByAgeIn(int age);
    }

    interface BadProjection extends ModelRepository<Person, Long> {
        List<Colour> findByAge(int age);
    }

    @Test
    void mistakesFailAtStartUp() {
        Map.of(
                        BadPath.class,
                        "Did you mean 'name'",
                        BadKeyword.class,
                        "does not apply to 'age'",
                        BadArguments.class,
                        "take a collection",
                        BadProjection.class,
                        "colour")
                .forEach(
                        (type, words) -> assertThatThrownBy(() -> new ModelRepositoryFactory(store).getRepository(type))
                                .isInstanceOf(QueryCreationException.class)
                                .hasMessageContaining(words));
    }
}
