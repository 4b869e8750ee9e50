package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.ErrorTranslator;
import io.modelstore.connection.internal.ManagedTransactions;
import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Participation;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.ThreadTransactions;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transaction.Mode;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.io.SymbolicLinks;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * The way into one SQLite database. It chooses the transaction for each piece of work: the calling thread's, the host's,
 * or a new one.
 */
public final class Connections implements ManagedTransactions, AutoCloseable {

    private final @Nullable Path file;
    private final @Nullable Path realFile;
    private final ConnectionSettings settings;
    private final SetupSteps setup = new SetupSteps();
    private final Pools pools;
    private final ThreadTransactions threads;
    private final Participation participation;
    private final SharedCommits sharedCommits;
    private volatile @Nullable Path writtenBackTo;

    /** Opens a file, or with null a private in-memory database. */
    public Connections(@Nullable Path file, ConnectionSettings settings) {
        if (file == null) {
            this.file = null;
            this.realFile = null;
        } else {
            this.file = file.toAbsolutePath();
            this.realFile = SymbolicLinks.realPath(file);
        }
        this.settings = settings;
        this.pools = new Pools(realFile, settings, setup);
        this.threads = new ThreadTransactions(pools);
        this.participation = new Participation(threads);
        this.sharedCommits = new SharedCommits(pools, threads, settings.busyTimeout());
    }

    /** The database file as it was named, or null in memory. */
    public @Nullable Path file() {
        return file;
    }

    /** Where the links in that name led when it was opened. Every connection uses this, even if a link changes. */
    public @Nullable Path realFile() {
        return realFile;
    }

    /** The database file; or in memory, the file that it was loaded from and will be written back to, if any. */
    public @Nullable Path home() {
        return file != null ? file : writtenBackTo;
    }

    public void setHome(Path home) {
        writtenBackTo = home.toAbsolutePath();
    }

    public ConnectionSettings settings() {
        return settings;
    }

    public Pools pools() {
        return pools;
    }

    @Override
    public ThreadTransactions threads() {
        return threads;
    }

    SharedCommits sharedCommits() {
        return sharedCommits;
    }

    @Override
    public Participation participation() {
        return participation;
    }

    /** The database, in words that can start a message. */
    public String describe() {
        return pools.describe();
    }

    /** Sets the listener that sees the SQL of each statement; null removes it. */
    public void trace(@Nullable Consumer<String> listener) {
        pools.traceTo(listener);
    }

    public void reportTo(MetricsListener listener) {
        pools.reportTo(listener);
    }

    @Override
    public MetricsListener metrics() {
        return pools.metrics();
    }

    @Override
    public ErrorTranslator errors() {
        return pools.errors();
    }

    @Override
    public boolean isReadOnly() {
        return settings.readOnly();
    }

    @Override
    public @Nullable Transaction current() {
        return threads.current();
    }

    @Override
    public void requireWholeKeys(Session writer) {
        DeferredKeys.requireWhole(this, writer);
    }

    /** Whether the writer is taken by a transaction that the calling thread has suspended. */
    public boolean isWriterSuspended() {
        return pools.isWriterHeldByCaller() && current() == null;
    }

    @Override
    public <R extends @Nullable Object> R read(Function<Session, R> work) {
        return read(Mode.READ, work);
    }

    @Override
    public <R extends @Nullable Object> R readOneStatement(Function<Session, R> work) {
        return read(Mode.ONE_STATEMENT, work);
    }

    private <R extends @Nullable Object> R read(Mode mode, Function<Session, R> work) {
        Transaction joined = current();
        if (joined == null) {
            return threads.run(participation.beginWithHostsLimit(mode), work);
        }
        if (!joined.isLent()) {
            joined.requireAlive();
            return work.apply(joined.session());
        }
        if (joined.mode() == Mode.AUTO_COMMIT) {
            // JDBC code has the writer. The read shares it, and leaves it in auto-commit mode.
            return runInNew(Mode.AUTO_COMMIT, work);
        }
        return runInNew(mode, work);
    }

