package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.ErrorTranslator;
import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.SessionSource;
import io.modelstore.connection.internal.Transaction;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * Lends the connections to one database: one writer, for which threads queue fairly, and a pool of readers. An in-memory
 * database has the writer alone, which then serves the reads too.
 */
public final class Pools implements SessionSource {

    private final SessionFactory factory;
    private final ConnectionSettings settings;
    private final SetupSteps setup;
    private final SqliteSession writer;
    private final WriterQueue writerQueue;
    private final UncheckedWrites uncheckedWrites;
    private final SessionPool readerPool;
    private final boolean hasReaders;
    private final @Nullable WalKeeper walKeeper;
    private final OpenFiles openFiles = new OpenFiles();
    private final AtomicLong writerTurns = new AtomicLong();
    private volatile @Nullable Thread writerHolder;
    private volatile MetricsListener metrics = MetricsListener.NONE;
    private volatile @Nullable Consumer<String> tracer;

    /** Opens the writer on a file, given by its real path, or with null in memory. */
    Pools(@Nullable Path realFile, ConnectionSettings settings, SetupSteps setup) {
        this.factory = new SessionFactory(realFile, settings);
        this.settings = settings;
        this.setup = setup;
        this.writer = traced(factory.openWriter());
        this.writerQueue = new WriterQueue(writer, settings.busyTimeout());
        this.uncheckedWrites = new UncheckedWrites(writer, writerQueue);
        // It opens readers on demand, and so in memory it stays empty.
        this.readerPool = poolOfReaders(() -> traced(factory.openReader()), settings);
        this.hasReaders = realFile != null;
        if (realFile == null) {
            this.walKeeper = null;
        } else {
            this.walKeeper = new WalKeeper(realFile);
            openFiles.add(realFile);
        }
    }

    private static SessionPool poolOfReaders(Supplier<Session> opener, ConnectionSettings settings) {
        String timeout = "Waited " + settings.busyTimeout().toMillis() + " ms for one of " + settings.readers()
                + " readers. Keep read-only transactions short, or raise modelstore.readers.";
        return new SessionPool(settings.readers(), opener, settings.busyTimeout(), timeout);
    }

    private SqliteSession traced(SqliteSession session) {
        session.traceTo(() -> tracer);
        return session;
    }

    void traceTo(@Nullable Consumer<String> listener) {
        tracer = listener;
    }

    void reportTo(MetricsListener listener) {
        metrics = listener;
    }

    MetricsListener metrics() {
        return metrics;
    }

    ErrorTranslator errors() {
        return writer.errors();
    }

    String describe() {
        return factory.describe();
    }

    /** Notes a further file that the connections have open, by its real path. */
    void noteAttached(Path realFile) {
        openFiles.add(realFile);
    }

    boolean hasReaders() {
        return hasReaders;
    }

    @Override
    public void requireWritable() {
        if (settings.readOnly()) {
            throw new InvalidDataAccessApiUsageException(
                    describe() + " is open read-only. Set modelstore.read-only=false to write to it.");
        }
    }

    @Override
    public Session borrowReader() {
        return hasReaders() ? readerPool.borrow() : borrowWriter();
    }

    @Override
    public Session borrowWriter() {
        takeWriter(false);
        return writer;
    }

    /** See {@link WriterQueue#take}. */
    @Nullable
    CommitGroup takeWriter(boolean shares) {
        if (isWriterHeldByCaller()) {
            throw oneWriterOnly();
        }
        long start = System.nanoTime();
        try {
            CommitGroup inherited = writerQueue.take(shares);
            writerHolder = Thread.currentThread();
            writerTurns.incrementAndGet();
            return inherited;
        } finally {
            metrics.lockWait(System.nanoTime() - start);
        }
    }

    Session writer() {
        return writer;
    }

    ShortWaits shortWaits() {
        return writerQueue.shortWaits;
    }

    boolean isSharerNext() {
        return writerQueue.isSharerNext();
    }

    /** See {@link WriterQueue#handOver}. */
    boolean handOver(CommitGroup group) {
        writerHolder = null;
        if (writerQueue.handOver(group)) {
            return true;
        }
        writerHolder = Thread.currentThread();
        return false;
    }

    @Override
    public boolean canWrite(Session session) {
        return session == writer;
    }

    @Override
    public void prepare(Session session) {
        setup.runPending((SqliteSession) session);
        if (session == writer) {
            uncheckedWrites.beforeWrite();
        }
        ((SqliteSession) session).beforeTransaction(uncheckedWrites);
    }

    @Override
    public void giveBack(Transaction ended) {
        if (ended.session() != writer) {
            readerPool.giveBack(ended.session());
            return;
        }
        uncheckedWrites.afterTurn(ended);
        if (walKeeper != null && ended.isWritable() && ended.isCommitted()) {
            walKeeper.afterCommit(writer);
        }
        writerHolder = null;
        writerQueue.giveBack();
    }

    boolean isWriterTaken() {
        return writerHolder != null;
    }

    boolean isWriterHeldByCaller() {
        return writerHolder == Thread.currentThread();
    }

    /** Rises each time the writer is taken. */
    public long writerTurn() {
        return writerTurns.get();
    }

    public InvalidDataAccessApiUsageException oneWriterOnly() {
        return new InvalidDataAccessApiUsageException("This thread's suspended transaction holds the only "
                + (hasReaders() ? "write connection" : "connection of the in-memory database")
                + ", so a new one (REQUIRES_NEW, NOT_SUPPORTED) would wait for it forever. Use REQUIRED or"
                + " NESTED, or do this work after the transaction.");
    }

    /** Runs work while no reader has the file open. */
    void withoutReaders(Runnable work) {
        readerPool.whileEmpty(work);
    }

    /** Closes the readers, then the writer, which as the last connection folds the WAL into the file. */
    void close(Consumer<SessionPool> closeReaders, Consumer<WriterQueue> closeWriter) {
        try {
            closeReaders.accept(readerPool);
        } finally {
            openFiles.clear();
            closeWriter.accept(writerQueue);
        }
    }
}
