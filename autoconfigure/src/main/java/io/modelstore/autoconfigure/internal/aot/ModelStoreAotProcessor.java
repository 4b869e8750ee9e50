package io.modelstore.autoconfigure.internal.aot;

import io.modelstore.autoconfigure.internal.DeclaredModels;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Contributes the hints for the application's models, its SQL scripts, and the connections that are lent to JDBC code. */
final class ModelStoreAotProcessor implements BeanFactoryInitializationAotProcessor {

    private static final List<Class<?>> LENT =
            List.of(Connection.class, Statement.class, PreparedStatement.class, CallableStatement.class);

    @Override
    public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
        Set<Class<?>> models = DeclaredModels.all(beans);
        return (generation, code) -> {
            RuntimeHints hints = generation.getRuntimeHints();
            models.forEach(new ModelHints(hints.reflection())::register);
            LENT.forEach(type -> hints.proxies().registerJdkProxy(type));
            List.of("schema.sql", "schema-*.sql", "data.sql", "data-*.sql").forEach(hints.resources()::registerPattern);
        };
    }
}
