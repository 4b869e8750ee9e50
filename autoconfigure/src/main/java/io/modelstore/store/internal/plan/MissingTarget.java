package io.modelstore.store.internal.plan;

import io.modelstore.Ref;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.TableSql;
import java.util.List;
import org.springframework.dao.DataIntegrityViolationException;

/**
 * A row that a {@link Ref} or a {@code @Reference} names, and that the save has until its end to bring.
 *
 * @param place the model and property that name it
 * @param table its table
 * @param key its key
 */
public record MissingTarget(String place, TableSql table, Object key) {

    /** The database checks some of these keys only at the commit, and may not say which one failed. */
    public void requireStored(Session session) {
        EntityType entity = table.entity;
        if (table.keys
                .presentIn(session, List.of(key), entity.table(), entity.id().columnNames())
                .isEmpty()) {
            throw failure(place, entity, key);
        }
    }

    public static DataIntegrityViolationException failure(String place, EntityType entity, Object key) {
        return new DataIntegrityViolationException("Cannot save " + place + ": it refers to " + entity + " " + key
                + ", which does not exist. Save that first.");
    }
}
