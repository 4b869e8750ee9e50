package io.modelstore;

import io.modelstore.internal.Arguments;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/**
 * Keeps plain Java objects and gives equal ones back. Safe for use by many threads.
 *
 * <p>Every failure is a Spring {@link DataAccessException}, and a failed call changes nothing.
 */
public interface ModelStore {

    /**
     * Inserts or updates a model, the children it owns, and the shared models in it that are new or edited; returns it with
     * ids and versions filled in.
     */
    <T> T save(T model);

    /** Saves the models in order and in one transaction, each to the table of its class. */
    <T> List<T> saveAll(Iterable<T> models);

    /** Loads the model with this id. */
    default <T> Optional<T> findById(Class<T> type, Object id) {
        return table(type).findById(id);
    }

    /** Loads every model of this type. */
    default <T> List<T> findAll(Class<T> type) {
        return table(type).findAll();
    }

    /** Loads the model that a reference points to. */
    <T> Optional<T> resolve(Ref<T> ref);

    /** The table of this type, as its annotations describe it. */
    <T> ModelTable<T> table(Class<T> type);

    /** A table of this type under another name. One class can live in several tables. */
    default <T> ModelTable<T> table(String name, Class<T> type) {
        return table(TableMapping.of(type).table(name));
    }

    /** The table that a mapping describes. */
    <T> ModelTable<T> table(TableMapping<T> mapping);

    /**
     * Runs work in one write transaction, which rolls back if it throws. Inside another transaction, only this
     * work's own changes roll back.
     */
    <R extends @Nullable Object> R inTransaction(Supplier<R> work);

    /** Like {@link #inTransaction(Supplier)}, for work with no result. */
    default void inTransaction(Runnable work) {
        Arguments.required(work, "work", "the code to run in the transaction");
        inTransaction(() -> {
            work.run();
            return true;
        });
    }

    /** Copies the whole store, as the calling thread sees it, to a file. An existing file is replaced atomically. */
    void saveTo(Path file);

    /** Replaces the whole store with the content of a file, or changes nothing. The file is only read. */
    void loadFrom(Path file);
}
