package io.modelstore;

import org.springframework.core.ResolvableType;
import org.springframework.core.ResolvableTypeProvider;

/**
 * Published after the commit for each model that was passed to a save, except to {@code saveEach}.
 *
 * @param <T> the model's type, by which a listener can choose
 * @param model the model, with its ids and versions filled in
 * @param table the table it was saved to
 */
public record ModelSavedEvent<T>(T model, String table) implements ResolvableTypeProvider {

    @Override
    public ResolvableType getResolvableType() {
        return ResolvableType.forClassWithGenerics(ModelSavedEvent.class, model.getClass());
    }
}
