package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gives threads their turn at the one write connection, first come first served. Unlike a fair lock it knows who is next,
 * so that a transaction can be left open for a thread that is sure to take it over.
 */
final class WriterQueue {

    /** One thread's place in the queue. */
    private static final class Turn {
        final Thread thread = Thread.currentThread();
        final boolean shares;

        @Nullable
        CommitGroup inherited;

        volatile boolean granted;

        Turn(boolean shares) {
            this.shares = shares;
        }
    }

    /** A thread with more than these before it has a long wait, however short their turns. */
    private static final int SHORT_QUEUE = 32;

    final ShortWaits shortWaits = new ShortWaits();

    private final Session writer;
    private final Duration patience;
    private final Deque<Turn> waiting = new ArrayDeque<>();
    private boolean taken;
    private volatile boolean closed;

    WriterQueue(Session writer, Duration patience) {
        this.writer = writer;
        this.patience = patience;
    }

    /** Waits for the writer. Only a thread that shares may get an open group with it, and must then see to its end. */
    @Nullable
    CommitGroup take(boolean shares) {
        if (closed) {
            throw SessionPool.closed();
        }
        Turn turn = new Turn(shares);
        if (!await(turn)) {
            throw SessionPool.gaveUpWaiting("Waited " + patience.toMillis() + " ms for another thread's transaction to"
                    + " end. Keep transactions short, or raise modelstore.busy-timeout.");
        }
        if (closed && turn.inherited == null) {
            giveBack();
            throw SessionPool.closed();
        }
        if (!shares) {
            shortWaits.expect(false);
        }
        return turn.inherited;
    }

    /** A thread that is interrupted, as when it shuts down, may still do its last work if it need not wait. */
    private boolean await(Turn turn) {
        int ahead;
        synchronized (this) {
            if (!taken) {
                taken = true;
                return true;
            }
            ahead = waiting.size();
            waiting.addLast(turn);
        }
        long deadline = System.nanoTime() + patience.toNanos();
        if (turn.shares && ahead < SHORT_QUEUE) {
            shortWaits.stayAwakeUntil(() -> turn.granted);
        }
        while (!turn.granted) {
            long left = deadline - System.nanoTime();
            if (left <= 0 || turn.thread.isInterrupted()) {
                return !leave(turn);
            }
            LockSupport.parkNanos(this, left);
        }
        return true;
    }

    /** Takes the writer only if nobody has it. */
    synchronized boolean takeIfFree() {
        boolean isFree = !taken && !closed;
        taken |= isFree;
        return isFree;
    }

    /** False if its turn has come after all. */
    private synchronized boolean leave(Turn turn) {
        return waiting.remove(turn);
    }

    synchronized boolean isSharerNext() {
        Turn next = waiting.peekFirst();
        return next != null && next.shares && !closed;
    }

    /** Passes the writer on with its transaction open, if the next thread shares. Otherwise the caller keeps both. */
    boolean handOver(CommitGroup group) {
        Turn next;
        synchronized (this) {
            if (!isSharerNext()) {
                return false;
            }
            next = waiting.removeFirst();
            next.inherited = group;
            next.granted = true;
        }
        LockSupport.unpark(next.thread);
        return true;
    }

    void giveBack() {
        Turn next;
        synchronized (this) {
            next = waiting.pollFirst();
            if (next == null) {
                taken = false;
                closeIfDue();
                return;
            }
            next.granted = true;
        }
        LockSupport.unpark(next.thread);
    }

    /** If the writer is out, it closes when it comes back. */
    synchronized void closeAtOnce() {
        closed = true;
        closeIfDue();
    }

    /** The same, but first waits a while for it. */
    void closeAfterWaiting() {
        closed = true;
        if (await(new Turn(false))) {
            try {
                writer.close();
            } finally {
                giveBack();
            }
        }
    }

    private void closeIfDue() {
        if (closed && !taken) {
            writer.close();
        }
    }
}
