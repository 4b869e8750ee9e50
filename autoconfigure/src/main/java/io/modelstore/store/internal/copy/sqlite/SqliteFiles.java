package io.modelstore.store.internal.copy.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.CopySource;
import io.modelstore.store.internal.copy.StoreCopy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** Opens and publishes the SQLite file at one end of a copy. */
public final class SqliteFiles {

    private SqliteFiles() {}

    /** Checks a file, and lends it as a source. It is only read, and shows one state while others write it. */
    public static <R> R read(Path file, Function<CopySource, R> work) {
        try (Session session = Restores.openChecked(file)) {
            return work.apply(new SqliteSource(session));
        }
    }

    /** Copies a store to a file, which is replaced atomically or stays as it was. */
    public static StoreCopy.Totals replace(Path file, CopySource source, CopyListener listener) {
        AtomicReference<StoreCopy.Totals> totals = new AtomicReference<>();
        Backups.replace(file, draft -> totals.set(fill(draft, source, listener)));
        return Objects.requireNonNull(totals.get());
    }

    /** Copies a store into an empty draft, which the caller publishes or discards. */
    public static StoreCopy.Totals fill(Path draft, CopySource source, CopyListener listener) {
        try (Session session = Backups.openDraft(draft)) {
            // A draft is synced when it is published, and thrown away if anything fails.
            session.execute("PRAGMA journal_mode = OFF");
            session.execute("PRAGMA synchronous = OFF");
            session.execute("PRAGMA cache_size = -65536");
            // Without this write, an empty store would give a file of no bytes, which loadFrom refuses.
            session.execute("PRAGMA user_version = 0");
            session.execute("BEGIN");
            StoreCopy.Totals totals = StoreCopy.run(source, new SqliteTarget(session), listener);
            session.execute("COMMIT");
            return totals;
        }
    }

    /** One of the user's tables that has rows, if the file exists and has such a table. */
    public static Optional<String> tableWithRows(Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (Session session = Restores.openUntouched(file)) {
            return new Catalog(session)
                    .names("table").stream()
                            .filter(table -> !table.startsWith("_modelstore_"))
                            .filter(table -> session.number("SELECT 1 FROM " + SqlText.quote(table) + " LIMIT 1") == 1)
                            .findFirst();
        }
    }
}
