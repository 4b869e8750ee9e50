package io.modelstore.repository.internal;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.springframework.transaction.event.TransactionalApplicationListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

/**
 * Treats events as rolled back if the savepoint they were published in is. Spring would report them as committed with the
 * transaction around it, although the save that they tell of is undone.
 */
final class SavepointEvents implements TransactionSynchronization {

    /** Numbered from 1. A savepoint that is older than this watcher counts as 0. */
    private final IdentityHashMap<Object, Integer> savepoints = new IdentityHashMap<>();

    /** For each waiting event, the number of the first savepoint that was set after it. */
    private final IdentityHashMap<TransactionSynchronization, Integer> nextSavepoint = new IdentityHashMap<>();

    private final List<TransactionSynchronization> undone = new ArrayList<>();

    private boolean ending;

    private SavepointEvents() {}

    /** Watches the calling thread's transaction from now on, unless it is watched already. */
    static void watch() {
        if (TransactionSynchronizationManager.isSynchronizationActive()
                && !TransactionSynchronizationManager.hasResource(SavepointEvents.class)) {
            SavepointEvents watcher = new SavepointEvents();
            watcher.noteEventsBefore(0);
            TransactionSynchronizationManager.bindResource(SavepointEvents.class, watcher);
            TransactionSynchronizationManager.registerSynchronization(watcher);
        }
    }

    private void noteEventsBefore(int savepoint) {
        TransactionSynchronizationManager.getSynchronizations()
                .forEach(callback -> nextSavepoint.putIfAbsent(callback, savepoint));
    }

    @Override
    public void savepoint(Object savepoint) {
        int number = savepoints.size() + 1;
        savepoints.put(savepoint, number);
        noteEventsBefore(number);
    }

    @Override
    public void savepointRollback(Object savepoint) {
        int number = savepoints.getOrDefault(savepoint, 0);
        List<TransactionSynchronization> callbacks = TransactionSynchronizationManager.getSynchronizations();
        // Spring has no way to remove a single callback.
        TransactionSynchronizationManager.clearSynchronization();
        TransactionSynchronizationManager.initSynchronization();
        for (TransactionSynchronization callback : callbacks) {
            if (deliversEvent(callback) && nextSavepoint.getOrDefault(callback, Integer.MAX_VALUE) > number) {
                undone.add(callback);
            } else {
                TransactionSynchronizationManager.registerSynchronization(callback);
            }
        }
    }

    /** The class of Spring's callback for an event is not public, so it is known by its package. */
    private static boolean deliversEvent(TransactionSynchronization callback) {
        return callback.getClass().getPackageName().equals(TransactionalApplicationListener.class.getPackageName());
    }

    @Override
    public void suspend() {
        if (!ending) {
            TransactionSynchronizationManager.unbindResource(SavepointEvents.class);
        }
    }

    @Override
    public void resume() {
        if (!ending) {
            TransactionSynchronizationManager.bindResource(SavepointEvents.class, this);
        }
    }

    /** Makes way now, since callbacks may run transactions of their own after the commit. */
    @Override
    public void beforeCompletion() {
        suspend();
        ending = true;
    }

    @Override
    public void afterCompletion(int status) {
        // A watcher that began in an after-commit callback has not been told yet.
        beforeCompletion();
        TransactionSynchronizationUtils.invokeAfterCompletion(undone, STATUS_ROLLED_BACK);
    }
}
