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

    /** Working the type out for each model would slow a bulk save. */
    private static final ClassValue<ResolvableType> TYPES = new ClassValue<>() {
        @Override
        protected ResolvableType computeValue(Class<?> modelType) {
            return ResolvableType.forClassWithGenerics(ModelSavedEvent.class, modelType);
        }
    };

    @Override
    public ResolvableType getResolvableType() {
        return TYPES.get(model.getClass());
    }
}
