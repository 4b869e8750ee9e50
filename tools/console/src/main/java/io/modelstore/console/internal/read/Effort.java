package io.modelstore.console.internal.read;

import java.util.concurrent.atomic.AtomicLong;

/** The work that the queries of one request have done. Another thread can watch it and stop it. */
public final class Effort {

    /** SQLite asks whether to stop after each 10,000 steps, so these are a few milliseconds of work. */
    static final int FREE_CHECKS = 10;

    private final AtomicLong checks = new AtomicLong();
    private volatile boolean isStopped;

    /** Whether many rows have been read. */
    public boolean isLarge() {
        return checks.get() > FREE_CHECKS;
    }

    /** Makes the running query fail, and any later one that is not short. */
    public void stop() {
        isStopped = true;
    }

    public boolean isStopped() {
        return isStopped;
    }

    /** Answers SQLite's question whether to stop. */
    boolean check() {
        checks.incrementAndGet();
        return isStopped;
    }
}
