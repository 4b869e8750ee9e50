package io.modelstore.console;

import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/** Starts the console if {@code modelstore.console.enabled} is true. */
@AutoConfiguration
@ConditionalOnBooleanProperty("modelstore.console.enabled")
@EnableConfigurationProperties(ModelStoreConsoleProperties.class)
public final class ModelStoreConsoleAutoConfiguration {

    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    ModelStoreConsole modelStoreConsole(
            ObjectProvider<Database> databases,
            ObjectProvider<Snapshots> snapshots,
            ModelStoreConsoleProperties properties) {
        Database database = databases.getIfAvailable();
        ModelStoreConsole console;
        if (database == null) {
            console = ModelStoreConsole.start(snapshots.getObject(), properties.port());
        } else {
            console = ModelStoreConsole.start(
                    database, snapshots.getIfUnique(() -> new Snapshots(database)), properties.port());
        }
        LogFactory.getLog(ModelStoreConsole.class).warn("The read-only ModelStore console is open at " + console.url());
        return console;
    }
}
