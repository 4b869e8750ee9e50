package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.jpa.Customers.Address;
import io.modelstore.jpa.Customers.Book;
import io.modelstore.jpa.Customers.Cents;
import io.modelstore.jpa.Customers.CentsConverter;
import io.modelstore.jpa.Customers.Customer;
import io.modelstore.jpa.Customers.CustomerRepository;
import io.modelstore.jpa.Customers.Isbn;
import io.modelstore.jpa.Customers.Position;
import io.modelstore.jpa.Customers.Seat;
import io.modelstore.jpa.Customers.SeatKey;
import io.modelstore.jpa.Customers.Size;
import io.modelstore.jpa.Customers.Summary;
import io.modelstore.jpa.Customers.Tier;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Hibernate and the store take turns on one file, whose tables either of them has made. */
class ColumnAnnotationsTest {

    private static final StoreSettings JPA = StoreSettings.defaults()
            .strict(true)
            .jpaAnnotations(true)
            .attributeConverter(CentsConverter.class, CentsConverter::new);

    private static Customer ada() {
        Customer ada = new Customer(1, "Ada", Tier.GOLD);
        ada.email = "ada@example.org";
        ada.homeURL = "example.org";
        ada.line2Text = "upstairs";
        ada.createdBy = "import";
        ada.size = Size.LARGE;
        ada.balance = new Cents(250);
        ada.tags = List.of("early", "loyal");
        ada.vip = true;
        ada.home = new Address("Hill Road", null);
        ada.work = new Address("Mill Lane", new Position(7, Tier.BLACK));
        return ada;
    }

    abstract static class OnSharedFile {

        HibernateFile file;
        ModelStore store;

        void open(Path folder, String hibernatesPart) {
            file = new HibernateFile(
                    folder,
                    Map.of("hibernate.hbm2ddl.auto", hibernatesPart),
                    Customer.class,
                    Seat.class,
                    Book.class,
                    CentsConverter.class);
            store = file.store(JPA);
        }

        @AfterEach
        void close() {
            file.close();
        }

        @Test
        void eachReadsWhatTheOtherWrote() {
            Customer bob = new Customer(2, "Bob", Tier.SILVER);
            store.save(bob);
            file.persist(ada());
            List<String> schema = file.schema();

            assertSameInBoth(1);
            assertSameInBoth(2);
            assertThat(store.findById(Customer.class, 2).orElseThrow().work).isNull();
            Customer ada = store.findById(Customer.class, 1).orElseThrow();
            assertThat(ada).usingRecursiveComparison().ignoringFields("number").isEqualTo(ada());
            assertThat(ada.number).isEqualTo(1);

            ada.tier = Tier.BLACK;
            ada.tags = List.of();
            ada.home = ada.work;
            ada.work = null;
            ada.changedBy = "Bob";
            store.save(ada);

            assertThat(file.find(Customer.class, 1)).usingRecursiveComparison().isEqualTo(ada);
            assertThat(file.schema()).isEqualTo(schema);
        }

        private void assertSameInBoth(int id) {
            assertThat(store.findById(Customer.class, id).orElseThrow())
                    .usingRecursiveComparison()
                    .isEqualTo(file.find(Customer.class, id));
        }

        @Test
        void aSaveHeedsTheRulesOfEachColumn() {
            Customer ada = ada();
            ada.changedBy = "too early";
            ada.number = 99;
            store.save(ada);
            assertThat(file.find(Customer.class, 1).changedBy).isNull();

            ada.createdBy = "too late";
            store.save(ada);
            assertThat(file.find(Customer.class, 1).createdBy).isEqualTo("import");

            Customer twin = new Customer(2, "Twin", Tier.GOLD);
            twin.email = ada.email;
            assertThatThrownBy(() -> store.save(twin)).isInstanceOf(DuplicateKeyException.class);
            ada.name = null;
            assertThatThrownBy(() -> store.save(ada))
                    .isInstanceOf(DataIntegrityViolationException.class)
                    .hasMessageContaining("name is null");
            assertThat(store.findAll(Customer.class))
                    .extracting(kept -> kept.name)
                    .containsExactly("Ada");
        }

        @Test
        void aCopyFromBeforeHibernatesChangeIsStale() {
            Customer stale = store.save(ada());
            file.inHibernate(manager -> manager.find(Customer.class, 1).name = "Lady Ada");

            assertThatThrownBy(() -> store.save(stale)).isInstanceOf(OptimisticLockingFailureException.class);
            assertThat(file.find(Customer.class, 1).name).isEqualTo("Lady Ada");
        }

