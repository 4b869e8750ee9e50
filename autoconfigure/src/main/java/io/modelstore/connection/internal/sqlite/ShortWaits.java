package io.modelstore.connection.internal.sqlite;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Keeps a thread awake for a turn that is only microseconds away. Waking a sleeping thread on an idle processor takes
 * longer than a save, and the writer would stand still meanwhile.
 */
final class ShortWaits {

    private static final long LONGEST_WAIT_NANOS = TimeUnit.MICROSECONDS.toNanos(500);

    /** A yield that takes this long has let other work run. Where there is some, a sleeper is served sooner. */
    private static final long SLOW_YIELD_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private static final long SHORTEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private long pause = SHORTEST_PAUSE_NANOS;
    private volatile boolean expected;
    private volatile long pausedUntil = System.nanoTime();

    /** Tells whether turns now follow each other quickly, which they do not while the disk is synced. */
    void expect(boolean shortTurns) {
        expected = shortTurns;
    }

    /** Returns once the turn has come, or as soon as sleeping is the better way to wait for it. */
    @SuppressWarnings("ThreadPriorityCheck")
    void stayAwakeUntil(BooleanSupplier hasTurn) {
        long start = System.nanoTime();
        long now = start;
        while (expected && now - pausedUntil >= 0 && now - start < LONGEST_WAIT_NANOS && !hasTurn.getAsBoolean()) {
            long before = now;
            Thread.yield();
            now = System.nanoTime();
            if (now - before > SLOW_YIELD_NANOS) {
                pauseAfter(before, now);
            }
        }
    }

    /** One slow yield may be a garbage collection. Only if the next try is slow too are the processors busy. */
    private synchronized void pauseAfter(long yieldStart, long yieldEnd) {
        long sinceLastPause = yieldStart - pausedUntil;
        if (sinceLastPause < 0) {
            // Another thread has noticed the same.
            return;
        }
        boolean again = sinceLastPause < 2 * SHORTEST_PAUSE_NANOS;
        pause = again ? Math.min(4 * pause, LONGEST_PAUSE_NANOS) : SHORTEST_PAUSE_NANOS;
        pausedUntil = yieldEnd + pause;
    }
}
