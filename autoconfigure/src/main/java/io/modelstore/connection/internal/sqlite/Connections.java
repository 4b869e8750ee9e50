package io.modelstore.connection.internal.sqlite;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.ErrorTranslator;
import io.modelstore.connection.internal.Lease;
import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transaction.Mode;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.io.SymbolicLinks;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The connections to one database: one writer, for which threads queue fairly, and a pool of readers. An in-memory
 * database has the writer alone. Work joins the calling thread's transaction if it has one.
 */
public final class Connections implements Transactions, AutoCloseable {

    private final @Nullable Path file;
    private final @Nullable Path realFile;
    private final OpenFiles openFiles = new OpenFiles();
    private final ConnectionSettings settings;
    private final SessionFactory factory;
    private final Session writer;
    private final @Nullable WalKeeper walKeeper;
    private final SessionPool writerPool;
    private final SessionPool readerPool;
    private final AtomicLong schemaEpoch = new AtomicLong();
    private final AtomicLong writerTurns = new AtomicLong();

    // One for each database, since a thread may be in a transaction on several.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable Transaction> current = new ThreadLocal<>();

    private final List<Consumer<Session>> setup = new CopyOnWriteArrayList<>();
    private volatile @Nullable Path home;
    private volatile @Nullable Host host;
    private volatile MetricsListener metrics = MetricsListener.NONE;
    private volatile @Nullable Thread writerHolder;
    private volatile @Nullable Consumer<String> tracer;

    /** Opens a file, or with null a private in-memory database. */
    public Connections(@Nullable Path file, ConnectionSettings settings) {
        this.file = file == null ? null : file.toAbsolutePath();
        this.realFile = file == null ? null : SymbolicLinks.realPath(file);
        this.settings = settings;
        this.walKeeper = realFile == null ? null : new WalKeeper(realFile);
        this.factory = new SessionFactory(realFile, settings);
        this.writer = traced(factory.openWriter());
        if (realFile != null) {
            openFiles.add(realFile);
        }
        Duration patience = settings.busyTimeout();
        String waited = "Waited " + patience.toMillis() + " ms for ";
        this.writerPool = new SessionPool(
                1,
                () -> writer,
                patience,
                waited + "another thread's transaction to end. Keep transactions short, or raise"
                        + " modelstore.busy-timeout.");
        // Puts the writer into its pool, so that it is closed even if it is never used.
        writerPool.giveBack(writerPool.borrow());
        this.readerPool = file == null
                ? writerPool
                : new SessionPool(
                        settings.readers(),
                        () -> traced(factory.openReader()),
                        patience,
                        waited + "one of " + settings.readers() + " readers. Keep read-only transactions short, or"
                                + " raise modelstore.readers.");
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
        return file != null ? file : home;
    }

    public void setHome(Path writtenBackTo) {
        home = writtenBackTo.toAbsolutePath();
    }

    public ConnectionSettings settings() {
        return settings;
    }

    @Override
    public boolean isReadOnly() {
        return settings.readOnly();
    }

    @Override
    public ErrorTranslator errors() {
        return writer.errors();
    }

    /** The database, in words that can start a message. */
    public String describe() {
        return factory.describe();
    }

    /** Sets the listener that sees the SQL of each statement; null removes it. */
    public void trace(@Nullable Consumer<String> listener) {
        tracer = listener;
    }

    public void reportTo(MetricsListener observer) {
        metrics = observer;
    }

    @Override
    public MetricsListener metrics() {
        return metrics;
    }

    public void takePartIn(Host transactions) {
        host = transactions;
    }

    /** Whether the calling thread is in a transaction of the application's own manager that we have no part in yet. */
    public boolean isInUnjoinedHost() {
        Host known = host;
        return known != null && known.isInUnjoinedTransaction();
    }

    /** The transaction that a write would join, or null. In a host's, it begins our side of that. */
    public @Nullable Transaction joinForWriting() {
        Transaction own = current();
        if (!isInUnjoinedHost()) {
            return own;
        }
        if (own == null || (own.isLent() && !own.isManaged())) {
            return requireNonNull(host).join();
        }
        if (own.isManaged() && own.isWritable()) {
            requireNonNull(host).nestIn(own);
        }
        return own;
    }

    /** Whether the writer is taken by a transaction that the calling thread has suspended. */
    public boolean isWriterSuspended() {
        return writerHolder == Thread.currentThread() && current() == null;
    }

