package io.modelstore.autoconfigure.internal.init;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.internal.DeclaredModels;
import io.modelstore.autoconfigure.internal.init.SqlScripts.Mode;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.store.PostgresModelStore;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.PriorityOrdered;

/**
 * Sets up the database around the creation of the store's bean, so that whoever gets the store finds it done. Flyway and
 * Liquibase come first. Scripts follow at once, or after the models' tables if they need those.
 */
public final class DatabaseInitialization implements InstantiationAwareBeanPostProcessor, PriorityOrdered {

    private static final Log LOG = LogFactory.getLog("io.modelstore");

    private final ApplicationContext context;
    private final ConfigurableListableBeanFactory beans;
    private volatile @Nullable Runnable afterTables;

    public DatabaseInitialization(ApplicationContext context, ConfigurableListableBeanFactory beans) {
        this.context = context;
        this.beans = beans;
    }

    @Override
    public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
        if (ModelStore.class.isAssignableFrom(type) && type != PostgresModelStore.class && isDefaultStore(name)) {
            beans.getBeanProvider(Database.class).ifUnique(this::beforeStore);
        }
        return null;
    }

    private void beforeStore(Database database) {
        Initializers initializers = new Initializers(beans, context.getEnvironment(), database);
        initializers.runFlyway();
        initializers.runLiquibase();

        SqlScripts scripts = new SqlScripts(context);
        Runnable runScripts;
        if (initializers.bootRunsScriptsOnOurs()) {
            if (scripts.mode() != Mode.ALWAYS) {
                return; // Boot counts no SQLite database as embedded.
            }
            runScripts = initializers::runBootsScripts;
        } else if (areOursToRun(scripts, initializers, database.unwrap(Connections.class))) {
            runScripts = () -> scripts.runOn(database);
        } else {
            return;
        }
        if (scripts.needModelTables()) {
            afterTables = runScripts;
        } else {
            runScripts.run();
        }
    }

    private boolean areOursToRun(SqlScripts scripts, Initializers initializers, Connections connections) {
        if (scripts.mode() == Mode.NEVER || connections.isReadOnly() || !scripts.mayExist()) {
            return false;
        }
        if (initializers.mayHaveAnotherDatabase()) {
            if (beans.getBeanNamesForType(DataSource.class, false, false).length == 0) {
                LOG.info("The SQL scripts may be meant for another database, so ModelStore does not run them. To run"
                        + " them on the store, declare database.dataSource() as the DataSource bean.");
            }
            return false;
        }
        boolean embedded = connections.home() == null;
        if (scripts.mode() == Mode.ALWAYS || (embedded && scripts.areAskedFor())) {
            return true;
        }
        LOG.warn(SqlScripts.NOT_RUN);
        return false;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        Runnable runScripts = afterTables;
        if (runScripts != null && bean instanceof ModelStore store && isDefaultStore(name)) {
            afterTables = null;
            DeclaredModels.createTables(store, beans, name);
            runScripts.run();
        }
        return bean;
    }

    private boolean isDefaultStore(String name) {
        return beans.containsBeanDefinition(name)
                && (beans.getBeanDefinition(name).isPrimary()
                        || beans.getBeanNamesForType(ModelStore.class, false, false).length == 1);
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
