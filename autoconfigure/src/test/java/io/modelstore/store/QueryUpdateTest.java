package io.modelstore.store;

import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Indexed;
import io.modelstore.ModelQuery;
import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.annotation.ReadOnlyProperty;
import org.springframework.data.annotation.Version;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.domain.AuditorAware;
import org.springframework.data.domain.Sort;

/** {@link ModelQuery#update} on the values in a model's own row. */
class QueryUpdateTest extends StoreFixture {

    record Book(
            long id,
            @Searchable String title,
            int copies,
            BigDecimal price,
            @Version int version) {}

    record Mixed(
            long id,
            @JsonProperty("page_views") long views,
            byte level,
            double weight,
            Optional<String> note,
            List<Long> marks,
            Map<String, Object> extras) {}

    record Address(String city, int floor) {}

    record Customer(long id, @JsonUnwrapped Address address) {}

    record Account(
            long id,
            @Indexed(unique = true) String mail,
            int balance,
            @ReadOnlyProperty String rating) {
        Account {
            if (balance < 0) {
                throw new IllegalArgumentException("overdrawn");
            }
            mail = mail.trim();
        }
    }

    sealed interface Payment {}

    record Cash(String id, int cents) implements Payment {}

    record Card(
            String id, int cents, String issuer, @Version Long version) implements Payment {}

    private ModelTable<Book> books() {
        store.saveAll(IntStream.rangeClosed(1, 5)
                .mapToObj(id -> new Book(id, "Book " + id, id, BigDecimal.valueOf(id * 3L), 0))
                .toList());
        return store.table(Book.class);
    }

