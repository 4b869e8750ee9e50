package io.modelstore.autoconfigure.internal.init;

import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Finds the beans of Flyway, Liquibase and Boot that set up a database. Each does its work when it is created. */
final class ToolBeans {

    static final String FLYWAY = "org.flywaydb.core.Flyway";
    static final String FLYWAY_RUNNER = "org.springframework.boot.flyway.autoconfigure.FlywayMigrationInitializer";
    static final String LIQUIBASE = "liquibase.integration.spring.SpringLiquibase";

    private static final String SCRIPT_RUNNER = "dataSourceScriptDatabaseInitializer";

    private final ConfigurableListableBeanFactory beans;

    ToolBeans(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Runs Flyway and Liquibase, whatever they are aimed at. */
    void runMigrations() {
        namesOf(FLYWAY_RUNNER).forEach(this::create);
        namesOf(LIQUIBASE).forEach(this::create);
    }

    boolean bootRunsScripts() {
        return beans.containsBeanDefinition(SCRIPT_RUNNER);
    }

    void runBootsScripts() {
        create(SCRIPT_RUNNER);
    }

    /** Whether a library for other databases is there, though a profile or a test slice may leave its beans out. */
    boolean hasDatabaseLibrary() {
        return isPresent("org.springframework.boot.jdbc.DataSourceBuilder")
                || isPresent("io.r2dbc.spi.ConnectionFactory");
    }

    boolean mayHaveAnotherDataSource() {
        return hasDatabaseLibrary() || !namesOf(DataSource.class.getName()).isEmpty();
    }

    /** Empty if the bean itself needs the store, which then has to come first. */
    Optional<Object> create(String name) {
        try {
            return Optional.of(beans.getBean(name));
        } catch (BeanCreationException e) {
            if (e.contains(BeanCurrentlyInCreationException.class)) {
                return Optional.empty();
            }
            throw e;
        }
    }

    List<String> namesOf(String type) {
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
