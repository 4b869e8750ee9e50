package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.Searchable;
import io.modelstore.console.internal.edit.RowWriter;
import io.modelstore.console.internal.edit.Typed;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

/** Writes to models' tables without their classes, and has a real store read the result. */
class ModelRowsTest {

    enum Mood {
        CALM,
        ANGRY
    }

    sealed interface Pet {}

    record Cat(Long id, int lives) implements Pet {}

    record Dog(Long id, String breed) implements Pet {}

    sealed interface Mark {}

    record Dot(int size, List<Mark> near) implements Mark {}

    record Forms(
            UUID id,
            byte small,
            Boolean flag,
            Float ratio,
            Mood mood,
            BigDecimal price,
            Instant sent,
            Date day,
            ZonedDateTime meeting,
            Duration length,
            Locale locale,
            byte[] data,
            Map<Mood, Set<LocalDate>> days,
            Mark mark) {}

    record Address(String street, int number) {}

    record Shop(Long id, @JsonUnwrapped Address address, Cat cat, Shop parent) {}

    record Article(
            String id, @Version Long version, @Searchable String text) {}

    record Item(Long id, String name) {}

    record Cart(Long id, @Version long version, @Owned List<Item> items, Set<Article> read, Map<Mood, Article> liked) {}

    static class Team {
        public Long id;

        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public Long id;

        @JsonBackReference
        public Team team;
    }

    private static final Map<String, Object> FIRST = Map.of("id", 1);

    private final Database database = Database.inMemory();
    private final ModelStore store = new SqliteModelStore(database);

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void storesEachValueAsASaveWould() {
        createForms();
        Map<String, Object> typed = new HashMap<>();
        """
        small=-128
        flag=true
        ratio=0.1
        mood=ANGRY
        price=10.50
        sent=2024-03-01T12:00+01:00
        day=2024-03-01 11:00:00.123
        meeting=2024-03-01T12:00+01:00[Europe/Berlin]
        length=PT1H
        locale=nb-no
        days={"CALM": ["2024-03-01"]}
        mark={"size": 1, "_type": "Dot", "near": [{"_type": "Dot", "size": 2, "near": []}]}
        """.lines().map(line -> line.split("=", 2)).forEach(pair -> typed.put(pair[0], new Typed(pair[1])));
        typed.put("data", new byte[] {0, -1});
        writer("Forms").insert(List.of(typed));

        Forms loaded = store.findAll(Forms.class).get(0);
        assertThat(loaded.meeting()).isEqualTo(ZonedDateTime.parse("2024-03-01T12:00+01:00[Europe/Berlin]"));
        assertThat(loaded.price()).isEqualTo("10.50");
        assertThat(loaded.mark()).isEqualTo(new Dot(1, List.of(new Dot(2, List.of()))));
        String written = writer("Forms").find(Map.of("id", loaded.id())).fingerprint();
        store.table(Forms.class).deleteAll();
        store.save(loaded);
        assertThat(writer("Forms").find(Map.of("id", loaded.id())).fingerprint())
                .isEqualTo(written);
    }

    @Test
    void refusesWhatTheClassCouldNotRead() {
        createForms();
        """
        id=1-1-1-1-1
        small=128
        small=1.5
        flag=2
        ratio=1e39
        mood=calm
        price=1,5
        sent=2024-02-30T00:00Z
        day=2024-03-01T11:00:00.0001Z
        meeting=2024-03-01T12:00[Europe/Berlin]
        locale=nb_NO
        days=[]
        days={"SAD": []}
        days={"CALM": [], "CALM": []}
        days={"CALM": ["2024-03-01", "2024-03-01"]}
        mark={"size": 1}
        mark={"_type": "Dot", "szie": 1}
        mark={"_type": "Dot", "near": [{"_type": "Dot", "size": null}]}
        """.lines().map(line -> line.split("=", 2)).forEach(pair ->
                assertRefused(400, "'" + pair[0] + "'", () -> add("Forms", Map.of(pair[0], new Typed(pair[1])))));
        assertRefused(400, "primitive", () -> add("Forms", nothingIn("small")));
    }

