package io.modelstore.autoconfigure.internal.init;

import io.modelstore.database.Database;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Foreign keys, switched off on the writer while a migration tool has it. Such tools change a SQLite table by copying
 * it and dropping the old one, which would otherwise cascade to every row that refers to it.
 */
final class SuspendedForeignKeys {

    private static final Log LOG = LogFactory.getLog("io.modelstore");

    private final Database database;
    private final Object setting;
    private final List<Map<String, Object>> changesBefore;

    SuspendedForeignKeys(Database database) {
        this.database = database;
        this.setting =
                database.query("PRAGMA foreign_keys").get(0).values().iterator().next();
        this.changesBefore = changes();
        database.execute("PRAGMA foreign_keys = OFF");
    }

    /** Counts of changes to the schema and to rows, so that a start with no new migration reads no table. */
    private List<Map<String, Object>> changes() {
        return new JdbcTemplate(database.dataSource())
                .queryForList("SELECT schema_version, total_changes() FROM pragma_schema_version");
    }

    void resume() {
        database.execute("PRAGMA foreign_keys = " + setting);
        if (changes().equals(changesBefore)) {
            return;
        }
        try {
            List<Map<String, Object>> broken =
                    database.query("SELECT DISTINCT `table`, parent FROM pragma_foreign_key_check");
            for (Map<String, Object> pair : broken) {
                LOG.warn("After the migrations, rows of " + pair.get("table") + " refer to missing rows of "
                        + pair.get("parent") + ". Foreign keys are off in a migration, so delete or correct those"
                        + " rows in another. PRAGMA foreign_key_check lists them.");
            }
        } catch (DataAccessException faultyKey) {
            LOG.warn("After the migrations, the foreign keys cannot be checked: " + faultyKey.getMessage());
        }
    }
}
