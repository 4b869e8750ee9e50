package io.modelstore.autoconfigure.internal.init;

import io.modelstore.autoconfigure.internal.SqliteUrls;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.internal.LossWarnings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.util.ClassUtils;

/**
 * The beans of Flyway, Liquibase and Boot that set up a database. Each does its work when it is created.
 *
 * <p>Boot's own way, a dependency on all of them, would be a cycle for an application whose migrations of another
 * database read from the store. So those that are aimed elsewhere keep their turn.
 */
final class Initializers {

    private static final String FLYWAY = "org.flywaydb.core.Flyway";
    private static final String FLYWAY_RUNNER =
            "org.springframework.boot.flyway.autoconfigure.FlywayMigrationInitializer";
    private static final String LIQUIBASE = "liquibase.integration.spring.SpringLiquibase";
    private static final List<String> TOOLS = List.of(FLYWAY, FLYWAY_RUNNER, LIQUIBASE);
    private static final String FLYWAYS_SOURCE = "configuration.dataSource";
    private static final String SCRIPT_RUNNER = "dataSourceScriptDatabaseInitializer";

    private enum Aim {
        OURS,
        ELSEWHERE,
        UNKNOWN
    }

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Database database;
    private final LossWarnings warnings;

    Initializers(ConfigurableListableBeanFactory beans, Environment environment, Database database) {
        this.beans = beans;
        this.environment = environment;
        this.database = database;
        this.warnings = new LossWarnings(environment.getProperty("modelstore.strict", Boolean.class, false));
    }

    void runFlyway() {
        List<Aim> aims = namesOf(FLYWAY).stream()
                .flatMap(name -> create(name).stream())
                .map(flyway -> aimOf(property(flyway, FLYWAYS_SOURCE)))
                .toList();
        if (mayBeOurs(aims)) {
            namesOf(FLYWAY_RUNNER).forEach(this::create);
        }
    }

    void runLiquibase() {
        for (String name : namesOf(LIQUIBASE)) {
            // It cannot be asked for its aim before it has run, but Boot's follows from the configuration.
            if (!isMadeByBoot(name) || mayBeOurs(aimsOfBootsLiquibase())) {
                create(name);
            }
        }
    }

    private List<Aim> aimsOfBootsLiquibase() {
        String url = environment.getProperty("spring.liquibase.url");
        return url == null ? aimsOfDataSources() : List.of(aimOfUrl(url));
    }

    static boolean isMigrationTool(Object bean) {
        return Stream.<Class<?>>iterate(bean.getClass(), Objects::nonNull, Class::getSuperclass)
                .map(Class::getName)
                .anyMatch(TOOLS::contains);
    }

    /** Whether a tool works through our DataSource, and not on connections of its own. */
    boolean borrowsOurWriter(Object tool) {
        Stream<Object> configured = Stream.of(tool);
        if (tool.getClass().getName().equals(FLYWAY_RUNNER)) {
            configured = namesOf(FLYWAY).stream().flatMap(name -> create(name).stream());
        }
        return configured.anyMatch(
                each -> lendsOurWriter(property(each, "dataSource")) || lendsOurWriter(property(each, FLYWAYS_SOURCE)));
    }

    private boolean lendsOurWriter(@Nullable Object dataSource) {
        if (dataSource instanceof DelegatingDataSource wrapper) {
            return lendsOurWriter(wrapper.getTargetDataSource());
        }
        return database.dataSource().equals(dataSource);
    }

    /** Whether Boot runs the application's scripts, and does so on our database. */
    boolean bootRunsScriptsOnOurs() {
        return beans.containsBeanDefinition(SCRIPT_RUNNER)
                && aimsOfDataSources().contains(Aim.OURS);
    }

    void runBootsScripts() {
        create(SCRIPT_RUNNER);
    }

    /** Whether scripts may be meant for another database, be it one that a profile or a test slice leaves out. */
    boolean mayHaveAnotherDatabase() {
        String url = environment.getProperty("spring.datasource.url");
        return isPresent("org.springframework.boot.jdbc.DataSourceBuilder")
                || isPresent("io.r2dbc.spi.ConnectionFactory")
                || (url != null && aimOfUrl(url) != Aim.OURS)
                || aimsOfDataSources().stream().anyMatch(aim -> aim != Aim.OURS);
    }

    private static boolean mayBeOurs(List<Aim> aims) {
        return aims.contains(Aim.OURS) || aims.contains(Aim.UNKNOWN);
    }

    private List<Aim> aimsOfDataSources() {
        return namesOf(DataSource.class.getName()).stream()
                .map(name -> aimOf(create(name).orElse(null)))
                .toList();
    }

    /** Opens no connection, since another database may be slow or down. */
    private Aim aimOf(@Nullable Object dataSource) {
        if (dataSource == null) {
            return Aim.UNKNOWN;
        }
        if (dataSource.equals(database.dataSource())) {
            return Aim.OURS;
        }
        if (dataSource instanceof DelegatingDataSource wrapper) {
            return aimOf(wrapper.getTargetDataSource());
        }
        return Stream.of("jdbcUrl", "url")
                .flatMap(name -> Stream.ofNullable(property(dataSource, name)))
                .map(url -> aimOfUrl(url.toString()))
                .findFirst()
                .orElse(Aim.UNKNOWN);
    }

    private Aim aimOfUrl(String url) {
        Connections connections = database.unwrap(Connections.class);
        if (!SqliteUrls.leadsTo(url, connections.home())) {
            return Aim.ELSEWHERE;
        }
        if (connections.file() == null) {
            warnings.report(
                    "url",
                    "The database is set up through a URL of " + connections.home() + ", but the store works on a copy"
                            + " in memory, which replaces that file at shutdown. Turn modelstore.in-memory off, or"
                            + " declare database.dataSource() as the DataSource bean.");
            return Aim.ELSEWHERE;
        }
        return Aim.OURS;
    }

    private static @Nullable Object property(Object bean, String path) {
        BeanWrapper wrapper = new BeanWrapperImpl(bean);
        return wrapper.isReadableProperty(path) ? wrapper.getPropertyValue(path) : null;
    }

    /** Empty if the bean itself needs the store, which then has to come first. */
    private Optional<Object> create(String name) {
        try {
            return Optional.of(beans.getBean(name));
        } catch (BeanCreationException e) {
            if (e.contains(BeanCurrentlyInCreationException.class)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private boolean isMadeByBoot(String name) {
        return String.valueOf(beans.getMergedBeanDefinition(name).getFactoryBeanName())
                .startsWith("org.springframework.boot.");
    }

    private List<String> namesOf(String type) {
        if (!isPresent(type)) {
            return List.of();
        }
        return List.of(
                beans.getBeanNamesForType(ClassUtils.resolveClassName(type, beans.getBeanClassLoader()), false, false));
    }

    private boolean isPresent(String type) {
        return ClassUtils.isPresent(type, beans.getBeanClassLoader());
    }
}
