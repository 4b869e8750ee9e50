package io.modelstore.store.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.mapping.BeforeConvertCallback;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.testing.StoreFixture;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.annotation.Version;

/** Graphs whose saves depend on what is stored take as many statements for 200 as for 10. */
class BulkRoundTripsTest extends StoreFixture {

    BulkRoundTripsTest() {
        super("postgres");
    }

    static class Item {
        public Long id;
        public String text = "new";
    }

    static class Shelf extends Item {
        public List<Label> labels = new ArrayList<>();
    }

    static class Label extends Item {}

    static class Line extends Item {
        public Label label;
    }

    static class Basket extends Item {
        public Shelf shelf;

        @Owned
        public List<Line> lines = new ArrayList<>();
    }

    static class Team extends Item {
        @MappedBy("team")
        public List<Player> players = new ArrayList<>();
    }

    static class Player extends Item {
        public Team team;
    }

    static class Post extends Item {
        public List<Tag> tags = new ArrayList<>();
    }

    static class Tag extends Item {
        @MappedBy("tags")
        public List<Post> posts = new ArrayList<>();
    }

    static class Invoice extends Item {
        @Version
        public Long version;

        @Owned
        @JsonManagedReference
        public List<Position> positions = new ArrayList<>();
    }

    static class Position extends Item {
        @Version
        public Long version;

        @JsonBackReference
        public Invoice invoice;
    }

    static class Note extends Item {
        @Version
        public Long version;

        @LastModifiedDate
        public Instant modified;
    }

    record Part(Long id, @Version Long version, String text) {}

    record Machine(Long id, @Version Long version, @Owned List<Part> parts) {}

    /** It does not use the store. */
    static class Trimmer implements BeforeConvertCallback<Item> {
        @Override
        public Item onBeforeConvert(Item item) {
            item.text = item.text.trim();
            return item;
        }
    }

    private long lastId;
    private List<String> statementsOfLoad = List.of();

    private static <T extends Item> T withId(T item, long id) {
        item.id = id;
        return item;
    }

    private static Basket basket(long id) {
        Basket basket = withId(new Basket(), id);
        basket.shelf = withId(new Shelf(), id);
        for (long child = id; child < id + 3; child++) {
            Line line = withId(new Line(), child);
            line.label = withId(new Label(), child);
            basket.lines.add(line);
            basket.shelf.labels.add(line.label);
        }
        return basket;
    }

    private static Team team(long id) {
        Team team = withId(new Team(), id);
        LongStream.range(id, id + 3).forEach(child -> team.players.add(withId(new Player(), child)));
        return team;
    }

    private static Post post(long id) {
        Post post = withId(new Post(), id);
        LongStream.range(id, id + 3).forEach(child -> post.tags.add(withId(new Tag(), child)));
        return post;
    }

    private static Invoice invoice(long id) {
        Invoice invoice = withId(new Invoice(), id);
        LongStream.range(id, id + 3).forEach(child -> invoice.positions.add(withId(new Position(), child)));
        return invoice;
    }

    private List<Long> newIds(int count) {
        return LongStream.range(0, count).mapToObj(i -> lastId += 10).toList();
    }

    /** Counts the saving of new models, the saving of the edited ones and their deletion. */
    private <T> List<Integer> counts(int count, Class<T> type, LongFunction<T> maker, Consumer<T> edit) {
        List<Long> ids = newIds(count);
        List<T> built = ids.stream().map(maker::apply).toList();
        List<T> loaded = new ArrayList<>();
        List<Integer> counts = new ArrayList<>();
        counts.add(statementsOf(() -> store.saveAll(built)).size());
        statementsOfLoad = statementsOf(() -> loaded.addAll(store.table(type).findAllById(ids)));
        loaded.forEach(edit);
        counts.add(statementsOf(() -> store.saveAll(loaded)).size());
        List<T> saved = store.table(type).findAllById(ids);
        assertSameAsSingleSaves(type, maker, edit, saved);
        if (type == Team.class) {
            // They are not owned, and would stop the delete.
            store.table(Player.class).deleteAll();
        }
        counts.add(statementsOf(() -> ((DefaultModelTable<T>) store.table(type)).deleteAll(saved))
                .size());
        return counts;
    }

    private <T> void assertSameAsSingleSaves(Class<T> type, LongFunction<T> maker, Consumer<T> edit, List<T> saved) {
        long id = newIds(1).get(0);
        store.save(maker.apply(id));
        T single = load(type, id);
        edit.accept(single);
        store.save(single);
        assertThat(saved.get(saved.size() - 1))
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes("(.*\\.)?id", "modified")
                .isEqualTo(load(type, id));
    }

