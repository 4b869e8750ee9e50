package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;

/** Keeps what a write has read true until it commits. An engine with one writer has nothing to do for that. */
public interface WriteLocks {

    /** The highest integer id that a table has or, as far as the engine remembers, ever had. */
    long highestId(Session session, EntityType entity);
}
