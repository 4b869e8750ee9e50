package io.modelstore.mapping;

import org.springframework.data.mapping.callback.EntityCallback;

/**
 * A bean that sees each model that is loaded, nested ones too.
 *
 * @param <T> the models that it is called for
 */
@FunctionalInterface
public interface AfterConvertCallback<T> extends EntityCallback<T> {

    /** Returns the model to hand out: this one or, unless it is part of a cycle, a copy. */
    T onAfterConvert(T model);
}
