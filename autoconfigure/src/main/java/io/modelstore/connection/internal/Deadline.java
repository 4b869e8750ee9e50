package io.modelstore.connection.internal;

import java.time.Duration;
import java.util.OptionalLong;

/** The time limit of a transaction. There is none until one is set. */
public final class Deadline {

    private final Session session;
    private OptionalLong nanoTime = OptionalLong.empty();

    Deadline(Session session) {
        this.session = session;
    }

    /** Stops any statement, and refuses further work, once this time has passed. */
    public void expireAfter(Duration time) {
        nanoTime = OptionalLong.of(System.nanoTime() + time.toNanos());
        startInterrupting();
    }

    /** Takes the limit away for good. */
    public void remove() {
        stopInterrupting();
        nanoTime = OptionalLong.empty();
    }

    /** What is left of the time, which may be less than nothing. */
    public Duration timeLeft() {
        return Duration.ofNanos(nanoTime.orElseThrow() - System.nanoTime());
    }

    public boolean hasPassed() {
        return nanoTime.isPresent() && System.nanoTime() - nanoTime.getAsLong() > 0;
    }

    void startInterrupting() {
        if (nanoTime.isPresent()) {
            session.interruptWhen(this::hasPassed);
        }
    }

    /** A COMMIT or ROLLBACK must run to its end, and so must the statements of the connection's next user. */
    void stopInterrupting() {
        if (nanoTime.isPresent()) {
            session.interruptWhen(null);
        }
    }
}
