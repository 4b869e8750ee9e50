package io.modelstore.mapping.internal.json;

import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;

/** One of our own deserializers around Jackson's, which still tells how the class is built. */
public abstract class TransparentDeserializer extends DelegatingDeserializer {

    protected TransparentDeserializer(ValueDeserializer<?> delegate) {
        super(delegate);
    }

    /** Jackson's own deserializer. */
    public static ValueDeserializer<?> unwrap(ValueDeserializer<?> deserializer) {
        return deserializer instanceof TransparentDeserializer ours ? ours.getDelegatee() : deserializer;
    }
}