    @Test
    void raisesTheVersionAndKeepsTheSearchIndex() {
        Article stale = store.save(new Article("a", null, "draft"));
        writer("Article").update(Map.of("id", "a"), Map.of("text", "Blåbær", "version", 0), null);
        add("Article", Map.of("id", "b", "text", "new"));

        assertThatThrownBy(() -> store.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        assertThat(store.findAll(Article.class))
                .containsExactly(new Article("a", 1L, "Blåbær"), new Article("b", 0L, "new"));
        assertThat(store.table(Article.class).search("blåbær").count()).isEqualTo(1);
        assertThat(store.table(Article.class).search("draft").count()).isZero();
        assertRefused(
                412, "has changed", () -> writer("Article").update(Map.of("id", "a"), Map.of("version", 0), null));
        assertRefused(400, "cannot change", () -> writer("Article").update(Map.of("id", "a"), Map.of("id", "c"), null));
    }

    @Test
    void refusesAnEditIfTheFileDoesNotTellTheVersion() {
        store.save(new Article("a", null, "draft"));
        database.execute("update _modelstore_tables set shape = replace(shape, ',\"version\":true', '')");

        assertRefused(
                400,
                "may be the version",
                () -> writer("Article").update(Map.of("id", "a"), Map.of("text", "x"), null));
    }

    @Test
    void keepsToSubtypesAndUnwrappedObjects() {
        store.save(new Shop(null, null, new Cat(null, 9), null));
        add("Pet", Map.of("_type", "Dog", "breed", "collie"));
        add("Shop", Map.of("street", "Storgata", "cat", 1, "parent", 1));

        assertThat(store.findAll(Pet.class)).containsExactly(new Cat(1L, 9), new Dog(2L, "collie"));
        assertThat(store.findAll(Shop.class).get(1).address()).isEqualTo(new Address("Storgata", 0));
        assertRefused(400, "[Cat, Dog]", () -> add("Pet", Map.of("_type", "Fish")));
        assertRefused(400, "no property of Cat", () -> writer("Pet").update(FIRST, Map.of("breed", "x"), null));
        assertRefused(400, "not there", () -> writer("Shop").update(FIRST, Map.of("street", "x"), null));
        assertRefused(400, "primitive", () -> writer("Shop").update(FIRST, Map.of("_has_address", true), null));
        assertRefused(400, "holds a Dog", () -> writer("Shop").update(FIRST, Map.of("cat", 2), null));
        assertRefused(400, "cycle", () -> writer("Shop").update(FIRST, Map.of("parent", 2), null));
        assertRefused(409, "missing row", () -> writer("Pet").delete(FIRST, null));
    }

    @Test
    void aLinkChangesItsHolder() {
        Article article = store.save(new Article("a", null, "text"));
        Cart stale = store.save(new Cart(null, 0, List.of(), null, Map.of()));
        add("Cart_read", Map.of("holder", 1, "target", "a"));
        add("Cart_liked", Map.of("holder", 1, "key", "CALM", "target", "a"));

        assertThat(store.findAll(Cart.class))
                .containsExactly(new Cart(1L, 3, List.of(), Set.of(article), Map.of(Mood.CALM, article)));
        assertThatThrownBy(() -> store.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
        assertRefused(409, "already", () -> add("Cart_read", Map.of("holder", 1, "target", "a")));
        assertRefused(400, "one of", () -> add("Cart_liked", Map.of("holder", 1, "key", "SAD", "target", "a")));
        assertRefused(400, "counts the rows", () -> writer("Cart").update(FIRST, Map.of("read", 5), null));
        writer("Cart_read").delete(Map.of("holder", 1, "position", 0), null);
        assertThat(store.findAll(Cart.class).get(0).read()).isEmpty();
    }

    @Test
    void deletesOwnedChildrenAsTheLibraryDoes() {
        List<Item> items = List.of(new Item(1L, "a"), new Item(2L, "b"), new Item(3L, "c"));
        store.save(new Cart(null, 0, items, Set.of(), Map.of()));
        writer("Item").delete(FIRST, null);
        writer("Cart_items").delete(Map.of("holder", 1, "position", 1), null);

        assertThat(store.findAll(Cart.class)).containsExactly(new Cart(1L, 3, items.subList(2, 3), Set.of(), Map.of()));
        assertThat(store.findAll(Item.class)).containsExactly(items.get(2));
        writer("Cart").delete(FIRST, null);
        assertThat(store.findAll(Item.class)).isEmpty();
    }

    @Test
    void refusesToChangeOneOfTwoStoredEnds() {
        Team team = new Team();
        team.players.add(new Player());
        store.saveAll(List.of(team, new Team()));

        assertRefused(400, "both its ends", () -> writer("Player").update(FIRST, Map.of("team", 2), null));
        assertRefused(400, "both its ends", () -> add("Team_players", Map.of("holder", 2, "target", 1)));
    }

    private void createForms() {
        store.save(new Forms(null, (byte) 0, null, null, null, null, null, null, null, null, null, null, null, null));
        store.table(Forms.class).deleteAll();
    }

    private RowWriter writer(String table) {
        return new RowWriter(database, table);
    }

    private void add(String table, Map<String, ?> row) {
        writer(table).insert(List.of(row));
    }

    private static Map<String, Object> nothingIn(String column) {
        return Collections.singletonMap(column, null);
    }

    private void assertRefused(int status, String words, Runnable write) {
        RowWriterTest.assertRefused(database, status, words, write);
    }
}
