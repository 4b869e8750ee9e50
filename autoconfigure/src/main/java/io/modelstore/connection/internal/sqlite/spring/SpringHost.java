package io.modelstore.connection.internal.sqlite.spring;

import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.Host;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Any Spring transaction manager but ours, as its synchronization shows it. */
public final class SpringHost implements Host {

    private final Connections connections;

    private SpringHost(Connections connections) {
        this.connections = connections;
    }

    /** From now on, writes made inside another manager's transaction commit and roll back with it. */
    public static void attachTo(Connections connections) {
        connections.participation().takePartIn(new SpringHost(connections));
    }

    @Override
    public boolean isInUnjoinedTransaction() {
        return SpringScope.isForeignTransaction(connections);
    }

    @Override
    public Transaction join() {
        return HostTransaction.join(connections);
    }

    @Override
    public void nestIn(Transaction ours) {
        HostTransaction.nestIn(connections, ours);
    }

    @Override
    public @Nullable Duration timeLeft() {
        return SpringScope.timeLeft();
    }
}