    /** Rises each time the writer is taken. */
    public long writerTurn() {
        return writerTurns.get();
    }

    public InvalidDataAccessApiUsageException oneWriterOnly() {
        return new InvalidDataAccessApiUsageException("This thread's suspended transaction holds the only "
                + (file == null ? "connection of the in-memory database" : "write connection")
                + ", so a new one (REQUIRES_NEW, NOT_SUPPORTED) would wait for it forever. Use REQUIRED or"
                + " NESTED, or do this work after the transaction.");
    }

    public static InvalidDataAccessApiUsageException readOnlyTransaction() {
        return new InvalidDataAccessApiUsageException(
                "Cannot write inside a read-only transaction. Remove readOnly = true, or write outside of it.");
    }

    /** Runs a step on every connection, present and future: on one now, and on each other before its next use. */
    public void setUpEach(Consumer<Session> step) {
        Function<Session, Boolean> first = session -> {
            synchronized (setup) {
                session.setUp(setup);
                step.accept(session);
                setup.add(step);
                session.ranSetupStep();
            }
            return true;
        };
        if (current() == null && !settings.readOnly()) {
            outsideTransaction("This", first);
        } else {
            readOneStatement(first);
        }
    }

    public void loadExtension(String library) {
        setUpEach(session -> SessionFactory.loadExtension(session, library));
    }

    public void attach(String alias, Path other) {
        Path real = SymbolicLinks.realPath(other);
        setUpEach(session -> session.execute("ATTACH ? AS " + SqlText.quote(alias), SessionFactory.uri(real)));
        openFiles.add(real);
    }

    /** Changes the journal mode, which SQLite allows only while no other connection has the file open. */
    public void setJournalMode(String mode) {
        outsideTransaction("A change of journal mode", session -> {
            if (readerPool != writerPool) {
                readerPool.whileEmpty(() -> session.execute("PRAGMA main.journal_mode = " + mode));
            }
            return true;
        });
    }

