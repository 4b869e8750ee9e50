package io.modelstore.schema.internal.sqlite;

import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.database.Database;
import io.modelstore.schema.Migration;
import io.modelstore.schema.internal.update.PendingMigrations;
import java.util.Map;

/** Runs users' migrations with the table toolkit. */
public final class Migrations extends PendingMigrations {
    private final Database database;

    public Migrations(Database database, Map<String, Migration> migrations, SchemaMode mode) {
        super(database.unwrap(Transactions.class), migrations, mode);
        this.database = database;
    }

    @Override
    protected void takeSafetyCopy(Session session) {
        if (!database.tables().isEmpty()) {
            SafetyCopy.take(database, session);
        }
    }

    @Override
    protected void migrate(Session session, Migration migration) {
        migration.migrate(database);
    }
}
