package io.modelstore.store.internal.query;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.sql.SqlDialect;
import java.util.List;

/**
 * Finds the SQL for dotted paths through models.
 *
 * @param models the types of a store
 * @param dialect its engine's SQL
 */
public record SqlPaths(Models models, SqlDialect dialect) {

    public SqlPath resolve(EntityType entity, String path) {
        return new SqlPathResolver(models, dialect, entity, path).find();
    }

    /** Like {@link #resolve}, but a path to a collection goes on to its elements. */
    public SqlPath resolveToElements(EntityType entity, String path) {
        return new SqlPathResolver(models, dialect, entity, path).findElements();
    }

    /** The values at the end of a path that crosses no collection, as expressions on the model's row. */
    public List<SqlPath.Value> scalars(EntityType entity, String path) {
        return resolve(entity, path).scalars(entity, path);
    }
}
