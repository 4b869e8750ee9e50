package io.modelstore.repository.internal;

import io.modelstore.store.internal.DefaultModelTable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.data.projection.ProjectionFactory;

/** The projections of a repository's queries by example, each worked out once. */
final class Projections {

    private record Key(Class<?> model, Class<?> projection) {}

    private final ProjectionFactory proxies;
    private final Map<Key, Projection> known = new ConcurrentHashMap<>();

    Projections(ProjectionFactory proxies) {
        this.proxies = proxies;
    }

    Projection of(DefaultModelTable<?> table, Class<?> type) {
        return known.computeIfAbsent(new Key(table.type(), type), key -> new Projection(table, type));
    }

    /** Gives the result of a {@link Projection} its type, by a proxy if that is an interface. */
    <P> P as(Class<P> type, Object projected) {
        return type.isInterface() ? proxies.createProjection(type, projected) : type.cast(projected);
    }
}
