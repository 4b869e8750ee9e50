package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.SharedSaves;
import io.modelstore.database.Database;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Reference;
import org.springframework.data.annotation.Version;

@ExtendWith(OutputCaptureExtension.class)
class SharedModelsTest extends StoreFixture {

    record Phone(String id, String number) {}

    record Customer(
            String id, String name, String email, @Owned List<Phone> phones) {}

    record Order(String id, Customer customer, String note) {}

    static final Customer ANN = new Customer("c1", "Ann", "a@x", List.of(new Phone("p1", "111")));
    static final Customer NEWER = new Customer("c1", "Ann", "new@x", List.of(new Phone("p2", "222")));

    @Test
    void aStubIsLinkedWithOneWarning(CapturedOutput log) {
        store.save(ANN);
        store.save(new Order("o1", new Customer("c1", null, null, null), "n"));
        store.saveAll(List.of(NEWER, new Order("o2", new Customer("c1", null, "", List.of()), "n")));

        assertThat(store.findAll(Order.class)).extracting(Order::customer).containsExactly(NEWER, NEWER);
        assertThat(log.getAll())
                .containsOnlyOnce("Order.customer holds Customer c1")
                .contains("@Reference");
    }

    @Test
    void aStubYieldsToAFullCopyInTheSameGraph() {
        record Sale(String id, Customer payer, Customer buyer) {}
        store.save(new Sale("s", new Customer("c1", null, null, null), ANN));

        assertThat(load(Sale.class, "s")).isEqualTo(new Sale("s", ANN, ANN));
    }

