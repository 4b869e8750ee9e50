package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ForeignTable;
import io.modelstore.GeneratedId;
import io.modelstore.Indexed;
import io.modelstore.Inline;
import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Reference;
import org.springframework.data.annotation.Version;

/** The examples of docs/models.md. */
class ModelsExamplesTest extends StoreFixture {

    @Test
    void generatedIds() {
        record Note(Long id, String text) {}
        record Seat(String row, int number) {}
        record Ticket(@Id Seat seat, String guest) {}
        record Visit(@GeneratedId long id, String page) {}

        Note note = store.save(new Note(null, "Buy milk")); // note.id() is 1
        Visit visit = store.save(new Visit(0, "/home")); // visit.id() is 1
        store.save(new Ticket(new Seat("C", 7), "Ann"));
        Optional<Ticket> ticket = store.findById(Ticket.class, new Seat("C", 7));

        assertThat(note.id()).isEqualTo(1);
        assertThat(visit.id()).isEqualTo(1);
        assertThat(ticket).contains(new Ticket(new Seat("C", 7), "Ann"));
    }

    @Test
    void typedIds() {
        record BuyerKey(UUID value) {}
        record Buyer(@GeneratedId BuyerKey id, String name) {}
        record Sale(Long id, BuyerKey buyer) {}

        BuyerKey ann = store.save(new Buyer(null, "Ann")).id();
        store.save(new Sale(null, ann)); // the column holds the UUID
        List<Buyer> withSales =
                store.table(Buyer.class).where("id in (select buyer from Sale)").list();
        List<Sale> toAnn = store.table(Sale.class).where("buyer = ?", ann).list();

        assertThat(withSales).containsExactly(new Buyer(ann, "Ann"));
        assertThat(toAnn).containsExactly(new Sale(1L, ann));
    }

    @Test
    void nesting() {
        record Artist(String id, String name) {}
        record Song(String id, String title) {}
        record Label(String id, String name) {}
        record Album(String id, Artist artist, List<Song> songs, Ref<Label> label, List<String> moods) {}

        store.save(new Label("l1", "Fjord")); // a Ref does not save its target
        List<Song> songs = List.of(new Song("s1", "Thaw"));
        store.save(new Album("a1", new Artist("r1", "Siv"), songs, Ref.to(Label.class, "l1"), List.of("calm")));
        Album album = store.findById(Album.class, "a1").orElseThrow(); // with its artist and songs
        Label label = store.resolve(album.label()).orElseThrow();

        assertThat(album.songs()).isEqualTo(songs);
        assertThat(album.artist().name()).isEqualTo("Siv");
        assertThat(label.name()).isEqualTo("Fjord");
    }

    @Test
    void annotations() {
        record Country(String id, String name) {}
        record Price(String id, int cents) {}
        @Model(table = "Offers")
        record Offer(
                @Id String code,
                @ForeignTable(update = false) Country country,
                @Inline Price price) {}

        store.saveAll(List.of(new Country("no", "Norway"), new Price("p1", 500)));
        store.save(new Offer("A", new Country("no", "Norge"), new Price("p1", 450)));
        Offer offer = store.findById(Offer.class, "A").orElseThrow(); // Norway, and its own copy of the price: 450

        assertThat(offer).isEqualTo(new Offer("A", new Country("no", "Norway"), new Price("p1", 450)));
        assertThat(load(Price.class, "p1").cents()).isEqualTo(500);
        assertThat(column("select code from Offers")).containsExactly("A");
    }

    @Test
    void severalTables() {
        record Note(Long id, String text) {}

        store.table("Drafts", Note.class).save(new Note(null, "Dear Ann"));
        long sent = store.table("Sent", Note.class).count(); // 0

        assertThat(sent).isZero();
        assertThat(column("select text from Drafts")).containsExactly("Dear Ann");
    }

