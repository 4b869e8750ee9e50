package io.modelstore.connection.internal.postgres;

import java.sql.SQLException;
import org.postgresql.core.TransactionState;
import org.springframework.dao.DataAccessException;

/** Begins, commits and rolls back a session's transactions, in as few round trips as it can. */
final class BeginAndEnd {

    private final PostgresSession session;
    private final PostgresSessions source;
    private final Pipeline pipeline;

    BeginAndEnd(PostgresSession session, PostgresSessions source, Pipeline pipeline) {
        this.session = session;
        this.source = source;
        this.pipeline = pipeline;
    }

    void beginRead() {
        Borrowing borrowing = session.borrowing();
        if (borrowing.isOurs()) {
            boolean hasGate = ReadersGate.exists(session);
            begin();
            session.control(
                    "SET TRANSACTION ISOLATION LEVEL " + borrowing.isolationOr("REPEATABLE READ") + ", READ ONLY");
            if (hasGate) {
                session.control(ReadersGate.ENTER);
            }
        }
    }

    void beginWrite() {
        Borrowing borrowing = session.borrowing();
        if (borrowing.isOurs()) {
            begin();
            // At a stricter level, a transaction that has waited for a lock would not see what it waited for.
            String level = session.hasRivals()
                    ? borrowing.isolationOr(PostgresSessions.READ_COMMITTED)
                    : PostgresSessions.READ_COMMITTED;
            if (!level.equalsIgnoreCase(source.defaultIsolation())) {
                session.control("SET TRANSACTION ISOLATION LEVEL " + level);
            }
        }
        guardWrites();
    }

    /** The driver sends the BEGIN along with the first statement. */
    private void begin() {
        session.traceControl("BEGIN");
        setAutoCommit(false);
        source.lend(session);
    }

    /** Limits each wait for a lock, and waits for this transaction's turn if writers take turns. */
    void guardWrites() {
        session.control(source.lockTimeout().statement());
        if (session.hasRivals()) {
            return;
        }
        long start = System.nanoTime();
        try {
            session.executeWithNext("SELECT pg_advisory_xact_lock(1297307441, hashtext(current_schema()))");
            session.flush();
        } finally {
            source.metrics().lockWait(System.nanoTime() - start);
        }
    }

    void commit() {
        Borrowing borrowing = session.borrowing();
        session.traceControl("COMMIT");
        if (borrowing.state() != TransactionState.IDLE || pipeline.hasWork()) {
            session.requireNotAborted();
            sendCommit(borrowing);
        } else if (borrowing.isOurs() && borrowing.lostTransaction) {
            throw PostgresErrors.aborted(null);
        }
        leaveTransaction(borrowing);
    }

    private void sendCommit(Borrowing borrowing) {
        try {
            if (isOneWrite(borrowing)) {
                // Outside a transaction block, the server commits what came in one round trip, or else none of it.
                setAutoCommit(true);
                pipeline.replaceFirst(source.lockTimeout().call());
                session.flush();
            } else {
                session.flushWith("COMMIT");
            }
            borrowing.mayHaveCommitted = true;
        } catch (DataAccessException e) {
            if (borrowing.broken && session.transaction().isWritable()) {
                borrowing.mayHaveCommitted = true;
                throw PostgresErrors.unknownOutcome(e);
            }
            throw e;
        }
    }

    /** Whether nothing has been sent yet, and one statement is all the work. That needs no BEGIN and no COMMIT. */
    private boolean isOneWrite(Borrowing borrowing) {
        return borrowing.holdsWritesBack
                && borrowing.canSkipBegin()
                && pipeline.isOneStatementAfter(source.lockTimeout().statement());
    }

    void rollback() {
        Borrowing borrowing = session.borrowing();
        session.traceControl("ROLLBACK");
        if (borrowing.isOurs()) {
            borrowing.rollBackQuietly();
        }
        leaveTransaction(borrowing);
    }

    private void leaveTransaction(Borrowing borrowing) {
        session.forgetTransaction();
        if (borrowing.isOurs()) {
            source.takeBack(session);
            if (!borrowing.broken) {
                setAutoCommit(true);
            }
        }
    }

    private void setAutoCommit(boolean on) {
        try {
            session.borrowing().connection.setAutoCommit(on);
        } catch (SQLException e) {
            throw session.failed(e);
        }
    }
}
