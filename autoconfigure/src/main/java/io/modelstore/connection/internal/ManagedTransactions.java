package io.modelstore.connection.internal;

import org.jspecify.annotations.Nullable;

/** What our Spring transaction manager, and our part in the application's own transactions, need of an engine. */
public interface ManagedTransactions extends Transactions {

    ThreadTransactions threads();

    Participation participation();

    /** Throws if a constraint that waits for the commit would fail it. */
    void requireWholeKeys(Session writer);

    /** Begins a transaction at one of Spring's isolation levels. An engine with one writer meets them all. */
    default Transaction beginManaged(Transaction.Mode mode, int isolationLevel) {
        return threads().begin(mode);
    }

    /** See {@link Participation#joinForWriting}. */
    default @Nullable Transaction joinForWriting() {
        return participation().joinForWriting();
    }

    /** See {@link Participation#isInUnjoinedHost}. */
    default boolean isInUnjoinedHost() {
        return participation().isInUnjoinedHost();
    }
}
