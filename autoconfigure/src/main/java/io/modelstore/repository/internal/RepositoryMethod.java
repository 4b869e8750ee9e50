package io.modelstore.repository.internal;

import java.lang.reflect.Method;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.DefaultParameters;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.util.Lazy;

/** A query method that works its result type out once. Spring Data would resolve the generics again for each call. */
public final class RepositoryMethod extends QueryMethod {

    private final Lazy<Class<?>> returnedObjectType = Lazy.of(super::getReturnedObjectType);

    public RepositoryMethod(Method method, RepositoryMetadata metadata, ProjectionFactory projections) {
        super(method, metadata, projections, DefaultParameters::new);
    }

    @Override
    public Class<?> getReturnedObjectType() {
        // It is null while the constructor of the superclass runs.
        return returnedObjectType == null ? super.getReturnedObjectType() : returnedObjectType.get();
    }
}