    private void assertRefused(Class<?> type, Map<String, ?> values, String... words) {
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.table(type).query().update(values),
                words);
    }

    @Test
    void setsTheMatchingRowsAndRaisesTheirVersions() {
        long count = books().where("price > ?", 9).update(Map.of("price", new BigDecimal("1.50"), "title", "It's ?"));

        assertThat(count).isEqualTo(2);
        assertThat(store.findAll(Book.class).subList(2, 5))
                .containsExactly(
                        new Book(3, "Book 3", 3, new BigDecimal("9"), 1),
                        new Book(4, "It's ?", 4, new BigDecimal("1.50"), 2),
                        new Book(5, "It's ?", 5, new BigDecimal("1.50"), 2));
        assertThat(store.table(Book.class).where("id = 99").update(Map.of("copies", 1)))
                .isZero();
    }

    @Test
    void aCopyFromBeforeIsStale() {
        ModelTable<Book> books = books();
        Book before = load(Book.class, 1);
        books.query().update(Map.of("copies", 0));

        assertFails(OptimisticLockingFailureException.class, () -> store.save(before), "changed since");
        assertThat(store.save(load(Book.class, 1)).version()).isEqualTo(3);
    }

    @Test
    void heedsOrderLimitOffsetAndSearch() {
        ModelTable<Book> books = books();
        ModelQuery<Book> middle =
                books.query().orderBy(Sort.by("price").descending()).offset(1).limit(2);

        assertThat(middle.update(Map.of("title", "Tromsø"))).isEqualTo(2);
        assertThat(books.search("tromso").list()).extracting(Book::id).containsExactlyInAnyOrder(3L, 4L);
        assertThat(books.search("book").where("id > 1").update(Map.of("title", "Gone")))
                .isEqualTo(2);
        assertThat(books.search("book").list()).extracting(Book::id).containsExactly(1L);
        engine.assertSound();
    }

    @Test
    void buildsOneModelHoweverManyMatch() {
        List<Object> validated = new ArrayList<>();
        List<Object> events = new ArrayList<>();
        books();
        reopen(settings.validator(validated::add).listener(events::add));

        List<String> statements =
                statementsOf(() -> store.table(Book.class).query().update(Map.of("copies", 7)));

        assertThat(statements)
                .filteredOn(sql -> sql.startsWith("UPDATE \"Book\""))
                .hasSize(1);
        assertThat(validated).singleElement().extracting("copies").isEqualTo(7);
        assertThat(events).isEmpty();
    }

    @Test
    void refusesWrongNamesWithOrWithoutATable() {
        for (int round = 0; round < 2; round++) {
            assertRefused(Book.class, Map.of("titel", "x"), "no property 'titel'", "Did you mean 'title'?");
            assertRefused(Book.class, Map.of("copies = 0 --", 1), "no property");
            assertRefused(Book.class, Map.of("id", 9L), "Book.id", "cannot change");
            assertRefused(Book.class, Map.of("version", 9), "Book.version", "Leave it out");
            assertRefused(Book.class, Map.of(), "at least one");
            assertFails(
                    InvalidDataAccessApiUsageException.class,
                    () -> store.table(Book.class).where("copys = 1").update(Map.of("copies", 1)),
                    "Did you mean 'copies'?");
            assertThat(store.table(Book.class).query().update(Map.of("copies", 1)))
                    .isEqualTo(round * 5L);
            if (round == 0) {
                books();
            }
        }
    }

    @Test
    void takesWholeNumbersAndBareOptionalsWhereTheyFitExactly() {
        store.save(new Mixed(1, 0, (byte) 0, 0, Optional.empty(), List.of(), Map.of()));
        ModelQuery<Mixed> all = store.table(Mixed.class).query();

        all.update(Map.of("page_views", 5, "level", 3, "weight", 2, "note", "hi", "marks", List.of(4L)));
        assertThat(all.list())
                .containsExactly(new Mixed(1, 5, (byte) 3, 2.0, Optional.of("hi"), List.of(4L), Map.of()));

        all.update(Map.of("note", Optional.empty(), "weight", Double.NaN));
        all.update(singletonMap("marks", null));
        assertThat(all.list()).containsExactly(new Mixed(1, 5, (byte) 3, Double.NaN, Optional.empty(), null, Map.of()));
    }

    @Test
    void refusesValuesThatWouldNotComeBackEqual() {
        store.save(new Mixed(1, 0, (byte) 0, 0, Optional.empty(), List.of(), Map.of()));

        assertRefused(Mixed.class, Map.of("views", "5"), "Mixed.views", "its type is long", "String");
        assertRefused(Mixed.class, Map.of("views", 1.5), "Mixed.views", "Double");
        assertRefused(Mixed.class, singletonMap("views", null), "cannot be null");
        assertRefused(Mixed.class, Map.of("level", 300), "does not fit");
        assertRefused(Mixed.class, Map.of("weight", Long.MAX_VALUE), "does not fit");
        assertRefused(Mixed.class, Map.of("note", Optional.of(1)), "Mixed.note", "Integer");
        assertRefused(Mixed.class, Map.of("note", "\ud800"), "surrogate");
        assertRefused(Mixed.class, Map.of("marks", List.of("a")), "Mixed.marks");
        assertRefused(Mixed.class, Map.of("marks", List.of(1)), "Mixed.marks");
        assertRefused(Mixed.class, Map.of("extras", Map.of("day", LocalDate.EPOCH)), "Mixed.extras");
        assertRefused(Mixed.class, Map.of("views", 1, "page_views", 2), "two of the names");
    }

    @Test
    void setsAnUnwrappedObjectOrAPartOfOneThatIsThere() {
        store.saveAll(List.of(new Customer(1, new Address("Oslo", 1)), new Customer(2, null)));
        ModelTable<Customer> customers = store.table(Customer.class);

        assertRefused(Customer.class, Map.of("address.city", "Bodø"), "address of id 2 is null");
        customers.where("id = 1").update(Map.of("city", "Bodø"));
        customers.where("id = 2").update(Map.of("address", new Address(null, 4)));
        assertThat(customers.query().list())
                .containsExactly(new Customer(1, new Address("Bodø", 1)), new Customer(2, new Address(null, 4)));

        customers.query().update(singletonMap("address", null));
        assertThat(customers.query().list()).extracting(Customer::address).containsOnlyNulls();
        assertThat(column("SELECT floor FROM \"Customer\"")).containsOnlyNulls();
    }

    @Test
    void theClassAndItsConstraintsHaveTheirSay() {
        store.saveAll(List.of(new Account(1, "a", 5, null), new Account(2, "b", 5, null)));

        assertRefused(Account.class, Map.of("balance", -1), "could then not be loaded");
        assertRefused(Account.class, Map.of("rating", "AAA"), "read-only");
        ModelTable<Account> accounts = store.table(Account.class);
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> accounts.where("id = 1").update(Map.of("mail", " c ")),
                "the class alters");
        assertFails(DuplicateKeyException.class, () -> accounts.query().update(Map.of("mail", "c")), "mail");
    }

    @Test
    void aRefusalInsideATransactionUndoesOnlyItself() {
        store.inTransaction(() -> {
            store.save(new Account(1, "a", 5, null));
            assertRefused(Account.class, Map.of("balance", -1), "could then not be loaded");
            return store.table(Account.class).query().update(Map.of("mail", "b"));
        });

        assertThat(store.findAll(Account.class)).containsExactly(new Account(1, "b", 5, null));
    }

    @Test
    void aVersionThatRunsOutIsRefusedAndAMissingOneStarts() {
        books();
        engine.execute("UPDATE \"Book\" SET version = 2147483647 WHERE id = 4");
        assertRefused(Book.class, Map.of("copies", 0), "id 4 has run out");

        store.save(new Card("p2", 900, "Fjord", null));
        engine.execute("UPDATE \"Payment\" SET version = NULL");
        store.table(Card.class).query().update(Map.of("cents", 1));
        assertThat(load(Card.class, "p2").version()).isZero();
    }

    @Test
    void eachSubtypeGetsOnlyWhatItHas() {
        store.saveAll(List.of(new Cash("p1", 500), new Card("p2", 900, "Fjord", null)));

        assertRefused(Payment.class, Map.of("issuer", "Hill"), "a Cash has no property 'issuer'");
        assertThat(store.table(Payment.class).query().update(Map.of("cents", 1)))
                .isEqualTo(2);
        assertThat(store.table(Card.class).query().update(Map.of("issuer", "Hill")))
                .isEqualTo(1);

        assertThat(store.findAll(Payment.class)).containsExactly(new Cash("p1", 1), new Card("p2", 1, "Hill", 2L));
        assertThat(column("SELECT version FROM \"Payment\" WHERE id = 'p1'")).containsOnlyNulls();
    }

    @Test
    void keepsJsonMembersThatTheClassDoesNotKnow() {
        record Parcel(long id, Address to) {}
        store.saveAll(List.of(new Parcel(1, new Address("Oslo", 1)), new Parcel(2, new Address("Oslo", 2))));
        engine.execute("UPDATE \"Parcel\" SET \"to\" = ? WHERE id = 2", "{\"city\":\"Oslo\",\"floor\":2,\"bell\":7}");

        store.table(Parcel.class).query().update(Map.of("to", new Address("Bodø", 3)));

        assertThat(column("SELECT \"to\" FROM \"Parcel\" ORDER BY id"))
                .containsExactly("{\"city\":\"Bodø\",\"floor\":3}", "{\"city\":\"Bodø\",\"floor\":3,\"bell\":7}");
    }

    @Test
    void renewsLastModifiedUnlessItIsGiven() {
        record Note(
                long id,
                String text,
                @CreatedDate Instant created,
                @LastModifiedDate Instant changed,
                @LastModifiedBy String editor) {}
        Instant later = Instant.parse("2100-01-01T00:00:00Z");
        Note saved = store.save(new Note(1, "a", null, null, null));
        StaticListableBeanFactory beans = new StaticListableBeanFactory();
        beans.addBean("clock", (DateTimeProvider) () -> Optional.of(later));
        beans.addBean("auditor", (AuditorAware<String>) () -> Optional.of("ann"));
        reopen(settings.beans(beans));

        store.table(Note.class).query().update(Map.of("text", "b"));
        assertThat(load(Note.class, 1)).isEqualTo(new Note(1, "b", saved.created(), later, "ann"));

        store.table(Note.class).query().update(Map.of("editor", "bo"));
        assertThat(load(Note.class, 1).editor()).isEqualTo("bo");
    }

    @Test
    @SqliteOnly
    void writesTheFormsOfATableThatAnotherProgramMade() {
        record Visit(String id, Instant seen, boolean paid) {}
        engine.execute(
                "CREATE TABLE Visit (id TEXT PRIMARY KEY, seen INTEGER, paid INTEGER, other TEXT) WITHOUT ROWID");
        engine.execute("INSERT INTO Visit VALUES ('a', 1700000000, 0, 'kept'), ('b', 1700000001, 1, 'kept')");

        store.table(Visit.class).where("paid = ?", false).update(Map.of("seen", Instant.ofEpochSecond(1_800_000_000)));

        assertThat(column("SELECT seen || other FROM Visit")).containsExactly("1800000000kept", "1700000001kept");
    }
}
