package io.modelstore.mapping.internal.json;

import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;

/** Builds a Kotlin class inside JSON through its {@link PrimaryConstructor}, so that a missing member gets its default. */
final class KotlinInstantiator extends ValueInstantiator.Delegating {

    private static final long serialVersionUID = 1L;

    private final transient Function<@Nullable Object[], Object> caller;

    KotlinInstantiator(ValueInstantiator chosen, PrimaryConstructor primary) {
        super(chosen);
        this.caller = primary.caller();
    }

    @Override
    public Object createFromObjectWith(
            DeserializationContext context, SettableBeanProperty[] parameters, PropertyValueBuffer values) {
        @Nullable Object[] arguments = values.getParameters(context, parameters);
        for (int i = 0; i < arguments.length; i++) {
            if (!values.hasParameter(parameters[i]) && parameters[i].getInjectableValueId() == null) {
                arguments[i] = PrimaryConstructor.OMITTED;
            }
        }
        return caller.apply(arguments);
    }
}
