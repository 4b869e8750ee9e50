package io.modelstore.schema.internal.update;

import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.internal.value.Values;
import io.modelstore.schema.Migration;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Runs users' migrations, each once, and records them in {@code _modelstore_migrations}. Each engine has a subclass. */
public abstract class PendingMigrations {
    private static final String RECORD_TABLE =
            "CREATE TABLE IF NOT EXISTS _modelstore_migrations (name TEXT NOT NULL PRIMARY KEY, applied TEXT NOT NULL)";

    private final Transactions transactions;
    private final Map<String, Migration> migrations;
    private final SchemaMode mode;

    protected PendingMigrations(Transactions transactions, Map<String, Migration> migrations, SchemaMode mode) {
        this.transactions = transactions;
        this.migrations = migrations;
        this.mode = mode;
    }

    /** Stops if the engine cannot run the migration. It is asked of all that are due before any runs. */
    protected void requireRunnable(String name, Migration migration) {}

    /** Keeps other processes from changing the schema until the write transaction ends. */
    protected void lockSchema(Session session) {}

    /** Keeps the data as it was before the first migration that is due. */
    protected abstract void takeSafetyCopy(Session session);

    protected abstract void migrate(Session session, Migration migration) throws SQLException;

    public final void runPending() {
        List<String> pending = migrations.keySet().stream()
                .filter(name -> !transactions.read(session -> hasRun(session, name)))
                .toList();
        pending.forEach(name -> requireRunnable(name, requireNonNull(migrations.get(name))));
        if (!pending.isEmpty() && (mode == SchemaMode.VALIDATE || transactions.isReadOnly())) {
            throw Schemas.unapplied(
                    pending.stream().map(name -> "run the migration " + name).toList());
        }

        for (String name : pending) {
            Schemas.withLockRetry(transactions, session -> {
                lockSchema(session);
                // Another process may get there first.
                if (hasRun(session, name)) {
                    return false;
                }
                if (name.equals(pending.get(0))) {
                    takeSafetyCopy(session);
                }
                run(session, name);
                return true;
            });
        }
    }

    private void run(Session session, String name) {
        try {
            migrate(session, requireNonNull(migrations.get(name)));
        } catch (RuntimeException | SQLException e) {
            SchemaMismatchException failure = new SchemaMismatchException(
                    "The migration " + name + " failed and was rolled back: " + e,
                    "Correct it. It runs again at the next start.");
            failure.initCause(e);
            throw failure;
        }

        session.schemaChanged();
        // A migration converts no ids, so a file of the first release must not be marked as if it had.
        if (!FormatVersion.predatesIdTypes(session)) {
            FormatVersion.stamp(session);
        }
        session.execute(RECORD_TABLE);
        session.update("INSERT INTO _modelstore_migrations VALUES (?, ?)", name, Values.encode(Instant.now()));
    }

    /** Makes {@code _modelstore_migrations}, unless it is there. */
    public static void createRecordTable(Session session) {
        FormatVersion.stamp(session);
        session.execute(RECORD_TABLE);
    }

    private static boolean hasRun(Session session, String name) {
        return session.hasTable("_modelstore_migrations")
                && session.number("SELECT 1 FROM _modelstore_migrations WHERE name = ?", name) == 1;
    }
}
