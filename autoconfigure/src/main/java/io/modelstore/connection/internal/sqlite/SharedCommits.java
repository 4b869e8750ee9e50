package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.ThreadTransactions;
import io.modelstore.connection.internal.Transaction;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Lets short writes that queue for the writer share one commit, and so one sync of the disk. Each runs on its own thread
 * and in its own turn. If another is next, it hands the transaction over and waits; the last one commits for all. Nobody
 * waits for company, so a lone writer runs just as it would without this class.
 *
 * <p>If the shared transaction is lost, there is no telling whose fault that was. Each member then runs again, alone.
 */
final class SharedCommits {

    private static final Log LOG = LogFactory.getLog(SharedCommits.class);

    /** A save keeps its own references whole, but not those that a trigger writes, nor those to its other columns. */
    private static final String HAS_UNGUARDED_DEFERRED_KEYS = """
            SELECT 1 FROM sqlite_schema AS m CROSS JOIN pragma_foreign_key_list(m.name) AS f
            WHERE m.type = 'table' AND m.sql LIKE '%DEFERRED%' AND (
                EXISTS (SELECT 1 FROM sqlite_schema WHERE type = 'trigger' AND name NOT GLOB '_modelstore_*')
                OR EXISTS (SELECT 1 FROM pragma_table_info(f."table") WHERE NOT pk AND name = f."to" COLLATE NOCASE))""";

    // The limits keep short both the wait of a group's first member and the time that other processes are locked out.
    private static final int MOST_MEMBERS = 64;
    private static final Duration GREATEST_AGE = Duration.ofMillis(10);

    private record SchemaCheck(long version, boolean allowsSharing) {}

    private final Pools pools;
    private final ThreadTransactions threads;
    private final Duration patience;
    private volatile Duration greatestAge = GREATEST_AGE;

    SharedCommits(Pools pools, ThreadTransactions threads, Duration patience) {
        this.pools = pools;
        this.threads = threads;
        this.patience = patience;
    }

    /** For tests, whose groups must not depend on the speed of the machine. */
    void limitAgeTo(Duration age) {
        greatestAge = age;
    }

    /** For a thread that is in no transaction. */
    <R extends @Nullable Object> R write(Predicate<Session> isReady, Function<Session, R> work) {
        pools.requireWritable();
        CommitGroup group = pools.takeWriter(true);
        if (group == null) {
            return runFirst(threads.beginOn(pools.writer(), Transaction.Mode.WRITE), work);
        }
        threads.resume(group.transaction);
        if (isReady.test(group.transaction.session())) {
            return runInGroup(group, work);
        }
        return runFirst(threads.beginWriteAfter(group.transaction, () -> endQuietly(group)), work);
    }

    /** The first needs no savepoint, since a rollback takes nobody else's work. */
    private <R extends @Nullable Object> R runFirst(Transaction transaction, Function<Session, R> work) {
        R result;
        boolean shares;
        try {
            result = work.apply(transaction.session());
            shares = pools.isSharerNext() && mayStayOpen(transaction) && schemaAllowsSharing(transaction.session());
        } catch (Throwable failure) {
            threads.finish(transaction, failed -> failed.rollbackAfter(failure));
            throw failure;
        }
        if (!shares) {
            pools.shortWaits().expect(false);
            threads.finish(transaction, Transaction::commit);
            return result;
        }
        return commitTogether(new CommitGroup(transaction)) ? result : runAlone(work);
    }

    private <R extends @Nullable Object> R runInGroup(CommitGroup group, Function<Session, R> work) {
        R result;
        try {
            result = group.transaction.nested(work);
        } catch (Throwable failure) {
            // It may have failed on the rows of the others, so the verdict holds only once those are committed.
            if (commitTogether(group) || failure instanceof Error) {
                throw failure;
            }
            return runAlone(work);
        }
        return commitTogether(group) ? result : runAlone(work);
    }

    private <R extends @Nullable Object> R runAlone(Function<Session, R> work) {
        return threads.run(threads.begin(Transaction.Mode.WRITE), work);
    }

    /** Lets go of the writer, and returns when the group has ended. False if it was rolled back. */
    private boolean commitTogether(CommitGroup group) {
        CommitGroup.Member member = group.add();
        boolean mayGrow = group.hasRoom(MOST_MEMBERS, greatestAge) && mayStayOpen(group.transaction);
        threads.resume(null);
        if (!mayGrow || !pools.handOver(group)) {
            threads.finish(group.transaction, last -> endQuietly(group));
        }
        boolean committed = group.awaitCommit(member, patience);
        if (committed) {
            member.callbacks().runAfterCommit();
        }
        return committed;
    }

    private void endQuietly(CommitGroup group) {
        try {
            group.end(pools.shortWaits());
        } catch (RuntimeException e) {
            LOG.debug("A shared commit failed. Each of its saves runs again by itself, and meets its own failure.", e);
        }
    }

    /** Work that may have broken a deferred key is committed at once, so that no later work can cover for it. */
    private static boolean mayStayOpen(Transaction transaction) {
        return !transaction.wasRolledBack()
                && !transaction.isRollbackOnly()
                && !transaction.hasChangedSchema()
                && !transaction.writes().mayBreakDeferredKeys();
    }

    private static boolean schemaAllowsSharing(Session session) {
        long version = session.number("PRAGMA schema_version");
        if (session.schemaCache().get(SchemaCheck.class) instanceof SchemaCheck known && known.version == version) {
            return known.allowsSharing;
        }
        boolean allowed = session.number(HAS_UNGUARDED_DEFERRED_KEYS) == 0;
        session.schemaCache().put(SchemaCheck.class, new SchemaCheck(version, allowed));
        return allowed;
    }
}