    /** Runs a read of the last committed state, even if the calling thread is in a transaction on a file. */
    public <R extends @Nullable Object> R readCommitted(Function<Session, R> work) {
        Transaction suspended = threads.suspend();
        try {
            return read(work);
        } finally {
            threads.resume(suspended);
        }
    }

    @Override
    public <R extends @Nullable Object> R write(Function<Session, R> work) {
        return writeChecked(session -> {
            session.transaction().markUnchecked();
            return work.apply(session);
        });
    }

    @Override
    public <R extends @Nullable Object> R writeChecked(Function<Session, R> work) {
        Transaction joined = participation.joinForWriting();
        if (joined == null || joined.mode() == Mode.AUTO_COMMIT) {
            return runInNew(Mode.WRITE, work);
        }
        if (!joined.isWritable()) {
            throw Transaction.refusalOfWrite();
        }
        return joined.nested(work);
    }

    @Override
    public <R extends @Nullable Object> R writeShort(Predicate<Session> isReady, Function<Session, R> work) {
        // In memory a commit costs nothing, so there is nothing to share.
        if (file == null || participation.joinForWriting() != null) {
            return writeChecked(work);
        }
        return sharedCommits.write(isReady, work);
    }

    @Override
    public <R extends @Nullable Object> R writeBetweenReads(Function<Session, R> work) {
        return threads.writeBetweenReads(work);
    }

    @Override
    public boolean writeIfFree(Consumer<Session> upkeep) {
        Function<Session, Boolean> work = returningTrue(upkeep);
        Transaction joined = current();
        if (joined != null) {
            return joined.isWritable() && write(work);
        }
        if (participation.mayBeInHost() || isReadOnly() || pools.isWriterTaken()) {
            return false;
        }
        try {
            return runInNew(Mode.AUTO_COMMIT, writer -> ((SqliteSession) writer).withBusyTimeout(0, () -> write(work)));
        } catch (DataAccessException lockedOrUnwritable) {
            return false;
        }
    }

    /** Runs work on the writer with no transaction open. It may start one with {@link #write}. */
    public <R extends @Nullable Object> R outsideTransaction(String what, Function<Session, R> work) {
        Transaction joined = current();
        if (joined != null && joined.mode() != Mode.AUTO_COMMIT) {
            throw new InvalidDataAccessApiUsageException(
                    what + " cannot run inside a transaction. Call it before or after the transaction.");
        }
        if (joined == null || joined.isLent()) {
            return runInNew(Mode.AUTO_COMMIT, work);
        }
        return work.apply(joined.session());
    }

    private <R extends @Nullable Object> R runInNew(Mode mode, Function<Session, R> work) {
        return threads.run(threads.begin(mode), work);
    }

    private static Function<Session, Boolean> returningTrue(Consumer<Session> work) {
        return session -> {
            work.accept(session);
            return true;
        };
    }

    /** Runs a step on every connection, present and future: on one now, and on each other before its next use. */
    public void setUpEach(Consumer<Session> step) {
        Function<Session, Boolean> add = returningTrue(session -> setup.add((SqliteSession) session, step));
        if (current() == null && !isReadOnly()) {
            runInNew(Mode.AUTO_COMMIT, add);
        } else {
            readOneStatement(add);
        }
    }

    public void loadExtension(String library) {
        setUpEach(session -> SessionFactory.loadExtension(session, library));
    }

    public void attach(String alias, Path other) {
        Path real = SymbolicLinks.realPath(other);
        setUpEach(session -> session.execute("ATTACH ? AS " + SqlText.quote(alias), SessionFactory.uri(real)));
        pools.noteAttached(real);
    }

    /** Changes the journal mode, which SQLite allows only while no other connection has the file open. */
    public void setJournalMode(String mode) {
        outsideTransaction("A change of journal mode", session -> {
            if (pools.hasReaders()) {
                pools.withoutReaders(() -> session.execute("PRAGMA main.journal_mode = " + mode));
            }
            return true;
        });
    }

    @Override
    public void close() {
        if (current() == null) {
            pools.close(SessionPool::closeAfterWaiting, WriterQueue::closeAfterWaiting);
        } else {
            // The calling thread would wait for its own connection.
            pools.close(SessionPool::closeAtOnce, WriterQueue::closeAtOnce);
        }
    }
}
