package io.modelstore.mapping;

import org.springframework.data.mapping.callback.EntityCallback;

/**
 * A bean that sees each model that a save is about to write, with its id and audit properties, before it is validated.
 * It may not change the id or a collection of models.
 *
 * @param <T> the models that it is called for
 */
@FunctionalInterface
public interface BeforeSaveCallback<T> extends EntityCallback<T> {

    /** Returns the model to save: this one, or a copy. */
    T onBeforeSave(T model);
}
