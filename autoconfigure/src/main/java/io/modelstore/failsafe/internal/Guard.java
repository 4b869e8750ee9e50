package io.modelstore.failsafe.internal;

import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transactions;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.UnexpectedRollbackException;

/**
 * Decides when a failure gets its snapshot. A call is guarded twice: inside its transaction, where the uncommitted rows
 * are, and outside of it, where a failure at the commit shows.
 */
public final class Guard {

    /** The guarded work. */
    public interface Call<R extends @Nullable Object, E extends Throwable> {
        R run() throws E;
    }

    /** Whether the transaction of a failure can still be read when its snapshot is taken. */
    public enum Moment {
        BEFORE_ROLLBACK,
        AFTER_ROLLBACK
    }

    /** The database whose calls are guarded. */
    public interface Subject {

        Transactions transactions();

        /** False if a copy must wait for the end of the thread's transaction, as an outer guard does. */
        boolean canBeCopied();

        /** The calling thread enters its outermost guarded call. */
        default void callBegins() {}

        default void callEnds() {}
    }

    /** Takes one snapshot, and never throws. */
    public interface SnapshotWriter {
        void take(String method, Throwable failure, Moment moment);
    }

    /**
     * What is guarded.
     *
     * @param method its name
     * @param wanted which failures call for a snapshot
     */
    public record Rule(String method, Predicate<Throwable> wanted) {}

    private final Subject subject;
    private final SnapshotWriter writer;

    /** The failures that have their snapshot, for as long as the outermost guarded call lasts. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable Set<Throwable>> covered = new ThreadLocal<>();

    /** The same for futures, which end on other threads. */
    private final Set<Throwable> coveredFutures = Collections.synchronizedSet(weakSet());

    /** The failures whose snapshot had to wait for the rollback. */
    private final Set<Throwable> postponed = Collections.synchronizedSet(weakSet());

    public Guard(Subject subject, SnapshotWriter writer) {
        this.subject = subject;
        this.writer = writer;
    }

    private static Set<Throwable> weakSet() {
        return Collections.newSetFromMap(new WeakHashMap<>());
    }

    public <R extends @Nullable Object, E extends Throwable> R outside(Rule rule, Call<R, E> work) throws E {
        boolean lastChance = covered.get() == null;
        return watching(work, failure -> {
            if (lastChance || subject.canBeCopied()) {
                take(rule, failure, Moment.AFTER_ROLLBACK);
            }
        });
    }

    public <R extends @Nullable Object, E extends Throwable> R inside(Rule rule, Call<R, E> work) throws E {
        Transaction transaction = subject.transactions().current();
        if (transaction != null && transaction.isWritable()) {
            transaction.onFailedCommit(failure -> takeIfPossible(rule, failure));
        }
        return watching(work, failure -> takeIfPossible(rule, failure));
    }

    /** A future that ends like this one, but only after any snapshot. */
    public CompletableFuture<Object> after(Rule rule, CompletionStage<?> source) {
        CompletableFuture<Object> relay = new CompletableFuture<>();
        Future<?> unused = source.whenComplete((value, thrown) -> {
                    if (thrown == null) {
                        relay.complete(value);
                        return;
                    }
                    takeForFuture(rule, unwrap(thrown));
                    relay.completeExceptionally(thrown);
                })
                .toCompletableFuture();
        unused = relay.whenComplete((value, thrown) -> {
            if (relay.isCancelled() && source instanceof Future<?> future) {
                future.cancel(/* mayInterruptIfRunning= */ true);
            }
        });
        return relay;
    }

    private static Throwable unwrap(Throwable thrown) {
        Throwable cause = thrown.getCause();
        if (thrown instanceof CompletionException && cause != null) {
            return cause;
        }
        return thrown;
    }

    private void takeForFuture(Rule rule, Throwable failure) {
        if (failure instanceof CancellationException || !isDue(rule, failure)) {
            return;
        }
        // Two futures may end with one failure at the same time, and only the first takes the snapshot.
        if (coveredFutures.add(failure)) {
            Optional.ofNullable(covered.get()).ifPresent(known -> known.add(failure));
            writer.take(rule.method, failure, Moment.BEFORE_ROLLBACK);
        }
    }

    /** Whether the failure calls for a snapshot, and neither it nor a cause has one. */
    private boolean isDue(Rule rule, Throwable failure) {
        return rule.wanted.test(failure) && !isAmong(failure, covered.get()) && !isAmong(failure, coveredFutures);
    }

    private <R extends @Nullable Object, E extends Throwable> R watching(Call<R, E> work, Consumer<Throwable> onFailure)
            throws E {
        boolean outermost = covered.get() == null;
        if (outermost) {
            covered.set(weakSet());
            subject.callBegins();
        }
        try {
            return work.run();
        } catch (Throwable failure) {
            onFailure.accept(failure);
            throw failure;
        } finally {
            if (outermost) {
                covered.remove();
                subject.callEnds();
            }
        }
    }

    private void takeIfPossible(Rule rule, Throwable failure) {
        if (subject.canBeCopied()) {
            Moment moment = postponed.contains(failure) ? Moment.AFTER_ROLLBACK : Moment.BEFORE_ROLLBACK;
            take(rule, failure, moment);
        } else {
            postponed.add(failure);
        }
    }

    private void take(Rule rule, Throwable failure, Moment moment) {
        Set<Throwable> known = covered.get();
        if (known == null || !isDue(rule, failure)) {
            return;
        }
        // Such a rollback only follows from the failure that was swallowed further in.
        boolean follows = failure instanceof UnexpectedRollbackException
                || failure.getCause() instanceof UnexpectedRollbackException;
        if (!follows || known.isEmpty()) {
            known.add(failure);
            writer.take(rule.method, failure, moment);
        }
    }

    private static boolean isAmong(Throwable failure, @Nullable Set<Throwable> known) {
        return known != null
                && Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                        .limit(100)
                        .anyMatch(known::contains);
    }
}
