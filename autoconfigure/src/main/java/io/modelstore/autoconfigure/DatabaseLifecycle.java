package io.modelstore.autoconfigure;

import io.modelstore.autoconfigure.internal.diagnostics.SetUpWarnings;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpWarnings.Intent;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.database.Database;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.internal.io.SymbolicLinks;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;

/** Opens the configured database and closes it last. One that works in memory on a file's content is written back. */
final class DatabaseLifecycle implements ApplicationListener<ApplicationEvent>, DisposableBean {

    private static final Log LOG = LogFactory.getLog("io.modelstore");

    private final ApplicationContext context;
    private final SetUpWarnings warnings;
    private final Database database;
    private final @Nullable Path writeBackTo;
    private volatile boolean started;

    DatabaseLifecycle(ModelStoreProperties properties, ApplicationContext context) {
        this.context = context;
        this.warnings = new SetUpWarnings(context.getEnvironment(), ModelStoreProperties.class);
        Location location = new Location(properties);
        Path file = location.file();
        warnings.passesOver(location.unusedOnSqlite());
        ConnectionSettings settings = properties.connectionSettings();
        boolean worksOnACopy = properties.inMemory() && !properties.readOnly();
        if (file == null) {
            warnings.startsInMemory(intentOf(properties, location));
            this.writeBackTo = null;
            this.database = Database.inMemory(settings);
            return;
        }
        warnings.startsOnDisk();
        if (worksOnACopy) {
            this.writeBackTo = SymbolicLinks.realPath(file);
            this.database = Database.inMemory(settings);
            database.unwrap(Connections.class).setHome(file);
            load(writeBackTo);
        } else {
            this.writeBackTo = null;
            this.database = Database.open(file, settings);
        }
    }

    private static Intent intentOf(ModelStoreProperties properties, Location location) {
        if (properties.inMemory() || location.isMemoryUrl()) {
            return Intent.MEMORY;
        }
        return properties.path() == null && properties.url() == null ? Intent.UNSTATED : Intent.EMPTY_PATH;
    }

    private void load(Path file) {
        try {
            // An unwritable folder must show now, not at shutdown when the day's work would be lost.
            DurableFiles.discard(DurableFiles.createDraft(file));
            if (!Files.notExists(file)
                    && !(Files.isRegularFile(file) && file.toFile().length() == 0)) {
                Restores.loadFrom(database.unwrap(Connections.class), file);
            }
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
    }

    Database database() {
        return database;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void onApplicationEvent(ApplicationEvent event) {
        if (event instanceof ContextRefreshedEvent refreshed && refreshed.getApplicationContext() == context) {
            started = true;
        } else if (event instanceof ApplicationFailedEvent failed && failed.getApplicationContext() == context) {
            started = false;
        }
    }

    @Override
    public void destroy() {
        try (database) {
            if (writeBackTo != null && started) {
                Backups.saveTo(database.unwrap(Connections.class), writeBackTo);
            } else if (writeBackTo != null) {
                LOG.warn("The application did not start, so " + writeBackTo + " is left as it was.");
            } else if (started && database.file().isEmpty()) {
                warnings.stopsInMemory(database);
            }
        }
    }
}
