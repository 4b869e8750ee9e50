package io.modelstore.failsafe;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.ThreadTransactions;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.UsedRows;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.PartialSnapshots;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.internal.Guard;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.store.PostgresModelStore;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A store on PostgreSQL. It may be of any size, so a snapshot holds only the rows that the failing call used. */
final class PostgresSnapshots implements SnapshotSource {

    private final PostgresModelStore store;
    private final PostgresTransactions transactions;

    /** The rows of the thread's outermost guarded call, which may span several transactions. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable UsedRows> ofCall = new ThreadLocal<>();

    PostgresSnapshots(PostgresModelStore store) {
        this.store = store;
        this.transactions = store.unwrap(PostgresTransactions.class);
        transactions.threads().onStart(this::watch);
    }

    /** A transaction that is outside any guarded call may yet make one, which then needs the earlier rows too. */
    private void watch(Transaction transaction) {
        UsedRows rows = ofCall.get();
        if (rows != null) {
            transaction.noteRowsIn(rows);
        } else if (transaction.usedRows() == null && transaction.mode() != Transaction.Mode.ONE_STATEMENT) {
            transaction.noteRowsIn(new UsedRows());
        }
    }

    @Override
    public void callBegins() {
        Transaction open = transactions.threads().current();
        UsedRows earlier = open == null ? null : open.usedRows();
        ofCall.set(Objects.requireNonNullElseGet(earlier, UsedRows::new));
        if (open != null) {
            watch(open);
        }
    }

    @Override
    public void callEnds() {
        ofCall.remove();
    }

    @Override
    public Transactions transactions() {
        return transactions;
    }

    @Override
    public @Nullable Path home() {
        return null;
    }

    /** A transaction that cannot be read any more is better ended first, since the pool may have no other connection. */
    @Override
    public boolean canBeCopied() {
        Transaction open = transactions.threads().current();
        if (open == null) {
            return true;
        }
        return !open.deadline().hasPassed() && !((PostgresSession) open.session()).isAborted();
    }

    @Override
    public Contents copyTo(Path draft, Guard.Moment moment) {
        UsedRows used = Objects.requireNonNullElseGet(ofCall.get(), UsedRows::new);
        Function<Session, Boolean> copy = session -> PartialCopies.withReferredRows(session, used.keys(), draft);
        boolean readable = canBeCopied();
        boolean complete = readable ? transactions.read(copy) : readBesideTheTransaction(copy);
        boolean committedOnly = !readable || moment == Guard.Moment.AFTER_ROLLBACK;

        StringBuilder remark = new StringBuilder(". It is partial: it holds only the rows that the call used");
        if (used.isFull() || !complete) {
            remark.append(". They were too many, so some are left out");
        }
        if (committedOnly) {
            remark.append(". They are as committed, since the transaction had ended");
        }
        return new Contents(committedOnly, /* partial= */ true, remark.toString());
    }

    private boolean readBesideTheTransaction(Function<Session, Boolean> work) {
        ThreadTransactions threads = transactions.threads();
        Transaction suspended = threads.suspend();
        try {
            return threads.run(threads.begin(Transaction.Mode.READ), work);
        } finally {
            threads.resume(suspended);
        }
    }

    /** Copies the same rows again, as they are now, and compares the two files. */
    @Override
    public void compare(Database snapshot, Consumer<RowDifference> differences) {
        Connections file = snapshot.unwrap(Connections.class);
        if (!file.read(PartialSnapshots::isPartial)) {
            throw new InvalidDataAccessApiUsageException("This snapshot is of a whole SQLite database. Write the store"
                    + " to a file with saveTo, and compare the two with Database.diff.");
        }
        Map<String, Collection<Object>> ids = file.read(PartialCopies::idsIn);
        Path draft = DurableFiles.createDraft(Path.of(System.getProperty("java.io.tmpdir"), "modelstore"));
        try {
            transactions.read(session -> {
                PartialCopies.exactly(session, ids, draft);
                return true;
            });
            try (Database now =
                    Database.open(draft, ConnectionSettings.defaults().readOnly(true))) {
                snapshot.diff(now, differences);
            }
        } finally {
            DurableFiles.discard(draft);
        }
    }

    @Override
    public void restore(Path snapshot) {
        store.loadFrom(snapshot);
    }
}