    /** The first run creates the tables, and the second reads the catalog. */
    private <T> void assertSameCounts(Class<T> type, LongFunction<T> maker, Consumer<T> edit) {
        counts(2, type, maker, edit);
        counts(2, type, maker, edit);
        // From 200 rows on, a save asks once for the highest id of their table.
        List<Integer> few = counts(200, type, maker, edit);

        assertThat(counts(400, type, maker, edit)).isEqualTo(few);
        // A load of a few models may take a shorter way, so this is only a bound.
        assertThat(statementsOfLoad).hasSizeLessThan(15);
    }

    private static void editBasket(Basket basket) {
        basket.text = "edited";
        basket.lines.get(0).text = "edited";
        basket.lines.get(1).label.text = "edited";
        basket.lines.remove(2);
        basket.lines.add(withId(new Line(), basket.id + 5));
    }

    @Test
    void loadedGraphs() {
        assertSameCounts(Basket.class, BulkRoundTripsTest::basket, BulkRoundTripsTest::editBasket);
    }

    @Test
    void editedCollectionsOfSharedModels() {
        assertSameCounts(Basket.class, BulkRoundTripsTest::basket, basket -> basket.shelf.labels.remove(0));
    }

    @Test
    void mappedCollections() {
        assertSameCounts(Team.class, BulkRoundTripsTest::team, team -> {
            team.players.get(0).text = "edited";
            team.players.remove(1);
            team.players.add(withId(new Player(), team.id + 5));
        });
    }

    @Test
    void membersThatMove() {
        LongFunction<Player> player = id -> {
            Player made = withId(new Player(), id);
            made.team = withId(new Team(), id);
            return made;
        };
        assertSameCounts(Player.class, player, moving -> moving.team = withId(new Team(), moving.id + 1));
    }

    static class Folder extends Item {
        @JsonManagedReference
        public List<Page> pages = new ArrayList<>();
    }

    static class Page extends Item {
        @JsonBackReference
        public Folder folder;
    }

    private int statementsOfMovingPages(int count) {
        List<Page> pages = new ArrayList<>();
        for (long id : newIds(count)) {
            Folder from = withId(new Folder(), id);
            from.pages.addAll(List.of(withId(new Page(), id), withId(new Page(), id + 1)));
            Folder to = withId(new Folder(), id + 1);
            to.pages.add(withId(new Page(), id + 2));
            store.saveAll(List.of(from, to));
            from.pages.get(0).folder = to;
            pages.add(from.pages.get(0));
        }

        int statements = statementsOf(() -> store.saveAll(pages)).size();

        assertThat(load(Folder.class, lastId).pages).extracting(page -> page.id).containsExactly(lastId + 1);
        assertThat(load(Folder.class, lastId + 1).pages)
                .extracting(page -> page.id)
                .containsExactly(lastId + 2, lastId);
        assertThat(column("select pages::text from \"Folder\" where id >= ? order by id", lastId))
                .containsExactly("1", "2");
        return statements;
    }

    @Test
    void membersThatMoveBetweenStoredLists() {
        statementsOfMovingPages(2);

        assertThat(statementsOfMovingPages(400)).isEqualTo(statementsOfMovingPages(200));
    }

    @Test
    void manyToMany() {
        assertSameCounts(Post.class, BulkRoundTripsTest::post, post -> {
            post.tags.remove(0);
            post.tags.add(withId(new Tag(), post.id + 5));
        });
    }

    @Test
    void versionedGraphsWithBackReferences() {
        assertSameCounts(Invoice.class, BulkRoundTripsTest::invoice, invoice -> {
            invoice.positions.get(0).text = "edited";
            invoice.positions.remove(1);
            invoice.positions.add(withId(new Position(), invoice.id + 5));
        });
    }

    @Test
    void versionedRecords() {
        LongFunction<Machine> machine =
                id -> new Machine(id, null, List.of(new Part(id, null, "a"), new Part(id + 1, null, "b")));
        assertSameCounts(Machine.class, machine, unchanged -> {});
    }

    @Test
    void auditedModels() {
        assertSameCounts(Note.class, id -> withId(new Note(), id), note -> note.text = "edited");
    }

    @Test
    void modelsWithCallbacks() {
        reopen(settings.beans(new StaticListableBeanFactory(Map.of("trimmer", new Trimmer()))));

        assertSameCounts(Label.class, id -> withId(new Label(), id), label -> label.text = " edited ");
        assertSameCounts(Basket.class, BulkRoundTripsTest::basket, BulkRoundTripsTest::editBasket);
    }
}
