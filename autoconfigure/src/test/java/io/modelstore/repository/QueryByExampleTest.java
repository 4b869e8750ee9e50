package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.data.domain.ExampleMatcher.matching;
import static org.springframework.data.domain.ExampleMatcher.matchingAny;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.domain.ExampleMatcher.StringMatcher;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;
import org.springframework.data.repository.query.QueryByExampleExecutor;

class QueryByExampleTest extends StoreFixture {

    record Maker(String id, String country) {}

    record Size(Integer width, String unit) {}

    record Item(Long id, @JsonProperty("title") String name, BigDecimal price, Maker maker, Size size) {}

    record Name(String name, String makerCountry) {}

    interface Priced {
        BigDecimal getPrice();
    }

    interface Items extends ModelRepository<Item, Long>, ListQueryByExampleExecutor<Item> {}

    private static final Maker NORTH = new Maker("n", "Norway");
    private static final Item TEA = new Item(1L, "Grüner Tee", new BigDecimal("10.50"), NORTH, new Size(3, "cm"));
    private static final Item JAM = new Item(2L, "Jam 100%", new BigDecimal("9"), NORTH, new Size(3, "in"));
    private static final Item OIL = new Item(3L, "Oil", new BigDecimal("10.5"), new Maker("s", "Spain"), null);
    private static final Item BAG = new Item(4L, "Bag", null, null, null);
    private static final Example<Item> ANY = Example.of(named(null));

    private Items items;

    @BeforeEach
    void stock() {
        items = repository(Items.class);
        items.saveAll(List.of(TEA, JAM, OIL, BAG));
    }

    private <R> R repository(Class<R> type) {
        return new ModelRepositoryFactory(store).getRepository(type);
    }

    private static Item named(String name) {
        return new Item(null, name, null, null, null);
    }

    private List<Item> find(Item probe, ExampleMatcher matcher) {
        return items.findAll(Example.of(probe, matcher), Sort.by("id"));
    }

    private List<Item> find(Item probe) {
        return find(probe, matching());
    }

    @Test
    void eachPropertyThatIsSetMustMatch() {
        assertThat(items.findAll(ANY)).hasSize(4);
        assertThat(find(TEA)).containsExactly(TEA);
        assertThat(find(named("Oil"))).containsExactly(OIL);
        assertThat(find(named("oil"))).isEmpty();
        assertThat(find(new Item(null, null, new BigDecimal("10.500"), null, null)))
                .containsExactly(TEA, OIL);
        assertThat(find(new Item(null, "Oil", BigDecimal.ONE, null, null))).isEmpty();
    }

    @Test
    void itLooksIntoReferencesAndJson() {
        assertThat(find(new Item(null, null, null, new Maker(null, "Norway"), null)))
                .containsExactly(TEA, JAM);
        assertThat(find(new Item(null, null, null, new Maker("s", null), null))).containsExactly(OIL);
        assertThat(find(new Item(null, null, null, null, new Size(3, null)))).containsExactly(TEA, JAM);
        assertThat(find(new Item(null, null, null, NORTH, new Size(null, "in"))))
                .containsExactly(JAM);
    }

    @Test
    void stringMatchersTakeTheTextLiterally() {
        ExampleMatcher containing = matching().withStringMatcher(StringMatcher.CONTAINING);

        assertThat(find(named("%"), containing)).containsExactly(JAM);
        assertThat(find(named("' or 1=1 --"), containing)).isEmpty();
        assertThat(find(named("RÜN"), containing.withIgnoreCase())).containsExactly(TEA);
        assertThat(find(named("O"), matching().withStringMatcher(StringMatcher.STARTING)))
                .containsExactly(OIL);
        assertThat(find(
                        named("G"),
                        matching().withMatcher("name", name -> name.endsWith().ignoreCase())))
                .containsExactly(BAG);
        assertThat(find(named("\\d{3}"), matching().withStringMatcher(StringMatcher.REGEX)))
                .containsExactly(JAM);
        assertThat(find(
                        new Item(null, null, new BigDecimal("9"), new Maker(null, "OR"), null),
                        containing.withIgnoreCase()))
                .containsExactly(JAM);
    }

