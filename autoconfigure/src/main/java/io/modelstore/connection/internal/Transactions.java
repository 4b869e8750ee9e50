package io.modelstore.connection.internal;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs work in the transactions of one database, whatever its engine. Work joins the calling thread's transaction. */
public interface Transactions {

    /** Runs reads that see one committed state. */
    <R extends @Nullable Object> R read(Function<Session, R> work);

    /** Runs a read of one statement, which needs no BEGIN. */
    <R extends @Nullable Object> R readOneStatement(Function<Session, R> work);

    /** Runs writes that are all kept or, if the work throws, all undone. */
    <R extends @Nullable Object> R write(Function<Session, R> work);

    /** Like {@link #write}, for work that sees to it itself that no deferred foreign key is left broken. */
    <R extends @Nullable Object> R writeChecked(Function<Session, R> work);

    /** Like {@link #writeChecked}, for work that can be undone and run again if it meets another writer in a deadlock. */
    default <R extends @Nullable Object> R writeRepeatable(Function<Session, R> work) {
        return writeChecked(work);
    }

    /**
     * Like {@link #writeChecked}, for short work that may share its commit with that of other threads, who then wait for
     * it. The work may be undone and run a second time.
     *
     * @param isReady whether the work can start on this session with nothing to prepare; it must not throw
     */
    default <R extends @Nullable Object> R writeShort(Predicate<Session> isReady, Function<Session, R> work) {
        return writeChecked(work);
    }

    /** Commits a schema change that a read has found to be due. The read goes on from the state after it. */
    <R extends @Nullable Object> R writeBetweenReads(Function<Session, R> work);

    /** Runs upkeep that a read has found to be due, unless it may not write or would wait. Tells whether it ran. */
    boolean writeIfFree(Consumer<Session> upkeep);

    /** The calling thread's transaction, or null. */
    @Nullable
    Transaction current();

    /** Whether the database was opened read-only. */
    boolean isReadOnly();

    /** The same as {@link Session#errors}, for a failure that is caught after the transaction. */
    ErrorTranslator errors();

    MetricsListener metrics();
}
