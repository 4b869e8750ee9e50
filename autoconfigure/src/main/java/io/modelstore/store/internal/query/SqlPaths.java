package io.modelstore.store.internal.query;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.sql.SqlDialect;
import java.util.List;
import org.springframework.util.ConcurrentLruCache;

/** Finds the SQL for dotted paths through a store's models. */
public final class SqlPaths {

    /** Paths from web requests may come in endless variety. */
    private static final int MOST_REMEMBERED = 256;

    private record Request(EntityType entity, String path) {}

    private final Models models;
    private final SqlDialect dialect;
    private final ConcurrentLruCache<Request, SqlPath> resolved = new ConcurrentLruCache<>(MOST_REMEMBERED, this::find);

    public SqlPaths(Models models, SqlDialect dialect) {
        this.models = models;
        this.dialect = dialect;
    }

    public Models models() {
        return models;
    }

    public SqlDialect dialect() {
        return dialect;
    }

    public SqlPath resolve(EntityType entity, String path) {
        return resolved.get(new Request(entity, path));
    }

    private SqlPath find(Request request) {
        return new SqlPathResolver(models, dialect, request.entity(), request.path()).find();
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
