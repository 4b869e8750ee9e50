package io.modelstore.mapping.internal.json;

import java.util.function.Supplier;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.deser.ValueInstantiator;

/** Stands in for a constructor without arguments. */
public final class SuppliedInstantiator extends ValueInstantiator.Base {

    private final Supplier<Object> empty;

    SuppliedInstantiator(Class<?> type, Supplier<Object> empty) {
        super(type);
        this.empty = empty;
    }

    public Object create() {
        return empty.get();
    }

    @Override
    public boolean canCreateUsingDefault() {
        return true;
    }

    @Override
    public Object createUsingDefault(DeserializationContext context) {
        return create();
    }
}