    @Test
    void references() {
        record Customer(String id, String name, String email) {}
        store.save(new Customer("c1", "Ann", "ann@example.org"));

        record Invoice(String id, @Reference Customer customer) {}

        store.save(new Invoice("i1", new Customer("c1", null, null))); // links to Ann, and leaves her as she is

        assertFails(
                DataIntegrityViolationException.class,
                () -> {
                    store.save(new Invoice("i2", new Customer("c9", "Bo", null))); // refused: there is no c9
                },
                "c9");

        assertThat(load(Invoice.class, "i1").customer()).isEqualTo(new Customer("c1", "Ann", "ann@example.org"));
    }

    @Test
    void constraints() {
        record Desk(String id, @Indexed(unique = true) String user) {}

        ModelTable<Desk> desks = store.table(Desk.class);
        desks.saveAll(List.of(new Desk("d1", "Ann"), new Desk("d2", "Bo")));
        desks.saveAll(List.of(new Desk("d1", "Bo"), new Desk("d2", "Ann"))); // a swap

        assertFails(
                DuplicateKeyException.class,
                () -> {
                    desks.insert(new Desk("d1", "Cy")); // DuplicateKeyException
                },
                "d1");

        assertFails(
                EmptyResultDataAccessException.class,
                () -> {
                    desks.update(new Desk("d3", "Cy")); // EmptyResultDataAccessException
                },
                "d3");

        assertThat(desks.findAll()).containsExactlyInAnyOrder(new Desk("d1", "Bo"), new Desk("d2", "Ann"));
    }

    @Test
    void manyModels() {
        record Tag(Long id, String name) {}
        record Post(Long id, Tag tag) {}

        Tag news = new Tag(null, "news");
        store.saveAll(List.of(new Post(null, news), new Post(null, news))); // two tags
        Tag sport = store.save(new Tag(null, "sport"));
        Stream<Post> posts = Stream.generate(() -> new Post(null, sport)).limit(1000);
        long count = store.table(Post.class).saveEach(posts.iterator()); // 1000, which share one tag

        assertThat(count).isEqualTo(1000);
        assertThat(store.findAll(Tag.class)).extracting(Tag::name).containsExactly("news", "news", "sport");
    }

    @Test
    void versions() {
        record Article(String id, @Version Long version, String text) {}

        Article first = store.save(new Article("a1", null, "Draft")); // version 0
        store.save(new Article("a1", first.version(), "Ann's edit")); // version 1

        assertFails(
                OptimisticLockingFailureException.class,
                () -> {
                    store.save(new Article("a1", first.version(), "Bo's edit")); // OptimisticLockingFailureException
                },
                "a1");

        assertThat(first.version()).isZero();
        assertThat(load(Article.class, "a1")).isEqualTo(new Article("a1", 1L, "Ann's edit"));
    }

    @Test
    void strict() {
        reopen(settings.strict(true));

        record Task(long id, String title) {}

        store.save(new Task(0, "Sweep"));

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> {
                    store.save(new Task(0, "Dust")); // replaces "Sweep" with a warning; refused under strict
                },
                "@GeneratedId");

        reopen(settings.strict(false));
        store.save(new Task(0, "Dust"));
        assertThat(store.findAll(Task.class)).containsExactly(new Task(0, "Dust"));
    }

    @Test
    void deleting() {
        record Product(String id) {}
        record Item(Long id, Product product) {}
        record Cart(String id, @Owned List<Item> items) {}

        store.save(new Cart("c1", List.of(new Item(null, new Product("tea")))));

        assertFails(
                DataIntegrityViolationException.class,
                () -> {
                    store.table(Product.class).deleteById("tea"); // refused: an item refers to it
                },
                "Item");

        store.table(Cart.class).deleteById("c1"); // deletes the item too; the product stays

        assertThat(store.findAll(Item.class)).isEmpty();
        assertThat(store.findAll(Product.class)).containsExactly(new Product("tea"));
    }

    @Test
    @SqliteOnly
    void copies() {
        record Note(Long id, String text) {}
        Note note = store.save(new Note(null, "Buy milk"));

        Path backup = folder.resolve("backup.db");
        store.saveTo(backup);
        store.table(Note.class).deleteAll();
        store.loadFrom(backup); // the notes are back

        assertThat(store.findAll(Note.class)).containsExactly(note);
    }
}
