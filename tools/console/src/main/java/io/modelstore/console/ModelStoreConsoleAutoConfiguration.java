package io.modelstore.console;

import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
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
        ModelStoreConsole console = start(databases.getIfAvailable(), snapshots, properties);
        String mode = properties.writable() ? "writable" : "read-only";
        LogFactory.getLog(ModelStoreConsole.class)
                .warn("The " + mode + " ModelStore console is open at " + console.url());
        return console;
    }

    private static ModelStoreConsole start(
            @Nullable Database database, ObjectProvider<Snapshots> snapshots, ModelStoreConsoleProperties properties) {
        if (database == null) {
            if (properties.writable()) {
                throw new InvalidConfigurationPropertyValueException(
                        "modelstore.console.writable",
                        true,
                        "The console writes only to a SQLite database, and this application has none. Remove the property.");
            }
            return ModelStoreConsole.start(snapshots.getObject(), properties.port());
        }
        Snapshots ofDatabase = snapshots.getIfUnique(() -> new Snapshots(database));
        if (properties.writable()) {
            return ModelStoreConsole.startWritable(database, ofDatabase, properties.port());
        }
        return ModelStoreConsole.start(database, ofDatabase, properties.port());
    }
}
