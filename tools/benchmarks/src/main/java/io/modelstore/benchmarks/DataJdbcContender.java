package io.modelstore.benchmarks;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.benchmarks.Data.Car;
import io.modelstore.benchmarks.Data.Engine;
import io.modelstore.benchmarks.Data.Member;
import io.modelstore.benchmarks.Data.Wheel;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.convert.converter.Converter;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.jdbc.core.JdbcAggregateTemplate;
import org.springframework.data.jdbc.core.dialect.JdbcArrayColumns;
import org.springframework.data.jdbc.core.dialect.JdbcDialect;
import org.springframework.data.jdbc.core.dialect.JdbcPostgresDialect;
import org.springframework.data.jdbc.repository.config.AbstractJdbcConfiguration;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.data.relational.core.dialect.AnsiDialect;
import org.springframework.data.relational.core.mapping.DefaultNamingStrategy;
import org.springframework.data.relational.core.mapping.MappedCollection;
import org.springframework.data.relational.core.mapping.NamingStrategy;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.relational.core.sql.IdentifierProcessing;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcOperations;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Data JDBC. Engines and wheels may be shared, so they are aggregates of their own that a car refers to by id. */
final class DataJdbcContender implements Contender {

    @Table("Car")
    record CarRow(
            @Id long id,
            String model,
            int built,
            long engine,
            int wheels,

            @MappedCollection(idColumn = "holder", keyColumn = "position")
            List<WheelLink> links) {}

    @Table("Car_wheels")
    record WheelLink(long target) {}

    interface Members extends ListCrudRepository<Member, Long> {
        List<Member> findByCity(String city);
    }

    /** It ships no dialect for SQLite. These operations need only booleans beyond standard SQL. */
    static final class SqliteDialect extends AnsiDialect implements JdbcDialect {
        @Override
        public JdbcArrayColumns getArraySupport() {
            return JdbcArrayColumns.Unsupported.INSTANCE;
        }

        @Override
        public Collection<Object> getConverters() {
            return List.of(new NumberToBoolean());
        }
    }

    /** Keeps the capitals in the tables' names. */
    static final class CaseKeepingPostgresDialect extends JdbcPostgresDialect {
        private static final IdentifierProcessing AS_WRITTEN =
                IdentifierProcessing.create(IdentifierProcessing.Quoting.ANSI, IdentifierProcessing.LetterCasing.AS_IS);

        @Override
        public IdentifierProcessing getIdentifierProcessing() {
            return AS_WRITTEN;
        }
    }

    @EnableJdbcRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Members.class))
    @Configuration
    static class Setup extends AbstractJdbcConfiguration {
        private final Storage storage;

        Setup(Storage storage) {
            this.storage = storage;
        }

        @Bean
        NamingStrategy tablesNamedAsClasses() {
            return new DefaultNamingStrategy() {
                @Override
                public String getTableName(Class<?> type) {
                    return type.getSimpleName();
                }
            };
        }

        @Bean
        HikariDataSource dataSource() {
            return storage.pool();
        }

        @Bean
        NamedParameterJdbcOperations operations(DataSource pool) {
            return new NamedParameterJdbcTemplate(pool);
        }

        @Bean
        PlatformTransactionManager transactionManager(DataSource pool) {
            return new JdbcTransactionManager(pool);
        }

        @Override
        public JdbcDialect jdbcDialect(NamedParameterJdbcOperations operations) {
            return storage.isServer() ? new CaseKeepingPostgresDialect() : new SqliteDialect();
        }
    }

    private final ConfigurableApplicationContext context;
    private final Members members;
    private final JdbcAggregateTemplate template;
    private final TransactionTemplate transaction;

    DataJdbcContender(Storage storage) {
        this.context = Workspace.start(Setup.class, storage);
        this.members = context.getBean(Members.class);
        this.template = context.getBean(JdbcAggregateTemplate.class);
        this.transaction = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
    }

    @Override
    public void saveMembers(List<?> all) {
        transaction.executeWithoutResult(status -> template.insertAll(all));
    }

    @Override
    public void saveMember(Object member) {
        template.insert(member);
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
    public void saveCars(List<?> all) {
        List<Car> cars = all.stream().map(Car.class::cast).toList();
        transaction.executeWithoutResult(status -> {
            template.insertAll(cars.stream().map(Car::engine).toList());
            template.insertAll(
                    cars.stream().flatMap(car -> car.wheels().stream()).toList());
            template.insertAll(cars.stream()
                    .map(car -> new CarRow(
                            car.id(),
                            car.model(),
                            car.built(),
                            car.engine().id(),
                            car.wheels().size(),
                            car.wheels().stream()
                                    .map(wheel -> new WheelLink(wheel.id()))
                                    .toList()))
                    .toList());
        });
    }

    @Override
    public List<?> findCars() {
        return transaction.execute(status -> {
            Map<Long, Engine> engines =
                    template.findAll(Engine.class).stream().collect(Collectors.toMap(Engine::id, engine -> engine));
            Map<Long, Wheel> wheels =
                    template.findAll(Wheel.class).stream().collect(Collectors.toMap(Wheel::id, wheel -> wheel));
            return template.findAll(CarRow.class).stream()
                    .map(row -> new Car(
                            row.id,
                            row.model,
                            row.built,
                            requireNonNull(engines.get(row.engine)),
                            row.links.stream()
                                    .map(link -> wheels.get(link.target))
                                    .toList()))
                    .toList();
        });
    }

    @Override
    public void close() {
        context.close();
    }

    @ReadingConverter
    private static final class NumberToBoolean implements Converter<Number, Boolean> {
        @Override
        public Boolean convert(Number stored) {
            return stored.intValue() != 0;
        }
    }
}
