package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.function.UnaryOperator;

/** Saves models that move out of JSON into their tables. The store provides it, since it lies above this package. */
@FunctionalInterface
public interface ModelMover {

    /** Gives a function that saves a model and returns its key. It never changes a row that is already there. */
    UnaryOperator<Object> into(Session session, EntityType table);
}