    @Test
    void aStrictStoreRefusesAStub() {
        reopen(settings.strict(true));
        store.save(new Order("o1", ANN, "n"));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(new Order("o2", new Customer("c1", null, null, null), "n")),
                "@Reference",
                "strict");
    }

    @Test
    void whatTheCallerBuiltIsWrittenEachTime() {
        store.save(new Order("o1", ANN, "n"));
        store.save(NEWER);
        store.save(new Order("o1", ANN, "n"));
        assertThat(load(Customer.class, "c1")).isEqualTo(ANN);

        Customer blank = new Customer("c2", null, null, null);
        store.save(new Order("o2", blank, "n"));
        assertThat(load(Customer.class, "c2")).isEqualTo(blank);
    }

    @Test
    void aStaleOrderLeavesItsCustomerAndTheirChildrenAlone() {
        store.save(new Order("o1", ANN, "old"));
        Order order = load(Order.class, "o1");
        store.save(NEWER);
        System.gc();

        assertThat(rowsChangedBy(() -> store.save(new Order("o1", order.customer(), "new"))))
                .isEqualTo(1);
        assertThat(load(Order.class, "o1")).isEqualTo(new Order("o1", NEWER, "new"));
        assertThat(column("select id from Phone")).containsExactly("p2");
    }

    record Tag(String id, String label) {}

    record Post(String id, Optional<Tag> first, List<Tag> list, Set<Tag> set, Map<String, Tag> map, Tag[] array) {}

    @Test
    void thatHoldsInEveryContainerAndForAModelLoadedBeforeItsHolderWasKnown() {
        store.save(new Tag("t", "old"));
        Tag stale = store.table(Tag.class).stream().findFirst().orElseThrow();
        store.save(new Tag("t", "new"));

        store.save(new Post(
                "p", Optional.of(stale), List.of(stale), Set.of(stale), Map.of("k", stale), new Tag[] {stale}));

        assertThat(load(Post.class, "p").map()).containsEntry("k", new Tag("t", "new"));
    }

    static class Town {
        public String id = "t";
        public String name = "old";
        public byte[] crest = {1};
        public List<String> sights = new ArrayList<>();
        public String history = "long ".repeat(1000);
    }

    static class Shop {
        public String id = "s";
        public String name = "old";
        public Town town = new Town();
        public List<Tag> tags = new ArrayList<>();
    }

    static class Visit {
        public String id = "v";
        public Shop shop = new Shop();
    }

    @Test
    void anEditedChildOfAnUntouchedParentIsWritten() {
        store.save(new Visit());
        List<Consumer<Town>> edits = List.of(
                town -> town.name = "new",
                town -> town.crest[0] = 2,
                town -> town.sights.add("mill"),
                town -> town.history += ".");
        for (Consumer<Town> edit : edits) {
            Visit visit = load(Visit.class, "v");
            engine.execute("update Shop set name = name || '+'");
            edit.accept(visit.shop.town);

            assertThat(rowsChangedBy(() -> store.save(visit))).isEqualTo(1);
            assertThat(load(Town.class, "t")).usingRecursiveComparison().isEqualTo(visit.shop.town);
        }
        assertThat(load(Shop.class, "s").name).isEqualTo("old++++");
    }

    @Test
    void aRowAndItsCollectionsAreJudgedApart() {
        store.save(new Visit());
        Visit first = load(Visit.class, "v");
        Visit second = load(Visit.class, "v");
        Visit third = load(Visit.class, "v");
        first.shop.tags.add(new Tag("a", "A"));
        second.shop.name = "new";
        store.saveAll(List.of(first, second));
        assertThat(load(Shop.class, "s").tags).containsExactly(new Tag("a", "A"));

        third.shop.tags.add(new Tag("b", "B"));
        store.save(third);
        assertThat(load(Shop.class, "s").name).isEqualTo("new");
    }

    @Test
    void anEditIsJudgedAgainstTheLastSaveThatStands() {
        store.save(new Visit());
        Visit visit = load(Visit.class, "v");
        visit.shop.name = "new";
        catchThrowable(() -> store.inTransaction(() -> {
            store.save(visit);
            throw new IllegalStateException();
        }));
        store.save(visit);
        assertThat(load(Shop.class, "s").name).isEqualTo("new");

        visit.shop.name = "old";
        store.save(visit);
        assertThat(load(Shop.class, "s").name).isEqualTo("old");

        visit.shop.name = "by itself";
        store.table(Shop.class).saveEach(List.of(visit.shop).iterator());
        engine.execute("update Shop set name = 'by another'");
        store.save(visit);
        assertThat(load(Shop.class, "s").name).isEqualTo("by another");
    }

    @Test
    void aSavedBeanAndARecordWithAGeneratedIdCountAsLoaded() {
        Visit visit = store.save(new Visit());
        Order order = store.save(new Order("o", new Customer(null, "Bo", "old", null), "n"));
        engine.execute("update Shop set name = 'new'");
        engine.execute("update Customer set email = 'new'");

        store.saveAll(List.of(visit, order));

        assertThat(column("select name from Shop union all select email from Customer"))
                .containsExactly("new", "new");
    }

    @Test
    void anotherSpellingInTheFileIsNoEdit() {
        store.save(new Visit());
        engine.execute("update Town set sights = ?", "[ \"" + "mill".repeat(500) + "\" ]");
        Visit visit = load(Visit.class, "v");
        engine.execute("update Town set name = 'new'");
        store.save(visit);

        assertThat(load(Town.class, "t").name).isEqualTo("new");
    }

    @Test
    @SqliteOnly
    void aModelFromAnotherStoreOrTableIsWritten() {
        store.save(new Order("o1", NEWER, "n"));
        try (Database other = Database.inMemory()) {
            ModelStore source = new SqliteModelStore(other);
            source.save(new Order("o1", ANN, "n"));
            store.saveAll(source.findAll(Order.class));
        }
        assertThat(load(Customer.class, "c1")).isEqualTo(ANN);

        store.table("Drafts", Tag.class).save(new Tag("t", "draft"));
        store.save(new Tag("t", "old"));
        Shop shop = new Shop();
        shop.tags.addAll(store.table("Drafts", Tag.class).findAll());
        store.save(shop);
        assertThat(load(Tag.class, "t").label()).isEqualTo("draft");
    }

    @Test
    void aDeletedModelIsPutBackOnlyWithAWarning(CapturedOutput log) {
        store.save(new Order("o1", ANN, "n"));
        List<Order> orders = store.findAll(Order.class);
        Runnable deleteAll = () -> List.of(Order.class, Customer.class)
                .forEach(type -> store.table(type).deleteAll());
        deleteAll.run();
        store.saveAll(orders);
        assertThat(store.findAll(Order.class)).isEqualTo(orders);
        assertThat(log.getAll()).doesNotContain("deleted since");

        deleteAll.run();
        store.save(new Order("o2", orders.get(0).customer(), "n"));
        assertThat(load(Order.class, "o2").customer()).isEqualTo(ANN);
        assertThat(log.getAll()).contains("Order.customer holds Customer c1, which has been deleted since");
    }

    record Ticket(
            String id,
            @Reference Customer customer,
            @Reference List<Tag> tags) {}

    @Test
    void aReferenceOnlyLinks() {
        reopen(settings.strict(true));
        Customer form = new Customer("c1", "typed by hand", null, null);
        store.saveAll(List.of(new Ticket("k", form, List.of(new Tag("t", null))), ANN, new Tag("t", "T")));
        assertThat(load(Ticket.class, "k")).isEqualTo(new Ticket("k", ANN, List.of(new Tag("t", "T"))));

        assertFails(
                DataIntegrityViolationException.class,
                () -> store.save(new Ticket("k", new Customer("c9", "x", null, null), null)),
                "Ticket.customer",
                "c9");
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.save(new Ticket("k", form, List.of(new Tag("u", "x")))),
                "Ticket.tags",
                "Tag u");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(new Ticket("k", new Customer(null, "x", null, null), null)),
                "Ticket.customer",
                "no id");
    }

    @Test
    void theFirstRuleCanBeBroughtBack() {
        reopen(settings.sharedSaves(SharedSaves.ALWAYS));
        store.save(new Order("o1", ANN, "n"));
        Order order = load(Order.class, "o1");
        store.save(NEWER);
        store.save(order);
        assertThat(load(Customer.class, "c1")).isEqualTo(ANN);

        store.save(new Order("o1", new Customer("c1", null, null, null), "n"));
        assertThat(load(Customer.class, "c1").name()).isNull();
    }

    @Test
    void anUntouchedStaleVersionDoesNotFailTheSaveButAnEditedOneDoes() {
        record Price(String id, @Version Long version, List<Tag> tags) {}
        record Offer(String id, Price price) {}
        store.save(new Offer("o", new Price("p", null, List.of())));
        Offer offer = load(Offer.class, "o");
        store.save(load(Price.class, "p"));

        store.save(offer);
        assertThat(load(Price.class, "p").version()).isEqualTo(1);
        offer.price().tags().add(new Tag("t", "T"));
        assertFails(OptimisticLockingFailureException.class, () -> store.save(offer), "Price p");
    }

    @Test
    @org.junit.jupiter.api.Tag("slow")
    void whatWasLoadedIsNotKeptAlive() throws InterruptedException {
        store.save(new Visit());
        Visit visit = store.save(load(Visit.class, "v"));
        List<WeakReference<Object>> parts = Stream.of(
                        visit, visit.shop, visit.shop.town, visit.shop.town.crest, visit.shop.town.history)
                .map(WeakReference<Object>::new)
                .toList();
        visit = null;

        for (int i = 0; i < 50 && parts.stream().anyMatch(part -> !part.refersTo(null)); i++) {
            System.gc();
            Thread.sleep(20);
        }
        assertThat(parts).allMatch(part -> part.refersTo(null));
    }

    @Test
    void manyLoadsOfATableThatNothingHoldsAreNotRememberedAndThatIsSaid(CapturedOutput log) {
        store.saveAll(IntStream.range(0, 10_000)
                .mapToObj(i -> new Tag("t" + i, "old"))
                .toList());
        store.findAll(Tag.class);
        Shop shop = new Shop();
        shop.tags.add(load(Tag.class, "t1"));
        store.save(new Tag("t1", "new"));
        store.save(shop);
        assertThat(log.getAll()).contains("Shop.tags holds Tag t1", "may be a stale copy");

        // Now the file says that shops hold tags.
        reopen();
        store.findAll(Tag.class);
        shop.tags.set(0, load(Tag.class, "t2"));
        store.save(new Tag("t2", "new"));
        store.save(shop);
        assertThat(load(Tag.class, "t2").label()).isEqualTo("new");
    }

    @Test
    void whatARolledBackTransactionWroteAndLoadedIsWrittenOnARetry() {
        store.save(new Order("o1", ANN, "n"));
        List<Order> loaded = new ArrayList<>();
        catchThrowable(() -> store.inTransaction(() -> {
            store.save(NEWER);
            loaded.add(load(Order.class, "o1"));
            throw new IllegalStateException();
        }));
        store.saveAll(loaded);

        assertThat(load(Customer.class, "c1")).isEqualTo(NEWER);
    }
}
