package io.modelstore.connection.internal.postgres;

import java.time.Duration;

/**
 * The SQL that limits each wait for a lock, until the transaction ends.
 *
 * @param statement takes no snapshot, but needs a BEGIN before it
 * @param call an expression that needs none
 */
record LockTimeout(String statement, String call) {

    static LockTimeout of(Duration limit) {
        // To the server, zero means no limit.
        long millis = Math.max(1, limit.toMillis());
        return new LockTimeout(
                "SET LOCAL lock_timeout = " + millis, "set_config('lock_timeout', '" + millis + "', true) IS NULL");
    }
}
