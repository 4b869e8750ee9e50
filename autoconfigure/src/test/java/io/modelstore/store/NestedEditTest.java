package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.annotation.Version;

/** A nested model that came from the store is written if it was edited, however slightly, and else only linked to. */
class NestedEditTest extends StoreFixture {

    record Tag(String id) {}

    static class Doc {
        public String id = "d";
        public String title = "title";
        public byte[] bytes = {1, 2};
        public String text = "a".repeat(600);
        public List<String> words = new ArrayList<>(List.of("b".repeat(600)));
        public Tag main = new Tag("a");
        public List<Tag> tags = new ArrayList<>(List.of(new Tag("a"), new Tag("b")));
        public Set<Tag> flags = new LinkedHashSet<>(tags);
        public Map<String, Tag> byName = new HashMap<>(Map.of("x", new Tag("a")));
        public List<Tag> empty = new ArrayList<>();
        public List<Tag> absent;
    }

    static class Label {
        public String id = "l";
        public String text = "text";
    }

    record Binder(String id, Doc doc) {}

    static Stream<Consumer<Doc>> edits() {
        return Stream.of(
                doc -> doc.bytes[1] = 3,
                doc -> doc.bytes = null,
                doc -> doc.text = "a".repeat(599) + "z",
                doc -> doc.words.add("c"),
                doc -> doc.main = new Tag("b"),
                doc -> doc.main = null,
                doc -> Collections.reverse(doc.tags),
                doc -> doc.flags.remove(new Tag("a")),
                doc -> doc.byName.put("y", doc.byName.remove("x")),
                doc -> doc.empty = null,
                doc -> doc.absent = List.of(),
                doc -> doc.id = "copy");
    }

    private Doc loadedDoc() {
        store.save(new Binder("b", new Doc()));
        return load(Doc.class, "d");
    }

    @ParameterizedTest
    @MethodSource("edits")
    void anEditIsWritten(Consumer<Doc> edit) {
        Doc doc = loadedDoc();
        edit.accept(doc);
        store.save(new Binder("b", doc));

        assertThat(load(Binder.class, "b").doc).usingRecursiveComparison().isEqualTo(doc);
    }

    @Test
    void anUntouchedCopyPutsNothingBack() {
        Doc stale = loadedDoc();
        stale.flags = new LinkedHashSet<>(List.of(new Tag("b"), new Tag("a")));
        Doc newer = load(Doc.class, "d");
        newer.title = "newer";
        newer.flags.clear();
        newer.empty.add(new Tag("c"));
        newer.absent = newer.empty;
        store.save(newer);

        store.save(new Binder("b", stale));

        assertThat(load(Doc.class, "d")).usingRecursiveComparison().isEqualTo(newer);
    }

    @Test
    void anEditThatIsTakenBackAfterASaveIsAnEditAgain() {
        Doc doc = loadedDoc();
        doc.empty = null;
        doc.absent = List.of();
        store.save(new Binder("b", doc));
        doc.empty = List.of();
        doc.absent = null;
        store.save(new Binder("b", doc));

        assertThat(load(Doc.class, "d")).usingRecursiveComparison().isEqualTo(new Doc());
    }

    @Test
    void afterARollbackAnEditIsJudgedAgainstTheSaveBefore() {
        Doc doc = loadedDoc();
        doc.title = "kept";
        store.save(doc);
        assertFails(
                IllegalStateException.class,
                () -> store.inTransaction((Runnable) () -> {
                    doc.title = "undone";
                    store.save(doc);
                    store.save(doc);
                    throw new IllegalStateException("undo");
                }),
                "undo");
        engine.execute("update Doc set title = 'newer'");
        doc.title = "kept";
        store.save(new Binder("b", doc));

        assertThat(load(Doc.class, "d").title).isEqualTo("newer");
    }

    @Test
    void anInvalidModelIsRefusedWhetherItsRowOrACollectionWasEdited() {
        settings = settings.validator(model -> {
            if (model instanceof Doc doc && doc.tags.isEmpty() || model.equals(new Tag("bad"))) {
                throw new IllegalArgumentException("invalid");
            }
        });
        reopen();
        Doc doc = loadedDoc();
        doc.tags.clear();

        for (Object model : List.of(new Binder("b", doc), doc, new Tag("bad"))) {
            assertFails(IllegalArgumentException.class, () -> store.save(model), "invalid");
        }
    }

    @Test
    void aDeletedModelIsPutBackWithTheDeletedModelsThatItHolds() {
        Doc doc = loadedDoc();
        List.of(Binder.class, Doc.class, Tag.class)
                .forEach(type -> store.table(type).deleteAll());
        store.save(new Binder("b", doc));

        assertThat(load(Doc.class, "d")).usingRecursiveComparison().isEqualTo(new Doc());
    }

