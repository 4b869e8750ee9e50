package io.modelstore.connection.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The steps that wait for a transaction to commit, roll back or end. */
public final class Callbacks {

    private static final Log LOG = LogFactory.getLog(Callbacks.class);

    private final List<Runnable> undoSteps = new ArrayList<>();
    private final List<Runnable> afterCommit = new ArrayList<>();
    private final List<Runnable> beforeEnd = new ArrayList<>(0);
    private @Nullable Consumer<Throwable> failedCommit;

    Callbacks() {}

    void onRollback(Runnable step) {
        undoSteps.add(step);
    }

    int undoStepCount() {
        return undoSteps.size();
    }

    /** Runs the latest undo steps, last first, until so many are left. */
    void undoTo(int count) {
        while (undoSteps.size() > count) {
            undoSteps.remove(undoSteps.size() - 1).run();
        }
    }

    /** Runs all undo steps, last first. */
    public void undoAll() {
        undoTo(0);
    }

    void afterCommit(List<Runnable> steps) {
        int before = afterCommit.size();
        afterCommit.addAll(steps);
        onRollback(() -> afterCommit.subList(before, afterCommit.size()).clear());
    }

    /** The data is committed whatever a step does, so its failure is not the caller's. */
    public void runAfterCommit() {
        for (int i = 0; i < afterCommit.size(); i++) {
            try {
                afterCommit.get(i).run();
            } catch (RuntimeException e) {
                LOG.error("A listener failed after the commit", e);
            }
        }
    }

    void onFailedCommit(Consumer<Throwable> step) {
        failedCommit = step;
    }

    public void reportFailedCommit(Throwable failure) {
        if (failedCommit != null) {
            failedCommit.accept(failure);
        }
    }

    /** Registers a step that lets go of the connection before another thread can get it. */
    public void beforeEnd(Runnable step) {
        beforeEnd.add(step);
    }

    public void cancelBeforeEnd(Runnable step) {
        beforeEnd.remove(step);
    }

    void runBeforeEnd() {
        while (!beforeEnd.isEmpty()) {
            beforeEnd.remove(beforeEnd.size() - 1).run();
        }
    }
}
