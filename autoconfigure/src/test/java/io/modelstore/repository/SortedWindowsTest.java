package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelQuery;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.NoRepositoryBean;

/** Any limit, offset or scroll gives a part of the whole result, which one plain ORDER BY sorts. */
class SortedWindowsTest extends StoreFixture {

    private static final int ROWS = 150;
    private static final int ROUNDS = Integer.getInteger("modelstore.test.rounds", 60);

    enum State {
        NEW,
        UNUSED,
        PAID,
        CLOSED
    }

    record Maker(Long id, @Indexed String name, @Indexed int size) {}

    record Item(
            Long id,
            @Indexed long rank,
            @Indexed Integer stars,
            @Indexed Double score,
            @Indexed State state,
            @Indexed BigDecimal price,
            @Indexed OffsetDateTime at,
            Maker maker,
            @Searchable String name) {}

    record Part(
            String id,
            @Indexed Integer stars,
            @Indexed State state,
            @Indexed String name) {}

    @NoRepositoryBean
    interface Scrolls<T, I> extends ModelRepository<T, I> {
        Window<T> findBy(ScrollPosition position, Sort sort, Limit limit);

        Window<T> findByStarsIn(List<Integer> stars, ScrollPosition position, Sort sort, Limit limit);
    }

    interface Items extends Scrolls<Item, Long> {}

    interface Parts extends Scrolls<Part, String> {}

    private final Random random = new Random(1);

    @SafeVarargs
    private <T> T oneOf(T... values) {
        return values[random.nextInt(values.length)];
    }

    private <T> void save(IntFunction<T> model) {
        store.saveAll(IntStream.range(0, ROWS).mapToObj(model).toList());
    }

    private void saveItems() {
        List<Maker> makers = store.saveAll(IntStream.range(0, 30)
                .mapToObj(i -> new Maker(null, oneOf(null, "a", "b", "B", "m" + i, "n" + i), i % 4))
                .toList());
        save(i -> new Item(
                null,
                random.nextInt(ROWS),
                oneOf(null, 1, 2, 3, 3, 3),
                oneOf(null, 0.0, 1.5, Double.NaN, Double.NEGATIVE_INFINITY, random.nextDouble()),
                oneOf(null, State.NEW, State.PAID, State.CLOSED),
                oneOf(null, new BigDecimal("1.0"), new BigDecimal("1.00"), BigDecimal.valueOf(i - 50, 1)),
                oneOf(null, OffsetDateTime.parse("2024-01-01T12:00+02:00"), time(0), time(i)),
                oneOf(null, makers.get(1), makers.get(random.nextInt(20)), makers.get(random.nextInt(20))),
                oneOf("red hat", "red", "blue")));
    }

    private static OffsetDateTime time(int hours) {
        return OffsetDateTime.parse("2024-01-01T10:00Z").plusHours(hours);
    }

    private void saveParts(String... names) {
        save(i -> new Part(
                random.nextInt(1000) + "-" + i,
                oneOf(null, 1, 2, 3, 3, 3),
                oneOf(null, State.NEW, State.PAID, State.CLOSED),
                oneOf(names)));
    }

    private Sort anySort(String... properties) {
        List<Sort.Order> orders = new ArrayList<>();
        for (String property : Arrays.asList(oneOf(properties), oneOf(null, oneOf(properties)))) {
            if (property != null
                    && orders.stream().noneMatch(order -> order.getProperty().equals(property))) {
                orders.add(new Sort.Order(oneOf(Sort.Direction.values()), property, oneOf(Sort.NullHandling.values())));
            }
        }
        return Sort.by(orders);
    }

    private <T> void assertWindowsFit(ModelQuery<T> all, String... properties) {
        for (int round = 0; round < ROUNDS; round++) {
            Sort sort = anySort(properties);
            String filter = oneOf("", "", "stars between 1 and 2", "stars is null or stars = 3", "name > 'c'");
            ModelQuery<T> query = (filter.isEmpty() ? all : all.where(filter)).orderBy(sort);
            List<T> whole = query.list();
            for (int offset : List.of(0, random.nextInt(30), random.nextInt(ROWS))) {
                int limit = oneOf(1, 2, 7, 20, 60, 200);
                ModelQuery<T> window = query.offset(offset).limit(limit);
                List<T> expected = whole.stream().skip(offset).limit(limit).toList();
                String description = "%s where %s, %d after %d".formatted(sort, filter, limit, offset);
                assertThat(window.list()).as(description).isEqualTo(expected);
                assertThat(window.stream().toList()).as(description).isEqualTo(expected);
            }
        }
    }

