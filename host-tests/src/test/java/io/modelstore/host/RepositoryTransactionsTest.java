package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.AbstractAggregateRoot;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class RepositoryTransactionsTest {

    record Noted(String name) {}

    static class Parcel extends AbstractAggregateRoot<Parcel> {
        public Long id;
        public String name;

        Parcel note(String event) {
            name = event;
            return andEvent(new Noted(event));
        }
    }

    @Transactional(readOnly = true)
    interface Parcels extends ModelRepository<Parcel, Long> {
        Stream<Parcel> streamByName(String name);

        default void reading(Runnable work) {
            work.run();
        }

        @Transactional
        default void writing(Runnable work) {
            work.run();
        }

        @Transactional("transactionManager")
        default void inHost(Runnable work) {
            work.run();
        }

        @Transactional(propagation = Propagation.MANDATORY)
        long countByName(String name);
    }

    static class Listener {
        final List<String> heard = new ArrayList<>();
        final List<Long> visibleToOthers = new ArrayList<>();
        final Parcels parcels;

        Listener(Parcels parcels) {
            this.parcels = parcels;
        }

        @TransactionalEventListener
        void committed(Noted event) {
            heard.add(event.name());
            visibleToOthers.add(CompletableFuture.supplyAsync(parcels::count).join());
        }

        @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK)
        void rolledBack(Noted event) {
            heard.add("not " + event.name());
        }
    }

    @EnableAutoConfiguration
    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Parcels.class))
    static class OnTheMainStore {}

    @EnableAutoConfiguration
    @EnableModelRepositories(
            modelStoreRef = "second",
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Parcels.class))
    static class OnASecondStore {}

    @TempDir
    Path folder;

    private ApplicationContextRunner application(Class<?> configuration) {
        return new ApplicationContextRunner()
                .withUserConfiguration(configuration)
                .withBean(Listener.class)
                .withPropertyValues(StoreDatabase.properties(folder))
                .withPropertyValues("spring.data.jpa.repositories.enabled=false");
    }

    @Test
    void withNoContext() {
        try (StoreDatabase database = new StoreDatabase(folder, "plain")) {
            assertAnnotationsHold(new ModelRepositoryFactory(database.newStore()).getRepository(Parcels.class));
        }
    }

    @Test
    void asTheOnlyDatabase() {
        application(OnTheMainStore.class)
                .withPropertyValues(
                        "spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration,"
                                + "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration")
                .run(context -> {
                    assertThat(context).doesNotHaveBean(JpaTransactionManager.class);
                    assertAllHolds(context, context.getBean(ModelStore.class));
                });
    }

    @Test
    void besideJpa() {
        application(OnTheMainStore.class).run(context -> {
            assertAllHolds(context, context.getBean(ModelStore.class));

            Parcels parcels = context.getBean(Parcels.class);
            JpaTransactionManager host = context.getBean("transactionManager", JpaTransactionManager.class);
            Object hostsResource = host.getEntityManagerFactory();
            parcels.inHost(() -> assertThat(TransactionSynchronizationManager.hasResource(hostsResource))
                    .isTrue());
            parcels.writing(() -> assertThat(TransactionSynchronizationManager.hasResource(hostsResource))
                    .isFalse());
            assertEventsFollow(parcels::inHost, context, context.getBean(ModelStore.class));
            assertReadOnlyRefuses(host, parcels);
        });
    }

    @Test
    void onAStoreThatIsNamed() {
        try (StoreDatabase database = new StoreDatabase(folder, "second")) {
            ModelStore second = database.newStore();
            application(OnASecondStore.class)
                    .withBean(
                            "second",
                            ModelStore.class,
                            () -> second,
                            bean -> ((AbstractBeanDefinition) bean).setDefaultCandidate(false))
                    .run(context -> assertAllHolds(context, second));
        }
    }

    private static void assertAllHolds(ApplicationContext context, ModelStore store) {
        Parcels parcels = context.getBean(Parcels.class);
        assertAnnotationsHold(parcels);
        assertBareCallsPublish(parcels, context.getBean(Listener.class));
        assertEventsFollow(parcels::writing, context, store);
        assertEventsFollow(store::inTransaction, context, store);
    }

    private static void assertAnnotationsHold(Parcels parcels) {
        saveAndFail(parcels::writing, parcels, "undone");
        assertThatThrownBy(() -> parcels.reading(() -> parcels.save(new Parcel())))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("read-only");
        assertThatThrownBy(() -> parcels.countByName("a")).isInstanceOf(IllegalTransactionStateException.class);
        assertThat(parcels.count()).isZero();

        parcels.save(new Parcel().note("a"));
        parcels.writing(() -> assertThat(parcels.countByName("a")).isOne());
        assertThat(parcels.streamByName("a")).hasSize(1);
        parcels.deleteAll();
    }

    private static void assertBareCallsPublish(Parcels parcels, Listener listener) {
        listener.heard.clear();
        listener.visibleToOthers.clear();

        Parcel first = parcels.save(new Parcel().note("a"));
        List<Parcel> others = parcels.saveAll(Stream.of(new Parcel().note("b"), new Parcel().note("c"))::iterator);
        parcels.delete(first.note("d"));
        others.get(0).note("e");
        parcels.deleteAll(others);

        assertThat(listener.heard).containsExactly("a", "b", "c", "d", "e");
        assertThat(listener.visibleToOthers).containsExactly(1L, 3L, 3L, 2L, 0L);
    }

    private static void assertEventsFollow(
            Consumer<Runnable> transaction, ApplicationContext context, ModelStore store) {
        Parcels parcels = context.getBean(Parcels.class);
        List<String> heard = context.getBean(Listener.class).heard;
        heard.clear();

        saveAndFail(transaction, parcels, "a");
        transaction.accept(() -> {
            saveAndFail(store::inTransaction, parcels, "b");
            parcels.save(new Parcel().note("c"));
            saveAndFail(store::inTransaction, parcels, "d");
            assertThatThrownBy(() -> parcels.save(new Parcel().note("half a pair: \uD83D")))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class);
            store.inTransaction(() -> parcels.save(new Parcel().note("e")));
            assertThat(heard).containsExactly("not a");
        });

        assertThat(heard).containsExactlyInAnyOrder("not a", "not b", "c", "not d", "e");
        assertThat(parcels.findAll()).extracting(parcel -> parcel.name).containsExactly("c", "e");
        assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
        parcels.deleteAll();
    }

    private static void assertReadOnlyRefuses(PlatformTransactionManager manager, Parcels parcels) {
        TransactionTemplate reading = new TransactionTemplate(manager);
        reading.setReadOnly(true);

        assertThatThrownBy(() -> reading.execute(status -> parcels.save(new Parcel())))
                .isInstanceOf(InvalidDataAccessApiUsageException.class);
        assertThat(parcels.count()).isZero();
    }

    private static void saveAndFail(Consumer<Runnable> transaction, Parcels parcels, String name) {
        assertThatThrownBy(() -> transaction.accept(() -> {
                    parcels.save(new Parcel().note(name));
                    throw new IllegalStateException("no");
                }))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("no");
    }
}
