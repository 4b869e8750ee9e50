package io.modelstore.connection.internal;

import java.util.concurrent.atomic.AtomicInteger;

/** One borrowing of a connection. Transactions inside one another share it, and may end in any order, on any thread. */
final class Lease {

    final Session session;
    private final AtomicInteger users = new AtomicInteger(1);

    Lease(Session session) {
        this.session = session;
    }

    /** Adds a user. False if the connection has been given back. */
    boolean retain() {
        return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
    }

    /** True for the last user, who gives the connection back. */
    boolean release() {
        return users.decrementAndGet() == 0;
    }
}
