package io.modelstore.connection.internal;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The application's own transaction manager, whose transactions our writes take part in. */
public interface Host {

    /** Whether the calling thread is in one of its transactions that we have no part in yet. */
    boolean isInUnjoinedTransaction();

    /** Begins our side of that transaction. */
    Transaction join();

    /** Has that transaction, which runs inside one of ours, undo our writes if it rolls back. */
    void nestIn(Transaction ours);

    /** What is left of that transaction's timeout, or null. Throws if it has run out. */
    @Nullable
    Duration timeLeft();
}
