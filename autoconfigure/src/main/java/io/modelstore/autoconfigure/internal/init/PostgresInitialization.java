package io.modelstore.autoconfigure.internal.init;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.internal.DeclaredModels;
import io.modelstore.autoconfigure.internal.init.SqlScripts.Mode;
import io.modelstore.autoconfigure.internal.postgres.Server;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;

/** What {@link DatabaseInitialization} does for SQLite: Flyway and Liquibase come first, and then the scripts. */
public final class PostgresInitialization {

    private static final Log LOG = LogFactory.getLog("io.modelstore");

    private final ConfigurableListableBeanFactory beans;
    private final Server server;
    private final SqlScripts scripts;
    private final ToolBeans tools;

    public PostgresInitialization(ApplicationContext context, ConfigurableListableBeanFactory beans, Server server) {
        this.beans = beans;
        this.server = server;
        this.scripts = new SqlScripts(context);
        this.tools = new ToolBeans(beans);
    }

    /** Creates the store that is to have this bean name, in its turn. */
    public <S extends ModelStore> S around(String name, Supplier<S> newStore) {
        // Two addresses may lead to one database, so any tool may be aimed at ours.
        tools.runMigrations();
        if (!hasScriptsToRun()) {
            return newStore.get();
        }
        if (!scripts.needModelTables()) {
            runScripts();
            return newStore.get();
        }
        S store = newStore.get();
        DeclaredModels.createTables(store, beans, name);
        runScripts();
        return store;
    }

    private boolean hasScriptsToRun() {
        if (scripts.mode() == Mode.NEVER || !scripts.mayExist()) {
            return false;
        }
        if (tools.bootRunsScripts()) {
            return scripts.mode() == Mode.ALWAYS;
        }
        if (server.hasOwnPool() && tools.mayHaveAnotherDataSource()) {
            LOG.info("The SQL scripts may be meant for another database, so ModelStore does not run them.");
            return false;
        }
        if (scripts.mode() != Mode.ALWAYS) {
            LOG.warn(SqlScripts.NOT_RUN);
        }
        return scripts.mode() == Mode.ALWAYS;
    }

    private void runScripts() {
        if (tools.bootRunsScripts()) {
            tools.runBootsScripts();
        } else {
            scripts.runOn(server.dataSource());
        }
    }
}
