package io.modelstore.autoconfigure.internal.diagnostics;

import io.modelstore.DatabaseFileException;
import io.modelstore.autoconfigure.internal.DatabaseUrls;
import io.modelstore.autoconfigure.internal.SqliteUrls;
import io.modelstore.database.Database;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.env.Environment;
import org.springframework.dao.DataAccessException;

/** Speaks up about misspelt properties, and about a store that lives in memory although a file seems to be meant. */
public final class SetUpWarnings {

    private static final Log LOG = LogFactory.getLog("io.modelstore");
    private static final String IN_MEMORY = "ModelStore keeps its data in memory, and loses it at shutdown.";
    private static final String IF_MEANT = " If memory is what you want, set modelstore.in-memory=true.";
    private static final String USERS_TABLES = "SELECT name FROM pragma_table_list WHERE schema = 'main'"
            + " AND type = 'table' AND name NOT GLOB 'sqlite_*' AND name NOT GLOB '_modelstore_*'";

    /** What the properties of a store without a file say about that. */
    public enum Intent {
        /** They ask for memory. */
        MEMORY,
        /** They override any path with an empty one, as a test does, or a variable that was never set. */
        EMPTY_PATH,
        UNSTATED
    }

    private final Environment environment;
    private final Map<String, String> misspelt;
    private boolean lossIsExpected;

    /** The record is the one to which the properties are bound. */
    public SetUpWarnings(Environment environment, Class<? extends Record> properties) {
        this.environment = environment;
        this.misspelt = new MisspeltProperties(properties).findIn(environment);
    }

    /** Names properties that are set, but that a store on SQLite has no use for. */
    public void passesOver(List<String> properties) {
        properties.forEach(name -> LOG.warn("The property " + name + " has no effect, since the store is on SQLite."
                + " For PostgreSQL, set modelstore.url=jdbc:postgresql://host:5432/database."));
    }

    /** For a store in a file or on a server. */
    public void startsOnDisk() {
        misspelt.forEach((name, meant) -> LOG.warn(ignored(name, meant)));
    }

    /** Throws if the store is strict and a file seems to be meant. */
    public void startsInMemory(Intent intent) {
        boolean inTest = isCalledBySpringTest();
        boolean meant = intent == Intent.MEMORY || (intent == Intent.EMPTY_PATH && inTest);
        Map<String, String> others = new LinkedHashMap<>(misspelt);
        others.values().removeIf(MisspeltProperties.PLACES::contains);
        others.forEach((name, near) -> LOG.warn(ignored(name, near)));

        // Even with in-memory=true, a misspelt path names a file that would be written at shutdown.
        Optional<String> remedy = misspeltPath();
        if (remedy.isEmpty() && !meant) {
            remedy = urlThatIsNoAddress().or(this::fileOfDataSource);
        }
        if (remedy.isEmpty() && !meant && !inTest && dataSourceUrl().startsWith(DatabaseUrls.POSTGRES)) {
            // No refusal, since a store in memory beside the application's own server may well be meant.
            LOG.warn(
                    IN_MEMORY + " It does not read spring.datasource.url: set modelstore.data-source=dataSource to keep"
                            + " the data on that server." + IF_MEANT);
        } else if (remedy.isEmpty()) {
            lossIsExpected = meant || inTest;
            LOG.info(IN_MEMORY + " Set modelstore.path to keep it.");
        } else if (environment.getProperty("modelstore.strict", Boolean.class, false)) {
            throw new DatabaseFileException(
                    IN_MEMORY + " Refused, because modelstore.strict is on.", remedy.get(), null);
        } else {
            LOG.warn(IN_MEMORY + " " + remedy.get());
        }
    }

    private Optional<String> misspeltPath() {
        return misspelt.entrySet().stream()
                .filter(entry -> MisspeltProperties.PLACES.contains(entry.getValue()))
                .map(entry -> ignored(entry.getKey(), entry.getValue()))
                .findFirst();
    }

    private Optional<String> urlThatIsNoAddress() {
        return Optional.ofNullable(environment.getProperty("modelstore.url"))
                .filter(url -> !url.isBlank() && DatabaseUrls.of(url).isEmpty())
                .map(url -> "modelstore.url does not start with jdbc:. Did you mean modelstore.path?");
    }

    private String dataSourceUrl() {
        try {
            return environment.getProperty("spring.datasource.url", "");
        } catch (IllegalArgumentException unresolvedPlaceholder) {
            return "";
        }
    }

    private Optional<String> fileOfDataSource() {
        return SqliteUrls.fileOf(dataSourceUrl())
                .map(file -> "It does not read spring.datasource.url: set modelstore.path=" + file
                        + " to keep the data in that file." + IF_MEANT);
    }

    private static String ignored(String name, String meant) {
        return "The property " + name + " is unknown, and has no effect. Did you mean " + meant + "?";
    }

    private static boolean isCalledBySpringTest() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .anyMatch(name -> name.startsWith("org.springframework.test.")
                                || name.startsWith("org.springframework.boot.test.")));
    }

    /** Says how many rows go with a database that is about to be closed. */
    public void stopsInMemory(Database database) {
        long rows;
        try {
            rows = database.query(USERS_TABLES).stream()
                    .mapToLong(table ->
                            database.table(String.valueOf(table.get("name"))).count())
                    .sum();
        } catch (DataAccessException closedOrBusy) {
            LOG.info("ModelStore drops its data in memory, and could not count the rows: " + closedOrBusy.getMessage());
            return;
        }
        if (rows == 0) {
            return;
        }
        String dropping = String.format(
                Locale.ROOT, "ModelStore is dropping %,d %s that it kept in memory.", rows, rows == 1 ? "row" : "rows");
        if (lossIsExpected) {
            LOG.info(dropping);
        } else {
            LOG.warn(dropping + " Set modelstore.path to keep the data." + IF_MEANT);
        }
    }
}
