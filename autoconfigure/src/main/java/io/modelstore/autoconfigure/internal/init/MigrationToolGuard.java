package io.modelstore.autoconfigure.internal.init;

import io.modelstore.database.Database;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.Environment;

/** Has foreign keys {@linkplain SuspendedForeignKeys suspended} while Flyway or Liquibase runs on our DataSource. */
public final class MigrationToolGuard implements BeanPostProcessor, PriorityOrdered {

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Map<String, SuspendedForeignKeys> byTool = new ConcurrentHashMap<>();

    public MigrationToolGuard(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (!Initializers.isMigrationTool(bean)) {
            return bean;
        }
        for (String databaseName : beans.getBeanNamesForType(Database.class, false, false)) {
            // A database that is not open yet has lent nothing.
            if (beans.containsSingleton(databaseName)
                    && beans.getBean(databaseName) instanceof Database database
                    && new Initializers(beans, environment, database).borrowsOurWriter(bean)) {
                byTool.putIfAbsent(name, new SuspendedForeignKeys(database));
            }
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        SuspendedForeignKeys suspended = byTool.remove(name);
        if (suspended != null) {
            suspended.resume();
        }
        return bean;
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
