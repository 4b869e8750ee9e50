package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transaction;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.dao.DataAccessException;

/**
 * Counts the writes that may have broken a foreign key: the commits of other connections, for which SQLite leaves the
 * keys off by default, and our own while the keys could be off. While the count stands, whole keys stay whole. It does
 * no work until somebody calls {@link #refresh}.
 */
final class UncheckedWrites {

    private static final long NO_TURN = -1;

    private final SqliteSession writer;
    private final WriterQueue writerQueue;
    private final AtomicLong count = new AtomicLong();
    private volatile boolean isWanted;

    // These belong to the thread that has the writer.
    private long dataVersion;
    private boolean keysAreOff;
    private long changesBeforeTurn = NO_TURN;

    UncheckedWrites(SqliteSession writer, WriterQueue writerQueue) {
        this.writer = writer;
        this.writerQueue = writerQueue;
        this.dataVersion = dataVersionOf(writer);
    }

    /** The count as it was last seen. */
    long known() {
        return count.get();
    }

    /**
     * Brings the count up to date, for the thread that uses this session. False if another thread has the writer: the
     * count is then as of the start of its turn, which comes to the same once it has the write lock.
     */
    boolean refresh(Session session) {
        isWanted = true;
        if (session == writer) {
            look();
            return true;
        }
        if (!writerQueue.takeIfFree()) {
            return false;
        }
        lookWithoutWaiting();
        return true;
    }

    private void lookWithoutWaiting() {
        try {
            writer.withBusyTimeout(0, this::look);
        } catch (DataAccessException lockedByAnotherProgram) {
            count.incrementAndGet();
        } finally {
            writerQueue.giveBack();
        }
    }

    /** A connection's own commits leave its data version as it is. */
    private long look() {
        long before = dataVersion;
        dataVersion = dataVersionOf(writer);
        return dataVersion == before ? known() : count.incrementAndGet();
    }

    /** To be called before each transaction on the writer. */
    void beforeWrite() {
        if (isWanted && changesBeforeTurn == NO_TURN) {
            look();
            keysAreOff = writer.number("PRAGMA foreign_keys") == 0;
            changesBeforeTurn = changes();
        }
    }

    /** To be called before the writer is given back. It does not throw. */
    void afterTurn(Transaction last) {
        long before = changesBeforeTurn;
        changesBeforeTurn = NO_TURN;
        // Only outside a transaction can the keys be turned off.
        boolean mayHaveBeenOff = keysAreOff || last.mode() == Transaction.Mode.AUTO_COMMIT;
        if (isWanted && mayHaveBeenOff && mayHaveChangedSince(before)) {
            count.incrementAndGet();
        }
    }

    private boolean mayHaveChangedSince(long before) {
        try {
            return changes() != before;
        } catch (DataAccessException unknown) {
            return true;
        }
    }

    private long changes() {
        return writer.number("SELECT total_changes()");
    }

    private static long dataVersionOf(Session session) {
        return session.number("PRAGMA data_version");
    }
}
