package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;

/** Keeps a running store from misreading, or changing back, a table that another instance has since changed. */
public interface OtherInstances {

    /** For an engine on which a process checks each table once. */
    OtherInstances NONE = new OtherInstances() {};

    /** Whether another has changed the table for a later version of the class. Throws if the class no longer fits it. */
    default boolean haveChanged(Session session, Models models, EntityType entity) {
        return false;
    }

    /** Notes that the table has just been made to fit this class, under the schema's lock. */
    default void follows(Session session, Models models, EntityType entity) {}

    /** Notes that a model's tables fit it; or gives false, if they have changed since {@link #haveChanged} looked. */
    default boolean settle(Session session, EntityType root) {
        return true;
    }

    /** Makes the call's next statement fail if the settled tables have changed. */
    default void watch(Session session, EntityType root) {}
}
