package io.modelstore.connection.internal.postgres;

import io.modelstore.connection.internal.ErrorTranslator.MissingName;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.springframework.dao.DataAccessException;

/** A session's checks that have yet to pass. They join the pipeline only when a statement follows. */
final class TableChecks {

    /** A call that only reads can lose nothing, and is too short to carry a check each time. */
    private static final long NANOS_BETWEEN_CHECKS_OF_READS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Set<TableCheck> due = new LinkedHashSet<>();
    private final Set<TableCheck> unanswered = new LinkedHashSet<>();

    /** Those that this transaction has made. Their locks hold off any change of their tables, so once is enough. */
    private final Set<TableCheck> inForce = new LinkedHashSet<>();

    void add(TableCheck check, boolean always) {
        long now = System.nanoTime();
        if (always || now - check.lastSent > NANOS_BETWEEN_CHECKS_OF_READS) {
            check.lastSent = now;
            due.add(check);
        }
    }

    void queue(Pipeline pipeline, Borrowing borrowing) {
        // JDBC code may go back to a savepoint of its own. A connection is lent only while in a transaction.
        if (borrowing.lent != null && !borrowing.seenByOthers) {
            due.removeAll(inForce);
            inForce.addAll(due);
        }
        for (TableCheck check : due) {
            check.addTo(pipeline, borrowing.mayHaveOlderSnapshot());
            unanswered.add(check);
        }
        due.clear();
    }

    void passed() {
        unanswered.clear();
    }

    /** For the end of the transaction, or a rollback to a savepoint. */
    void locksReleased() {
        inForce.clear();
    }

    void clear() {
        due.clear();
        unanswered.clear();
        inForce.clear();
    }

    /** What a check has found, if it is the one that failed; or else the same failure. */
    DataAccessException explain(DataAccessException failure, PostgresSession session) {
        Optional<DataAccessException> finding = session.errors()
                .missingName(failure)
                .filter(missing -> missing.kind() == MissingName.Kind.TABLE)
                .flatMap(missing -> findingFor(missing.name()));
        if (finding.isEmpty()) {
            return failure;
        }
        clear();
        // The next attempt compares the tables with their classes again.
        session.schemaCache().clear();
        session.borrowing().lostRace = true;
        session.dropHeldStatements();
        return finding.get();
    }

    private Optional<DataAccessException> findingFor(String missingName) {
        return unanswered.stream()
                .flatMap(check -> check.explain(missingName).stream())
                .findFirst();
    }
}
