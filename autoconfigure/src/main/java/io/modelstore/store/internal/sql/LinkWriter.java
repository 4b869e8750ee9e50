package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes one link table. A link's place is its holder's key and its position; its content the map key and the target. */
public interface LinkWriter {

    /** Each row is a place and then its content. */
    void insert(Session session, List<@Nullable Object[]> rows);

    /** Each row is the new content and then its place. */
    void update(Session session, List<@Nullable Object[]> rows);

    /** Each row is a place. */
    void delete(Session session, List<@Nullable Object[]> rows);
}
