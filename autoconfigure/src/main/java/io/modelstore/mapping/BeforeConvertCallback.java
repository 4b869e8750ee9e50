package io.modelstore.mapping;

import org.springframework.data.mapping.callback.EntityCallback;

/**
 * A bean that sees each model that a save is about to write, before ids and audit properties are filled in. In a new
 * model, and in the one passed to the save, it may change anything. In others it may not change the id or a collection
 * of models.
 *
 * @param <T> the models that it is called for
 */
@FunctionalInterface
public interface BeforeConvertCallback<T> extends EntityCallback<T> {

    /** Returns the model to save: this one, or a copy. */
    T onBeforeConvert(T model);
}