    @Override
    public @Nullable Transaction current() {
        Transaction transaction = current.get();
        // Another thread may have ended it, by closing a JDBC stream.
        while (transaction != null && transaction.isEnded()) {
            transaction = transaction.outer();
            current.set(transaction);
        }
        return transaction;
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
            return run(beginWithHostsLimit(mode), work);
        }
        if (joined.isLent()) {
            return run(begin(joined.mode() == Mode.AUTO_COMMIT ? Mode.AUTO_COMMIT : mode), work);
        }
        joined.requireAlive();
        return work.apply(joined.session());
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
        Transaction joined = joinForWriting();
        if (joined == null || joined.mode() == Mode.AUTO_COMMIT) {
            return run(begin(Mode.WRITE), work);
        }
        if (!joined.isWritable()) {
            throw readOnlyTransaction();
        }
        return joined.nested(work);
    }

    @Override
    public boolean writeIfFree(Consumer<Session> upkeep) {
        Function<Session, Boolean> work = session -> {
            upkeep.accept(session);
            return true;
        };
        Transaction joined = current();
        if (joined != null) {
            return joined.isWritable() && write(work);
        }
        boolean hosted = host != null && TransactionSynchronizationManager.isActualTransactionActive();
        if (hosted || settings.readOnly() || writerHolder != null) {
            return false;
        }
        try {
            return outsideTransaction("This", session -> {
                long patience = session.number("PRAGMA busy_timeout");
                session.execute("PRAGMA busy_timeout = 0");
                try {
                    return write(work);
                } finally {
                    session.execute("PRAGMA busy_timeout = " + patience);
                }
            });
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
        return joined == null || joined.isLent() ? run(begin(Mode.AUTO_COMMIT), work) : work.apply(joined.session());
    }

    @Override
    public <R extends @Nullable Object> R writeBetweenReads(Function<Session, R> work) {
        Transaction reading = requireNonNull(current());
        reading.commit();
        try {
            current.set(reading.session() == writer ? reading : null);
            return run(begin(Mode.WRITE), work);
        } finally {
            current.set(reading);
            reading.session().invalidateIfStale(schemaEpoch.get());
            reading.begin();
        }
    }

    /** Runs a read of the last committed state, even if the calling thread is in a transaction on a file. */
    public <R extends @Nullable Object> R readCommitted(Function<Session, R> work) {
        Transaction suspended = suspend();
        try {
            return read(work);
        } finally {
            resume(suspended);
        }
    }

    private <R extends @Nullable Object> R run(Transaction transaction, Function<Session, R> work) {
        try {
            R result;
            try {
                result = work.apply(transaction.session());
            } catch (Throwable failure) {
                transaction.rollbackAfter(failure);
                throw failure;
            }
            transaction.commit();
            return result;
        } finally {
            end(transaction);
        }
    }

    /** Like {@link #begin}, and on the clock of the host's transaction if there is one. */
    public Transaction beginWithHostsLimit(Mode mode) {
        Duration left = isInUnjoinedHost() ? requireNonNull(host).timeLeft() : null;
        Transaction transaction = begin(mode);
        if (left != null) {
            transaction.limitTo(left);
        }
        return transaction;
    }

    /** Starts a transaction and binds it to the calling thread; {@link #end} must follow. */
    public Transaction begin(Mode mode) {
        return beginInside(current(), mode);
    }

    /** The same, on the connection of a use that has no transaction open, if that suits. */
    public Transaction beginInside(@Nullable Transaction outer, Mode mode) {
        boolean writing = mode == Mode.WRITE || mode == Mode.AUTO_COMMIT;
        if (writing && settings.readOnly()) {
            throw new InvalidDataAccessApiUsageException(
                    describe() + " is open read-only. Set modelstore.read-only=false to write to it.");
        }
        Lease lease = shareOrBorrow(outer, writing);
        Transaction transaction = new Transaction(lease, mode, outer);
        try {
            lease.session.setUp(setup);
            lease.session.invalidateIfStale(schemaEpoch.get());
            transaction.begin();
            current.set(transaction);
            return transaction;
        } catch (RuntimeException | Error e) {
            end(transaction);
            throw e;
        }
    }

    private Lease shareOrBorrow(@Nullable Transaction outer, boolean writing) {
        if (outer != null) {
            boolean suits = !writing || outer.session() == writer;
            if (suits && outer.lease().retain()) {
                return outer.lease();
            }
        }
        return new Lease(borrow(writing ? writerPool : readerPool));
    }

    private Session borrow(SessionPool pool) {
        if (pool != writerPool) {
            return pool.borrow();
        }
        if (writerHolder == Thread.currentThread()) {
            throw oneWriterOnly();
        }
        long start = System.nanoTime();
        try {
            Session session = pool.borrow();
            writerHolder = Thread.currentThread();
            writerTurns.incrementAndGet();
            return session;
        } finally {
            metrics.lockWait(System.nanoTime() - start);
        }
    }

    /** Commits or rolls back, and ends the transaction either way. */
    public void finish(Transaction transaction, Consumer<Transaction> how) {
        try {
            how.accept(transaction);
        } finally {
            end(transaction);
        }
    }

    public void end(Transaction transaction) {
        try {
            transaction.markEnded();
        } finally {
            unbind(transaction);
        }
        transaction.runAfterCommit();
    }

    private void unbind(Transaction transaction) {
        Session session = transaction.session();
        Transaction outer = transaction.outer();
        if (transaction.hasChangedSchema()) {
            schemaEpoch.incrementAndGet();
        }
        if (session.isUsedBy(transaction)) {
            session.usedBy((outer != null && outer.lease().equals(transaction.lease())) ? outer : null);
        }
        if (transaction.equals(current.get())) {
            current.set(outer);
        }
        if (!transaction.lease().release()) {
            return;
        }
        if (session != writer) {
            readerPool.giveBack(session);
            return;
        }
        if (walKeeper != null && transaction.isWritable() && transaction.isCommitted()) {
            walKeeper.afterCommit(session);
        }
        writerHolder = null;
        writerPool.giveBack(session);
    }

    public @Nullable Transaction suspend() {
        Transaction suspended = current();
        current.remove();
        return suspended;
    }

    public void resume(@Nullable Transaction suspended) {
        current.set(suspended);
    }

    private Session traced(Session session) {
        session.traceTo(() -> tracer);
        return session;
    }

    /** Closes the readers, then the writer, which as the last connection folds the WAL into the file. */
    @Override
    public void close() {
        boolean wait = current() == null;
        try {
            readerPool.close(wait);
        } finally {
            openFiles.clear();
            writerPool.close(wait);
        }
    }
}
