package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Callbacks;
import io.modelstore.connection.internal.Transaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.springframework.dao.CannotAcquireLockException;

/** The threads that have finished their work in one open transaction, and wait for its commit. */
final class CommitGroup {

    /** Even with no patience for locks, a member must allow for the time that a group takes by design. */
    private static final long LEAST_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private enum State {
        OPEN,
        /** A member has given up waiting and was told that nothing is saved, so there must be no commit. */
        ABANDONED,
        /** The commit or rollback is under way, and nobody can leave. */
        ENDING,
        COMMITTED,
        ROLLED_BACK
    }

    /** One waiting thread, with the steps that its work has left for a commit or a rollback. */
    record Member(Thread thread, Callbacks callbacks) {}

    final Transaction transaction;
    private final long start = System.nanoTime();
    private final List<Member> members = new ArrayList<>();
    private volatile State state = State.OPEN;

    CommitGroup(Transaction transaction) {
        this.transaction = transaction;
    }

    /** Adds the calling thread, whose work is the latest in the transaction. */
    Member add() {
        Member member = new Member(Thread.currentThread(), transaction.takeCallbacks());
        synchronized (this) {
            members.add(member);
        }
        return member;
    }

    synchronized boolean hasRoom(int mostMembers, Duration greatestAge) {
        boolean young = System.nanoTime() - start < greatestAge.toNanos();
        return state == State.OPEN && young && members.size() < mostMembers;
    }

    /** Commits or, failing that, rolls back; then wakes the members. For the thread that holds the writer. */
    void end(ShortWaits queue) {
        queue.expect(false);
        try {
            if (seal()) {
                transaction.commit();
            } else {
                transaction.rollback();
            }
        } finally {
            // Members that save again at once make the next group.
            queue.expect(true);
            settle();
        }
    }

    private synchronized boolean seal() {
        boolean mayCommit = state == State.OPEN;
        state = State.ENDING;
        return mayCommit;
    }

    private void settle() {
        boolean committed = transaction.isCommitted();
        try {
            if (!committed) {
                undoAll();
            }
        } finally {
            state = committed ? State.COMMITTED : State.ROLLED_BACK;
            for (Member member : members) {
                if (!member.thread.equals(Thread.currentThread())) {
                    LockSupport.unpark(member.thread);
                }
            }
        }
    }

    /** Last first, and before any of them tries again, since their models may have objects in common. */
    private void undoAll() {
        for (int i = members.size() - 1; i >= 0; i--) {
            members.get(i).callbacks.undoAll();
        }
    }

    /** Waits for the end, and tells whether it was a commit. An interrupt is kept for later: the work is done. */
    boolean awaitCommit(Member member, Duration patience) {
        long deadline = System.nanoTime() + Math.max(patience.toNanos(), LEAST_PATIENCE_NANOS);
        boolean interrupted = false;
        try {
            while (state != State.COMMITTED && state != State.ROLLED_BACK) {
                interrupted |= Thread.interrupted();
                long left = deadline - System.nanoTime();
                if (left > 0) {
                    LockSupport.parkNanos(this, left);
                } else if (abandon(member)) {
                    member.callbacks.undoAll();
                    throw new CannotAcquireLockException("Waited too long for another thread's save, with which this"
                            + " one was to be committed. Nothing was changed. Keep getters and validators quick, or"
                            + " raise modelstore.busy-timeout.");
                } else {
                    LockSupport.park(this);
                }
            }
            return state == State.COMMITTED;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private synchronized boolean abandon(Member member) {
        if (state != State.OPEN && state != State.ABANDONED) {
            return false;
        }
        state = State.ABANDONED;
        members.remove(member);
        return true;
    }
}
