package io.modelstore.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hibernate.boot.model.naming.PhysicalNamingStrategyStandardImpl;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.annotation.Transactional;

/** Spring Data JPA on Hibernate, with ordered batches, join fetch, and the community dialect for SQLite. */
final class JpaContender implements Contender {

    interface Members extends JpaRepository<Entities.Member, Long> {
        @Transactional(readOnly = true)
        List<Entities.Member> findByCity(String city);
    }

    interface Cars extends JpaRepository<Entities.Car, Long> {
        @Transactional(readOnly = true)
        @Query("select c from Car c join fetch c.engine left join fetch c.wheels")
        List<Entities.Car> findWhole();
    }

    interface Invoices extends JpaRepository<Entities.Invoice, Long> {
        @Transactional(readOnly = true)
        @Query("""
                select i from Invoice i join fetch i.customer c join fetch c.rep r left join fetch r.manager m left join fetch m.manager
                left join fetch i.lines l left join fetch l.track t left join fetch t.genre left join fetch t.album a left join fetch a.artist""")
        List<Entities.Invoice> findWhole();
    }

    @ImportAutoConfiguration({HibernateJpaAutoConfiguration.class, TransactionAutoConfiguration.class})
    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters =
                    @ComponentScan.Filter(
                            type = FilterType.ASSIGNABLE_TYPE,
                            classes = {Members.class, Cars.class, Invoices.class}))
    static class Setup {
        @Bean
        HikariDataSource dataSource(Storage storage) {
            return storage.pool();
        }

        @Bean
        PersistenceManagedTypes entities() {
            return PersistenceManagedTypes.of(Arrays.stream(Entities.class.getDeclaredClasses())
                    .map(Class::getName)
                    .toArray(String[]::new));
        }
    }

    private final ConfigurableApplicationContext context;
    private final Members members;
    private final Cars cars;
    private final Invoices invoices;

    JpaContender(Storage storage) {
        this.context = Workspace.start(Setup.class, storage, properties(storage));
        this.members = context.getBean(Members.class);
        this.cars = context.getBean(Cars.class);
        this.invoices = context.getBean(Invoices.class);
    }

    private static String[] properties(Storage storage) {
        List<String> properties = new ArrayList<>();
        properties.add("spring.jpa.hibernate.ddl-auto=none");
        properties.add("spring.jpa.properties.hibernate.order_inserts=true");
        if (storage.isServer()) {
            // Each batch is a round trip, and the tables' names have capitals.
            properties.add("spring.jpa.properties.hibernate.jdbc.batch_size=1024");
            properties.add("spring.jpa.properties.hibernate.globally_quoted_identifiers=true");
            properties.add("spring.jpa.hibernate.naming.physical-strategy="
                    + PhysicalNamingStrategyStandardImpl.class.getName());
        } else {
            properties.add("spring.jpa.properties.hibernate.jdbc.batch_size=100");
            properties.add("spring.jpa.database-platform=org.hibernate.community.dialect.SQLiteDialect");
        }
        return properties.toArray(String[]::new);
    }

    @Override
    public Object toOwn(Object record) {
        return record instanceof Data.Car car ? new Entities.Car(car) : new Entities.Member((Data.Member) record);
    }

    @Override
    public Object toRecord(Object own) {
        return ((Entities.Row) own).toRecord();
    }

    @Override
    @SuppressWarnings("unchecked")
    public void saveMembers(List<?> all) {
        members.saveAll((List<Entities.Member>) all);
    }

    @Override
    public void saveMember(Object member) {
        members.save((Entities.Member) member);
    }

    @Override
    public List<?> findMembers() {
        return members.findAll();
    }

    @Override
    public Optional<?> findMember(long id) {
        return members.findById(id);
    }

    @Override
    public List<?> findMembersIn(String city) {
        return members.findByCity(city);
    }

    @Override
    @SuppressWarnings("unchecked")
    public void saveCars(List<?> all) {
        cars.saveAll((List<Entities.Car>) all);
    }

    @Override
    public List<?> findCars() {
        return cars.findWhole();
    }

    @Override
    public List<?> findInvoices() {
        return invoices.findWhole();
    }

    @Override
    public void close() {
        context.close();
    }
}