    @Test
    void theMatcherChoosesPathsNullsAndHowTheyCombine() {
        Item oilOrNorwegian = new Item(null, "Oil", null, new Maker(null, "Norway"), null);

        assertThat(find(oilOrNorwegian, matchingAny())).containsExactly(TEA, JAM, OIL);
        assertThat(find(named(null), matchingAny())).hasSize(4);
        assertThat(find(oilOrNorwegian, matching().withIgnorePaths("maker"))).containsExactly(OIL);
        assertThat(find(oilOrNorwegian, matching().withIgnorePaths("maker.country")))
                .containsExactly(OIL);
        assertThat(find(named(null), matching().withIncludeNullValues().withIgnorePaths("id", "name")))
                .containsExactly(BAG);
        assertThat(find(
                        named(" Oil "),
                        matching()
                                .withTransformer(
                                        "name",
                                        name -> name.map(text -> text.toString().strip()))))
                .containsExactly(OIL);
    }

    @Test
    void aMisspeltPathInTheMatcherIsRefused() {
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> find(TEA, matching().withIgnorePaths("prise")),
                "prise",
                "price");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> find(TEA, matching().withIgnoreCase("maker.contry")),
                "contry",
                "country");
    }

    @Test
    void itFindsOneCountsAndPages() {
        Page<Item> page = items.findAll(ANY, PageRequest.of(1, 3, Sort.by("name")));

        assertThat(page.getContent()).containsExactly(OIL);
        assertThat(page.getTotalElements()).isEqualTo(4);
        assertThat(items.findOne(Example.of(named("Oil")))).contains(OIL);
        assertThat(items.findOne(Example.of(named("Salt")))).isEmpty();
        assertThat(items.count(Example.of(new Item(null, null, null, NORTH, null))))
                .isEqualTo(2);
        assertThat(items.exists(Example.of(named("Oil")))).isTrue();
        assertThat(items.exists(Example.of(named("Salt")))).isFalse();
        assertFails(IncorrectResultSizeDataAccessException.class, () -> items.findOne(ANY), "several");
    }

    @Test
    void theFluentFormSortsLimitsAndProjects() {
        FetchableFluentQuery<Item> query = items.findBy(
                ANY, all -> all.sortBy(Sort.by("price").descending()).sortBy(Sort.by("name")));

        assertThat(query.all()).containsExactly(TEA, OIL, JAM, BAG);
        assertThat(query.limit(2).stream()).containsExactly(TEA, OIL);
        assertThat(query.limit(2).count()).isEqualTo(2);
        assertThat(query.limit(0).all()).hasSize(4);
        assertThat(query.exists()).isTrue();
        assertThat(query.limit(1).oneValue()).isEqualTo(TEA);
        assertThat(query.as(Name.class).first()).contains(new Name("Grüner Tee", "Norway"));
        assertThat(query.as(Priced.class).project("price").firstValue().getPrice())
                .isEqualTo("10.50");
        assertThat(query.as(Name.class).page(PageRequest.of(1, 3))).containsExactly(new Name("Bag", null));
        assertFails(InvalidDataAccessApiUsageException.class, () -> query.project("prise"), "prise");
        assertFails(InvalidDataAccessApiUsageException.class, () -> query.limit(-1), "-1");
        assertFails(InvalidDataAccessApiUsageException.class, () -> query.as(String.class), "String");
    }

    @Test
    void theFluentFormSlicesAndScrolls() {
        FetchableFluentQuery<Item> query = items.findBy(ANY, all -> all.sortBy(Sort.by("name")));
        Slice<Item> slice = query.slice(PageRequest.of(0, 3));

        assertThat(slice.getContent()).containsExactly(BAG, TEA, JAM);
        assertThat(slice.hasNext()).isTrue();
        for (ScrollPosition start : List.of(ScrollPosition.keyset(), ScrollPosition.offset())) {
            Window<Item> first = query.limit(3).scroll(start);
            Window<Item> second = query.limit(3).scroll(first.positionAt(2));
            assertThat(first).containsExactly(BAG, TEA, JAM);
            assertThat(second).containsExactly(OIL);
            assertThat(second.hasNext()).isFalse();
        }
    }

    static class Team {
        public Long id;
        public String name;
        public List<String> tags = new ArrayList<>();

        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public Long id;
        public int goals;
        public Optional<String> nickname = Optional.empty();
        public Ref<Maker> sponsor;

        @JsonUnwrapped
        public Size size;

        @JsonBackReference
        public Team team;
    }

    interface Teams extends ModelRepository<Team, Long>, QueryByExampleExecutor<Team> {}

    interface Players extends ModelRepository<Player, Long>, QueryByExampleExecutor<Player> {}

    @Test
    void aBeanMatchesByItsPrimitivesRefsAndLoadedHolder() {
        Team team = new Team();
        team.players.addAll(List.of(new Player(), new Player()));
        Player star = team.players.get(1);
        star.goals = 7;
        star.nickname = Optional.of("Ace");
        star.sponsor = Ref.to(Maker.class, "n");
        star.size = new Size(2, "m");
        store.save(team);
        Players players = repository(Players.class);
        Player probe = new Player();
        ExampleMatcher anyGoals = matching().withIgnorePaths("goals");

        assertThat(players.findAll(Example.of(probe)))
                .extracting(player -> player.goals)
                .containsExactly(0);
        probe.team = load(Team.class, team.id);
        assertThat(players.count(Example.of(probe, anyGoals))).isEqualTo(2);
        probe.sponsor = star.sponsor;
        probe.nickname = star.nickname;
        probe.size = new Size(null, "m");
        assertThat(players.findAll(Example.of(probe, anyGoals)))
                .extracting(player -> player.goals)
                .containsExactly(7);
        probe.size = new Size(null, "km");
        assertThat(players.exists(Example.of(probe, anyGoals))).isFalse();
        assertThat(players.count(Example.of(probe, anyGoals.withIgnorePaths("size"))))
                .isEqualTo(1);
    }

    @Test
    void aCollectionWithElementsIsRefusedUnlessItIsIgnored() {
        store.save(new Team());
        Teams teams = repository(Teams.class);
        Team probe = new Team();

        assertThat(teams.count(Example.of(probe))).isEqualTo(1);
        probe.tags.add("red");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> teams.count(Example.of(probe)),
                "tags",
                "withIgnorePaths");
        assertThat(teams.count(Example.of(probe, matching().withIgnorePaths("tags"))))
                .isEqualTo(1);
    }

    record Tag(String shelter, Integer number) {}

    sealed interface Pet {}

    record Cat(Tag id, String name) implements Pet {}

    record Dog(Tag id, String name, Boolean trained) implements Pet {}

    interface Pets extends ModelRepository<Pet, Tag>, ListQueryByExampleExecutor<Pet> {}

    @Test
    void aSubtypeFindsItsOwnKindAlsoByAPartOfTheKey() {
        Pets pets = repository(Pets.class);
        Dog rex = new Dog(new Tag("east", 1), "Rex", true);
        pets.saveAll(List.of(rex, new Cat(new Tag("east", 2), "Rex"), new Dog(new Tag("west", 1), "Bo", true)));

        assertThat(pets.findAll(Example.of(new Dog(null, "Rex", null)))).containsExactly(rex);
        assertThat(pets.findAll(Example.of(new Dog(new Tag("east", null), null, true))))
                .containsExactly(rex);
    }
}
