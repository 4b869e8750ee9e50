package io.modelstore.autoconfigure.internal.init;

import static io.modelstore.autoconfigure.internal.init.ToolBeans.FLYWAY;
import static io.modelstore.autoconfigure.internal.init.ToolBeans.FLYWAY_RUNNER;
import static io.modelstore.autoconfigure.internal.init.ToolBeans.LIQUIBASE;

import io.modelstore.autoconfigure.internal.SqliteUrls;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.internal.LossWarnings;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/**
 * Runs those of the {@link ToolBeans} that are aimed at our SQLite database.
 *
 * <p>Boot's own way, a dependency on all of them, would be a cycle for an application whose migrations of another
 * database read from the store. So those that are aimed elsewhere keep their turn.
 */
final class Initializers {

    private static final List<String> TOOLS = List.of(FLYWAY, FLYWAY_RUNNER, LIQUIBASE);
    private static final String FLYWAYS_SOURCE = "configuration.dataSource";

    private enum Aim {
        OURS,
        ELSEWHERE,
        UNKNOWN
    }

    private final ConfigurableListableBeanFactory beans;
    private final ToolBeans tools;
    private final Environment environment;
    private final Database database;
    private final LossWarnings warnings;

    Initializers(ConfigurableListableBeanFactory beans, Environment environment, Database database) {
        this.beans = beans;
        this.tools = new ToolBeans(beans);
        this.environment = environment;
        this.database = database;
        this.warnings = new LossWarnings(environment.getProperty("modelstore.strict", Boolean.class, false));
    }

    void runFlyway() {
        List<Aim> aims = tools.namesOf(FLYWAY).stream()
                .flatMap(name -> tools.create(name).stream())
                .map(flyway -> aimOf(property(flyway, FLYWAYS_SOURCE)))
                .toList();
        if (mayBeOurs(aims)) {
            tools.namesOf(FLYWAY_RUNNER).forEach(tools::create);
        }
    }

    void runLiquibase() {
        for (String name : tools.namesOf(LIQUIBASE)) {
            // It cannot be asked for its aim before it has run, but Boot's follows from the configuration.
            if (!isMadeByBoot(name) || mayBeOurs(aimsOfBootsLiquibase())) {
                tools.create(name);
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
            configured = tools.namesOf(FLYWAY).stream().flatMap(name -> tools.create(name).stream());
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
        return tools.bootRunsScripts() && aimsOfDataSources().contains(Aim.OURS);
    }

    void runBootsScripts() {
        tools.runBootsScripts();
    }

    /** Whether scripts may be meant for another database, be it one that a profile or a test slice leaves out. */
    boolean mayHaveAnotherDatabase() {
        String url = environment.getProperty("spring.datasource.url");
        return tools.hasDatabaseLibrary()
                || (url != null && aimOfUrl(url) != Aim.OURS)
                || aimsOfDataSources().stream().anyMatch(aim -> aim != Aim.OURS);
    }

    private static boolean mayBeOurs(List<Aim> aims) {
        return aims.contains(Aim.OURS) || aims.contains(Aim.UNKNOWN);
    }

    private List<Aim> aimsOfDataSources() {
        return tools.namesOf(DataSource.class.getName()).stream()
                .map(name -> aimOf(tools.create(name).orElse(null)))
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

    private boolean isMadeByBoot(String name) {
        return String.valueOf(beans.getMergedBeanDefinition(name).getFactoryBeanName())
                .startsWith("org.springframework.boot.");
    }
}