        @Test
        void queriesUseJavaNamesAndValues() {
            store.saveAll(List.of(ada(), new Customer(2, "Bob", Tier.SILVER), new Customer(3, "Cy", Tier.BLACK)));
            CustomerRepository customers = new ModelRepositoryFactory(store).getRepository(CustomerRepository.class);
            ModelTable<Customer> table = store.table(Customer.class);

            assertThat(ids(customers.findByName("Bob"))).containsExactly(2);
            assertThat(ids(customers.findByTierGreaterThanOrderByTierDesc(Tier.SILVER)))
                    .containsExactly(3, 1);
            assertThat(ids(customers.findByTierInAndWantedTier(List.of(Tier.GOLD, Tier.BLACK), Tier.GOLD)))
                    .containsExactly(1);
            assertThat(ids(customers.findByBalanceGreaterThan(new Cents(99)))).containsExactly(1);
            assertThat(ids(customers.findByVipTrue())).containsExactly(1);
            assertThat(ids(customers.findByWorkPositionZone(Tier.BLACK))).containsExactly(1);
            assertThat(ids(customers.findByWork(ada().work))).containsExactly(1);
            assertThat(ids(customers.findByWork(ada().home))).isEmpty();
            assertThat(ids(customers.findByWorkIsNull())).containsExactly(2, 3);
            assertThat(ids(customers.findAll(Sort.by("wantedTier"))))
                    .isEqualTo(file.fromHibernate(
                            manager -> manager.createQuery("select id from Customer order by wantedTier", Integer.class)
                                    .getResultList()));
            assertThat(ids(table.where("name = ? or tier = ?", "Bob", Tier.BLACK)
                            .list()))
                    .containsExactly(2, 3);
            assertThat(ids(table.where("work.position.zone = ? and id = 1", Tier.BLACK)
                            .list()))
                    .containsExactly(1);
            assertThat(ids(table.where("full_name = 'Ada' and balance = ?", new Cents(250))
                            .list()))
                    .containsExactly(1);
        }

        @Test
        void sqlScrollingAndExamplesKnowTheStoredForms() {
            store.saveAll(List.of(ada(), new Customer(2, "Bob", Tier.SILVER), new Customer(3, "Cy", Tier.BLACK)));
            CustomerRepository customers = new ModelRepositoryFactory(store).getRepository(CustomerRepository.class);

            assertThat(customers.summaries(Size.LARGE))
                    .containsExactly(new Summary("Ada", Tier.GOLD, true, new Cents(250)));
            assertThat(customers.highestBalance()).isEqualTo(new Cents(250));
            Window<Customer> first = customers.findFirst2ByOrderByTierDesc(ScrollPosition.keyset());
            assertThat(ids(customers
                            .findFirst2ByOrderByTierDesc(first.positionAt(1))
                            .getContent()))
                    .containsExactly(2);
            assertThat(ids(customers.findAll(
                            Example.of(store.findById(Customer.class, 1).orElseThrow()))))
                    .containsExactly(1);
        }

        private static List<Integer> ids(List<Customer> customers) {
            return customers.stream().map(customer -> customer.id).toList();
        }

        @Test
        void anEmbeddedIdIsTheKey() {
            Seat seat = new Seat();
            seat.key = new SeatKey(3, Tier.GOLD);
            seat.holder = "Ada";
            Book book = new Book();
            book.id = new Isbn("978");
            store.save(seat);
            store.save(book);
            file.inHibernate(manager -> {
                manager.find(Seat.class, seat.key).holder = "Bob";
                manager.find(Book.class, book.id).title = "Notes";
            });

            assertThat(store.findById(Seat.class, new SeatKey(3, Tier.GOLD)).orElseThrow().holder)
                    .isEqualTo("Bob");
            assertThat(store.table(Seat.class)
                            .where("key.seatClass = ?", Tier.GOLD)
                            .count())
                    .isEqualTo(1);
            assertThat(store.findById(Book.class, new Isbn("978")).orElseThrow().title)
                    .isEqualTo("Notes");
        }
    }

    @Nested
    class InHibernatesTables extends OnSharedFile {
        @BeforeEach
        void create(@TempDir Path folder) {
            open(folder, "create-only");
        }
    }

    @Nested
    class InOurTables extends OnSharedFile {
        @BeforeEach
        void create(@TempDir Path folder) {
            open(folder, "none");
        }

        @Test
        void theTablesConstraintsAndIndexesAreMade() {
            store.save(ada());

            assertThatThrownBy(() -> store.save(new Customer(2, "Ada", Tier.GOLD)))
                    .isInstanceOf(DuplicateKeyException.class);
            assertThat(store.findAll(Customer.class)).hasSize(1);
            assertThat(file.schema()).anyMatch(sql -> sql.endsWith("(\"tier\", \"work_street\")"));
        }
    }
}