    sealed interface Pet {}

    record Cat(String id, String name, List<Tag> toys) implements Pet {}

    record Dog(String id, String breed) implements Pet {}

    @Test
    void aSubtypeClearsItsOwnValuesAndKeepsNoneOfTheSubtypeThatItReplaces() {
        ModelTable<Pet> pets = store.table(Pet.class);
        Cat full = new Cat("p", "Tom", List.of(new Tag("ball")));
        for (Pet next : List.of(new Cat("p", null, List.of()), new Dog("p", "pug"))) {
            pets.save(full);
            pets.save(next);

            assertThat(pets.findAll()).containsExactly(next);
            assertThat(store.table(Tag.class).deleteById("ball")).isTrue();
        }
    }

    record Stock(
            String id, String name, int count, BigDecimal price, OptionalInt size, boolean sold, char grade, Tag tag) {}

    record Offer(String id, Stock stock) {}

    private static final OptionalInt NO_SIZE = OptionalInt.empty();
    private static final Stock FULL = new Stock("s", "tea", 9, BigDecimal.TEN, OptionalInt.of(9), true, 'z', null);

    static Stream<Stock> nearlyEmpty() {
        return Stream.of(
                new Stock("s", null, 1, null, NO_SIZE, false, '\0', null),
                new Stock("s", null, 0, BigDecimal.ONE, NO_SIZE, false, '\0', null),
                new Stock("s", null, 0, null, OptionalInt.of(0), false, '\0', null),
                new Stock("s", null, 0, null, NO_SIZE, true, '\0', null),
                new Stock("s", null, 0, null, NO_SIZE, false, 'a', null),
                new Stock("s", null, 0, null, NO_SIZE, false, '\0', new Tag("t")));
    }

    @ParameterizedTest
    @MethodSource("nearlyEmpty")
    void aModelWithOneValueIsNoStub(Stock stock) {
        store.save(FULL);
        if (!engine.holds(stock.grade())) {
            assertRefused(new Offer("o", stock), "Stock.grade");
            return;
        }
        store.save(new Offer("o", stock));

        assertThat(load(Stock.class, "s")).isEqualTo(stock);
    }

    @Test
    void anOwnedChildIsWrittenWithItsOwnerEvenIfItIsUntouched() {
        record Sleeve(String id, @Owned Doc doc) {}
        record Box(String id, @Owned Sleeve sleeve) {}
        store.save(new Box("b", new Sleeve("s", new Doc())));
        Box box = load(Box.class, "b");
        engine.execute("update Doc set title = 'newer'");
        store.save(box);

        assertThat(load(Doc.class, "d").title).isEqualTo("title");
    }

    @Test
    void aDeletedModelIsPutBackWholeIfOnlyACollectionWasEdited() {
        record Shelf(String id, Binder binder) {}
        store.save(new Shelf("s", new Binder("b", new Doc())));
        Shelf shelf = load(Shelf.class, "s");
        store.save(new Binder("b", null));
        store.table(Doc.class).deleteAll();
        shelf.binder.doc.tags.clear();
        store.save(shelf);

        assertThat(load(Doc.class, "d")).usingRecursiveComparison().isEqualTo(shelf.binder.doc);
    }

    @Test
    void aSavedBeanIsJudgedByWhatWasSaved() {
        record Card(String id, Label label) {}
        Label label = store.save(new Label());
        engine.execute("update Label set text = 'newer'");
        store.save(new Card("c", label));

        assertThat(load(Label.class, "l").text).isEqualTo("newer");
    }

    @Test
    void aVersionIsNoValueOfAStub() {
        record Page(String id, @Version Long version, String text) {}
        record Book(String id, Page page) {}
        Page page = store.save(store.save(new Page("p", null, "text")));
        store.save(new Book("b", new Page("p", page.version, null)));

        assertThat(load(Page.class, "p")).isEqualTo(page);
    }

    @Test
    void zeroOfAnyTypeIsNoValue() {
        store.save(FULL);
        store.save(new Offer("o", new Stock("s", null, 0, new BigDecimal("0.00"), NO_SIZE, false, '\0', null)));

        assertThat(load(Stock.class, "s")).isEqualTo(FULL);
    }

    @Test
    void zeroIsWrittenWhereNoStoredValueWouldBecomeNull() {
        record Counter(String id, int count, String note) {}
        record Meter(String id, Counter counter) {}
        store.save(new Counter("c", 5, null));
        store.save(new Meter("m", new Counter("c", 0, null)));

        assertThat(load(Counter.class, "c").count).isZero();
    }
}
