package io.modelstore.failsafe;

import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.internal.Guard;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A SQLite database, whose snapshots are whole copies. */
final class SqliteSnapshots implements SnapshotSource {

    private final Database database;
    private final Connections connections;

    SqliteSnapshots(Database database) {
        this.database = database;
        this.connections = database.unwrap(Connections.class);
    }

    @Override
    public Transactions transactions() {
        return connections;
    }

    @Override
    public @Nullable Path home() {
        return connections.home();
    }

    /** A large in-memory database can be copied only once its transaction has ended. */
    @Override
    public boolean canBeCopied() {
        return connections.file() != null || Backups.canCopy(connections);
    }

    @Override
    public Contents copyTo(Path draft, Guard.Moment moment) {
        Transaction current = connections.current();
        boolean lost = moment == Guard.Moment.AFTER_ROLLBACK || (current != null && current.wasRolledBack());
        boolean whole = Backups.copy(connections, draft);
        if (!whole) {
            Backups.copyCommitted(connections, draft);
        }
        if (whole && !lost) {
            return new Contents(/* committedOnly= */ false, /* partial= */ false, "");
        }
        return new Contents(
                /* committedOnly= */ true,
                /* partial= */ false,
                ". It holds only committed rows: the transaction had ended, or the database is larger than "
                        + (Backups.uncommittedLimit() >> 20) + " MB");
    }

    @Override
    public void compare(Database snapshot, Consumer<RowDifference> differences) {
        snapshot.diff(database, differences);
    }

    @Override
    public void restore(Path snapshot) {
        Restores.loadFrom(connections, snapshot);
    }
}
