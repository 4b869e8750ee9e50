package io.modelstore;

import org.springframework.core.ResolvableType;
import org.springframework.core.ResolvableTypeProvider;

/**
 * Published after the commit for each model that a delete selected. Its owned children get no events of their own.
 *
 * @param <T> the table's type, by which a listener can choose
 * @param type the table's type; in a hierarchy, its root
 * @param id the model's id
 * @param table the table it was deleted from
 */
public record ModelDeletedEvent<T>(Class<T> type, Object id, String table) implements ResolvableTypeProvider {

    @Override
    public ResolvableType getResolvableType() {
        return ResolvableType.forClassWithGenerics(ModelDeletedEvent.class, type);
    }
}
