package io.modelstore.mapping;

import org.springframework.data.mapping.callback.EntityCallback;

/**
 * A bean that sees each model that a save has written. It runs inside the transaction, so an exception undoes the save.
 *
 * @param <T> the models that it is called for
 */
@FunctionalInterface
public interface AfterSaveCallback<T> extends EntityCallback<T> {

    /** Returns the model or a copy, which the save gives back if it was passed this model. */
    T onAfterSave(T model);
}