    private <T> void assertScrollsFit(Scrolls<T, ?> repository, ModelQuery<T> all, String... properties) {
        for (int round = 0; round < ROUNDS / 3; round++) {
            Sort sort = anySort(properties);
            Limit limit = Limit.of(oneOf(7, 20, 60));
            boolean filtered = round % 3 == 0;
            boolean withNull = round % 2 == 0;
            List<Integer> stars = withNull ? Arrays.asList(1, null) : List.of(1, 3);
            String filter = withNull ? "stars = 1 or stars is null" : "stars in (1, 3)";
            Function<ScrollPosition, Window<T>> scroll = position -> filtered
                    ? repository.findByStarsIn(stars, position, sort, limit)
                    : repository.findBy(position, sort, limit);
            List<T> whole = (filtered ? all.where(filter) : all)
                    .orderBy(sort.and(Sort.by("id")))
                    .list();

            assertThat(scrolled(scroll, ScrollPosition.keyset())).as("%s", sort).isEqualTo(whole);
            assertThat(scrolled(scroll, ScrollPosition.keyset().backward()))
                    .as("%s backward", sort)
                    .isEqualTo(whole);
        }
    }

    private static <T> List<T> scrolled(Function<ScrollPosition, Window<T>> scroll, KeysetScrollPosition start) {
        Window<T> window = scroll.apply(start);
        List<T> seen = new ArrayList<>(window.getContent());
        while (window.hasNext() && seen.size() <= ROWS) {
            window = scroll.apply(window.positionAt(start.scrollsForward() ? window.size() - 1 : 0));
            seen.addAll(start.scrollsForward() ? seen.size() : 0, window.getContent());
        }
        return seen;
    }

    private <T> void assertDeletesFit(ModelQuery<T> all, String... properties) {
        for (int round = 0; round < 12; round++) {
            ModelQuery<T> query = all.orderBy(anySort(properties));
            List<T> left = new ArrayList<>(query.list());
            int offset = oneOf(0, random.nextInt(80));
            left.subList(offset, offset + 4).clear();

            assertThat(query.offset(offset).limit(4).delete()).isEqualTo(4);
            assertThat(query.list()).isEqualTo(left);
        }
    }

    private <T> void assertAllFit(Class<T> type, Class<? extends Scrolls<T, ?>> repository, String... properties) {
        ModelQuery<T> all = store.table(type).query();
        assertWindowsFit(all, properties);
        assertScrollsFit(new ModelRepositoryFactory(store).getRepository(repository), all, properties);
        assertDeletesFit(all, properties);
    }

    @Test
    void withValuesOfEveryKind() {
        saveItems();
        assertAllFit(Item.class, Items.class, "id", "rank", "stars", "score", "state", "price", "at", "name");
    }

    @Test
    void throughAReference() {
        saveItems();
        assertAllFit(Item.class, Items.class, "maker.name", "maker.name", "maker.size", "maker.id", "state");
    }

    @Test
    void inASearch() {
        saveItems();
        assertWindowsFit(store.table(Item.class).search("red"), "stars", "state", "maker.name");
    }

    @Test
    void withTextIds() {
        saveParts(null, "", "a", "A", engine.holds("\0") ? "d\0e" : "d", "\uFFFD", "é");
        assertAllFit(Part.class, Parts.class, "id", "stars", "state", "name");
    }

    @Test
    @SqliteOnly
    void withAnIndexOnSeveralColumns() {
        saveParts(null, "a", "d", "e");
        engine.execute("create index by_stars on Part (stars, name)");
        engine.execute("create index by_name on Part (name desc, state)");
        assertAllFit(Part.class, Parts.class, "stars", "state", "name");
    }

    @Test
    @SqliteOnly
    void withoutRowIds() {
        engine.execute("create table Part (id text primary key, stars integer, state text, name text) without rowid");
        saveParts(null, "a", "d", "e");
        assertAllFit(Part.class, Parts.class, "id", "stars", "state", "name");
    }

    @Test
    @SqliteOnly
    void whereDifferentValuesTie() {
        engine.execute("create table Part (id text primary key, stars integer, state text, name text collate nocase)");
        saveParts(null, "a", "A", "d", "D");
        assertAllFit(Part.class, Parts.class, "stars", "name");
    }

    @Test
    @SqliteOnly
    void aNameThatIsNoConstantSortsAsNull() {
        saveParts("a");
        engine.execute("update Part set state = 'NEW' where state is null");
        engine.execute("update Part set state = 'LOST' where rowid = 70");

        store.table(Part.class).query().orderBy(Sort.by("state")).limit(1).delete();

        assertThat(column("select distinct state from Part")).containsOnly("NEW", "PAID", "CLOSED");
    }
}
