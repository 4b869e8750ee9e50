package io.modelstore.schema.internal.sqlite;

import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.database.Database;
import io.modelstore.internal.value.Values;
import io.modelstore.schema.Migration;
import io.modelstore.schema.internal.update.Schemas;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Runs users' migrations, each once, and records them in {@code _modelstore_migrations}. */
public final class Migrations {

    private final Database database;
    private final Transactions transactions;
    private final Map<String, Migration> migrations;
    private final SchemaMode mode;

    public Migrations(Database database, Map<String, Migration> migrations, SchemaMode mode) {
        this.database = database;
        this.transactions = database.unwrap(Transactions.class);
        this.migrations = migrations;
        this.mode = mode;
    }

    public void runPending() {
        List<String> pending = migrations.keySet().stream()
                .filter(name -> !transactions.read(session -> hasRun(session, name)))
                .toList();
        if (!pending.isEmpty() && (mode == SchemaMode.VALIDATE || transactions.isReadOnly())) {
            throw Schemas.unapplied(
                    pending.stream().map(name -> "run the migration " + name).toList());
        }
        for (String name : pending) {
            Schemas.withLockRetry(transactions, session -> {
                // Another process may get there first.
                if (hasRun(session, name)) {
                    return false;
                }
                if (name.equals(pending.get(0)) && !database.tables().isEmpty()) {
                    SafetyCopy.take(database, session);
                }
                run(session, name);
                return true;
            });
        }
    }

    private void run(Session session, String name) {
        try {
            requireNonNull(migrations.get(name)).migrate(database);
        } catch (RuntimeException e) {
            SchemaMismatchException failure = new SchemaMismatchException(
                    "The migration " + name + " failed and was rolled back: " + e,
                    "Correct it. It runs again at the next start.");
            failure.initCause(e);
            throw failure;
        }
        session.schemaChanged();
        FormatVersion.stamp(session);
        session.execute(
                "CREATE TABLE IF NOT EXISTS _modelstore_migrations (name TEXT NOT NULL PRIMARY KEY, applied TEXT NOT NULL)");
        session.update("INSERT INTO _modelstore_migrations VALUES (?, ?)", name, Values.encode(Instant.now()));
    }

    private static boolean hasRun(Session session, String name) {
        return session.hasTable("_modelstore_migrations")
                && session.number("SELECT 1 FROM _modelstore_migrations WHERE name = ?", name) == 1;
    }
}
