package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps what a write has read true until it commits. An engine with one writer has little to do for that. */
public interface WriteLocks {

    /** The integers above {@code after}, up to and including {@code last}. */
    record IdRange(long after, long last) {}

    /**
     * Ids that the table does not have and that no other writer will be given, all above the highest that this one has
     * seen. It is asked again only when they are used up, so an engine may answer with one id or with all that are left.
     */
    IdRange nextIds(Session session, TableSql table, long highestSeen);

    /** Hears of rows that are about to be written under ids of their own, which {@link #nextIds} must never give. */
    default void noteIds(Session session, TableSql table, List<@Nullable Object[]> rows) {}

    /**
     * Has other writers of these rows, and of their links, wait until this transaction ends. That holds too for a key
     * that no row has yet. Statements that follow see what earlier writers have committed.
     */
    void lockRows(Session session, TableSql table, Collection<Object> keys);

    /** Like {@link #lockRows}, for one. */
    void lockRow(Session session, TableSql table, Object key);

    /**
     * What ends a SELECT whose rows of this table are about to be written. It locks them, and passes over any that
     * another writer has meanwhile made miss its conditions.
     */
    default String lockingClause(Session session, TableSql table) {
        return "";
    }

    /**
     * Runs a write that a constraint may refuse, for a caller that catches the refusal and goes on in the same
     * transaction. Of a write with several statements, the earlier ones may be kept or undone.
     */
    void attempt(Session session, Runnable write);
}
