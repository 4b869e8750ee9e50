package io.modelstore.store.internal.write;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.lifecycle.Lifecycle;
import io.modelstore.store.internal.lifecycle.Phase;
import io.modelstore.store.internal.plan.StoredRows;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the callbacks of a save. Earlier models may still wait in a batch, so the moment that a callback turns to the
 * database, they are written, and what was read ahead is dropped.
 */
final class SaveCallbacks {
    private final Session session;
    private final StoredRows stored;
    private final Runnable flush;
    private @Nullable RuntimeException failedWrite;

    SaveCallbacks(Session session, StoredRows stored, Runnable flush) {
        this.session = session;
        this.stored = stored;
        this.flush = flush;
    }

    Object call(Lifecycle lifecycle, Phase phase, Object model) {
        if (!stored.looksAhead() || !lifecycle.has(phase)) {
            return lifecycle.call(phase, model);
        }
        return watching(() -> lifecycle.call(phase, model));
    }

    /** A validator may ask the store too. */
    void validate(Consumer<Object> validator, Object model) {
        watching(() -> {
            validator.accept(model);
            return model;
        });
    }

    private Object watching(Supplier<Object> code) {
        session.beforeNextUse(this::catchUp);
        Object result;
        try {
            result = code.get();
        } catch (RuntimeException e) {
            throw failedWrite == null ? e : failedWrite;
        } finally {
            session.beforeNextUse(null);
        }
        // The callback may have caught it, but it is the save's failure.
        if (failedWrite != null) {
            throw failedWrite;
        }
        return result;
    }

    private void catchUp() {
        try {
            flush.run();
        } catch (RuntimeException e) {
            failedWrite = e;
            throw e;
        } finally {
            stored.forgetAll();
        }
    }
}
