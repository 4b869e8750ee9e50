package io.modelstore.autoconfigure;

import io.modelstore.SchemaMode;
import io.modelstore.SharedSaves;
import io.modelstore.WriteMode;
import io.modelstore.autoconfigure.internal.PropertyPaths;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.Synchronous;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code modelstore.*} properties.
 *
 * @param path Database file. Its folders are created, and ~ is the home folder. Without one, the store lives in memory.
 * @param url JDBC address of a PostgreSQL database, in place of a path. A jdbc:sqlite: address means the same as a path.
 * @param username User on the PostgreSQL server.
 * @param password Password of that user.
 * @param dataSource Name of the application's DataSource bean for PostgreSQL, in place of a URL, to share its pool and
 *     its transactions.
 * @param connectionDetails Whether Boot's JdbcConnectionDetails bean names the PostgreSQL server, in place of a URL.
 * @param poolSize Most connections in the store's own pool for PostgreSQL. By default ten.
 * @param writes Whether write transactions on PostgreSQL run side by side, or one at a time as on SQLite.
 * @param rollBack Whether a table on PostgreSQL is changed back to an earlier version of its class.
 * @param inMemory With a path: load the file at start, work in memory, and write it back at a clean shutdown. Without
 *     one: say that memory is meant, which silences the warnings about it.
 * @param schema Whether tables follow the classes or are only checked against them.
 * @param synchronous How far a commit waits for the disk. Normal trades the last commits before a power cut for speed.
 * @param busyTimeout Longest wait for the write lock or for a free reader.
 * @param readOnly Whether writes are refused. The file must then exist.
 * @param readers Most read connections. By default two for each processor, and at least eight.
 * @param pragmas SQLite pragmas that every connection runs, by name.
 * @param extensions Native SQLite extensions that every connection loads, by path or library name.
 * @param maxDepth Longest chain of models, and deepest JSON, that is saved or loaded.
 * @param slowQuery How long a query must take to be logged, once, with the index that would help. Negative for never.
 * @param strict Whether every warning of a possible loss becomes a refusal.
 * @param sharedSaves Which of the shared models inside a saved one are written: those that changed, or all.
 * @param jpaAnnotations Whether JPA annotations name tables and columns, and map an entity as Hibernate does.
 * @param failSafe Snapshots that FailSafe methods take.
 * @param repositories Repository interfaces.
 */
@ConfigurationProperties("modelstore")
record ModelStoreProperties(
        @Nullable String path,
        @Nullable String url,
        @Nullable String username,
        @Nullable String password,
        @Nullable String dataSource,
        @DefaultValue("false") boolean connectionDetails,
        @Nullable Integer poolSize,
        @DefaultValue("concurrent") WriteMode writes,
        @DefaultValue("false") boolean rollBack,
        @DefaultValue("false") boolean inMemory,
        @DefaultValue("update") SchemaMode schema,
        @DefaultValue("full") Synchronous synchronous,
        @DefaultValue("5s") Duration busyTimeout,
        @DefaultValue("false") boolean readOnly,
        @Nullable Integer readers,
        @DefaultValue Map<String, String> pragmas,
        @DefaultValue List<String> extensions,
        @DefaultValue("500") int maxDepth,
        @DefaultValue("1s") Duration slowQuery,
        @DefaultValue("false") boolean strict,
        @DefaultValue("changed") SharedSaves sharedSaves,
        @DefaultValue("false") boolean jpaAnnotations,
        @DefaultValue FailSafeProperties failSafe,
        @DefaultValue RepositoryProperties repositories) {

    /** A record's own would print the password and the URL. */
    @Override
    public String toString() {
        return "ModelStoreProperties";
    }

    ConnectionSettings connectionSettings() {
        ConnectionSettings settings = ConnectionSettings.defaults()
                .synchronous(synchronous)
                .busyTimeout(busyTimeout)
                .readOnly(readOnly);
        for (Map.Entry<String, String> pragma : pragmas.entrySet()) {
            settings = settings.pragma(pragma.getKey(), pragma.getValue());
        }
        for (String extension : extensions) {
            settings = settings.extension(PropertyPaths.expand("modelstore.extensions", extension));
        }
        if (readers != null) {
            settings = settings.readers(readers);
        }
        return settings;
    }

    /**
     * The {@code modelstore.fail-safe.*} properties.
     *
     * @param enabled Whether FailSafe methods take snapshots.
     * @param directory Folder for snapshots. By default that of the database file, or else the working directory.
     * @param suffix What follows the database's name in the name of a snapshot.
     * @param keep Most snapshots that are kept. The oldest go first.
     * @param maxPerMinute Most snapshots that are taken in a minute. Further failures are only counted.
     */
    record FailSafeProperties(
            @DefaultValue("true") boolean enabled,
            @Nullable String directory,
            @DefaultValue("_snapshot.db") String suffix,
            @DefaultValue("20") int keep,
            @DefaultValue("10") int maxPerMinute) {}

    /**
     * The {@code modelstore.repositories.*} properties.
     *
     * @param enabled Whether repository interfaces are looked for.
     */
    record RepositoryProperties(@DefaultValue("true") boolean enabled) {}
}
