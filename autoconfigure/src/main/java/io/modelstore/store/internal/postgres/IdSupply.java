package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.WriteLocks.IdRange;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The generated ids of one table, for all threads of a store. They are fetched one at a time, which leaves no gaps,
 * until many are wanted in a short time. Then they come in blocks that double, and what is left of the last is dropped.
 */
final class IdSupply {

    private static final int FEWEST_IN_A_BLOCK = 16;
    private static final int MOST_IN_A_BLOCK = 4096;

    /** After a pause this long, another instance may have stored higher ids, and ours should follow them. */
    private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final IdRange NONE_LEFT = new IdRange(Long.MAX_VALUE, Long.MAX_VALUE);

    /** What a session knows, until the schema changes. */
    private record Known(Optional<IdSequence> sequence) {}

    private final TreeSet<Long> inStock = new TreeSet<>();
    private long burstStart = System.nanoTime();
    private long lastFetch = burstStart;
    private int givenInBurst;

    /** The sequence is known to have reached this. */
    private long reached;

    IdRange next(PostgresSession session, TableSql table, long highestSeen) {
        IdSequence sequence = sequenceOf(session, table);
        if (sequence == null || table.counter != null) {
            return afterHighest(session, table, highestSeen);
        }
        Long id = takeFromStock(highestSeen);
        if (id == null) {
            List<Long> fetched = sequence.take(session, table, highestSeen, blockSize());
            if (fetched.isEmpty() || highestSeen >= sequence.last()) {
                return NONE_LEFT;
            }
            id = fetched.get(0);
            stock(fetched);
        }
        return new IdRange(id - 1, id);
    }

    /** Keeps the sequence from giving an id that a model brought along, even after that model is deleted. */
    void pass(PostgresSession session, TableSql table, long id) {
        IdSequence sequence = sequenceOf(session, table);
        if (sequence != null && noteBrought(id)) {
            sequence.raiseTo(session, id);
        }
    }

    /** With no sequence, writers that need an id take turns. */
    private static IdRange afterHighest(PostgresSession session, TableSql table, long highestSeen) {
        session.executeWithNext("SELECT pg_advisory_xact_lock(" + RowLocks.keyOfTable(table) + ")");
        long highest = Math.max(highestSeen, session.number("SELECT " + IdSequence.highestIdOf(table)));
        if (table.counter != null) {
            highest = Math.max(highest, table.counter.lastTaken(session));
        }
        return new IdRange(highest, Long.MAX_VALUE);
    }

    private @Nullable IdSequence sequenceOf(PostgresSession session, TableSql table) {
        Known known = (Known) session.schemaCache().get(this);
        if (known == null) {
            known = new Known(IdSequence.of(session, table));
            session.schemaCache().put(this, known);
            // The table may have been made anew, or its rows replaced.
            forget();
        }
        return known.sequence.orElse(null);
    }

    private synchronized void forget() {
        inStock.clear();
        reached = 0;
    }

    /** Tells whether the sequence may be below it. */
    private synchronized boolean noteBrought(long id) {
        inStock.headSet(id, /* inclusive= */ true).clear();
        boolean above = id > reached;
        reached = Math.max(reached, id);
        return above;
    }

    private synchronized @Nullable Long takeFromStock(long highestSeen) {
        if (System.nanoTime() - lastFetch > BURST_NANOS) {
            inStock.clear();
        }
        while (!inStock.isEmpty() && inStock.first() <= highestSeen) {
            inStock.pollFirst();
        }
        givenInBurst++;
        return inStock.pollFirst();
    }

    private synchronized int blockSize() {
        long now = System.nanoTime();
        if (now - burstStart > BURST_NANOS) {
            // A burst that goes on keeps its pace.
            givenInBurst = (int) (givenInBurst * BURST_NANOS / (now - burstStart) / 2);
            burstStart = now;
        }
        return givenInBurst <= FEWEST_IN_A_BLOCK ? 1 : Math.min(givenInBurst, MOST_IN_A_BLOCK);
    }

    /** The first is the caller's. */
    private synchronized void stock(List<Long> fetched) {
        inStock.addAll(fetched.subList(1, fetched.size()));
        reached = Math.max(reached, fetched.get(fetched.size() - 1));
        lastFetch = System.nanoTime();
    }
}
