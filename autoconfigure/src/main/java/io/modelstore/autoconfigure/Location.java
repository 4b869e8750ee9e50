package io.modelstore.autoconfigure;

import static org.springframework.util.StringUtils.hasText;

import io.modelstore.autoconfigure.internal.DatabaseUrls;
import io.modelstore.autoconfigure.internal.PropertyPaths;
import io.modelstore.autoconfigure.internal.SqliteUrls;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpException;
import io.modelstore.connection.Synchronous;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the properties put the store. It refuses those that contradict each other, and repeats none of their values. */
final class Location {

    private static final String SQLITE = "jdbc:sqlite:";
    private static final List<String> SQLITE_IN_MEMORY = List.of(SQLITE, SQLITE + ":memory:");

    private final ModelStoreProperties properties;
    private final String url;

    Location(ModelStoreProperties properties) {
        this.properties = properties;
        this.url = DatabaseUrls.of(properties.url());
        requireOnePlace();
        if (!url.isEmpty() && !url.startsWith(SQLITE) && !url.startsWith(DatabaseUrls.POSTGRES)) {
            throw new SetUpException(
                    "modelstore.url is no JDBC address of PostgreSQL or SQLite.",
                    "Write it as jdbc:postgresql://host:5432/database or jdbc:sqlite:app.db. Set the user and the"
                            + " password in modelstore.username and modelstore.password.");
        }
    }

    private void requireOnePlace() {
        List<String> places = new ArrayList<>();
        addIf(hasText(properties.path()), "path", places);
        addIf(!url.isEmpty(), "url", places);
        addIf(hasText(properties.dataSource()), "data-source", places);
        addIf(properties.connectionDetails(), "connection-details", places);
        if (places.size() > 1) {
            throw new SetUpException(
                    String.join(" and ", places) + " each say where the data is.",
                    "Keep one. An empty value turns off a property that is set elsewhere.");
        }
    }

    /** The SQLite file, or null for memory. */
    @Nullable
    Path file() {
        String path = properties.path();
        if (hasText(path)) {
            // Bound as text: Spring's converter would look for a relative Path on the class path first.
            return Path.of(PropertyPaths.expand("modelstore.path", path));
        }
        if (url.isEmpty() || isMemoryUrl()) {
            return null;
        }
        Path named = SqliteUrls.fileOf(url)
                .filter(file -> !url.contains("?"))
                .orElseThrow(() -> new SetUpException(
                        "modelstore.url holds more than the path of a SQLite file.",
                        "Write it as jdbc:sqlite:app.db, and give options as properties, such as modelstore.pragmas."));
        return Path.of(PropertyPaths.expand("modelstore.url", named.toString()));
    }

    boolean isMemoryUrl() {
        return SQLITE_IN_MEMORY.contains(url);
    }

    /** The properties that a store on SQLite passes over, although they suggest that a server was meant. */
    List<String> unusedOnSqlite() {
        List<String> unused = credentials();
        addIf(hasText(properties.url()) && url.isEmpty() && hasText(properties.path()), "url", unused);
        addIf(properties.poolSize() != null, "pool-size", unused);
        return unused;
    }

    /** Refuses what a store on PostgreSQL would have to pass over. */
    void requireFitForPostgres() {
        List<String> sqlites = new ArrayList<>();
        addIf(properties.inMemory(), "in-memory", sqlites);
        addIf(properties.synchronous() != Synchronous.FULL, "synchronous", sqlites);
        addIf(properties.readers() != null, "readers", sqlites);
        addIf(!properties.pragmas().isEmpty(), "pragmas", sqlites);
        addIf(!properties.extensions().isEmpty(), "extensions", sqlites);
        if (!sqlites.isEmpty()) {
            throw new SetUpException(
                    "The store is on PostgreSQL, but these properties are for SQLite: " + String.join(", ", sqlites)
                            + ".",
                    "Remove them. Size the pool with modelstore.pool-size. For its other options, name a DataSource bean"
                            + " of your own in modelstore.data-source.");
        }
        requireUsablePoolSize();
        if (url.isEmpty() && !credentials().isEmpty()) {
            throw new SetUpException(
                    "Without modelstore.url, there is no use for " + String.join(" and ", credentials()) + ".",
                    "Remove that. The bean that connects to PostgreSQL has its own user and password.");
        }
    }

    private void requireUsablePoolSize() {
        Integer size = properties.poolSize();
        if (size != null && hasText(properties.dataSource())) {
            throw new SetUpException(
                    "With modelstore.data-source, the store has no pool of its own for modelstore.pool-size.",
                    "Remove that, and size your DataSource, as with spring.datasource.hikari.maximum-pool-size.");
        }
        if (size != null && size < 1) {
            throw new SetUpException("modelstore.pool-size must be at least 1.", "Raise it, or remove it to get 10.");
        }
    }

    private List<String> credentials() {
        List<String> given = new ArrayList<>();
        addIf(hasText(properties.username()), "username", given);
        addIf(hasText(properties.password()), "password", given);
        return given;
    }

    private static void addIf(boolean isSet, String property, List<String> names) {
        if (isSet) {
            names.add("modelstore." + property);
        }
    }
}
