package io.modelstore.repository;

import io.modelstore.ModelStore;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import io.modelstore.repository.internal.DeclaredQuery;
import io.modelstore.repository.internal.DeclaredQuery.Declaration;
import io.modelstore.repository.internal.DerivedQuery;
import io.modelstore.repository.internal.DerivedQuery.SearchSyntax;
import io.modelstore.repository.internal.ExampleExecutor;
import io.modelstore.repository.internal.ModelInformation;
import io.modelstore.repository.internal.RepositoryMethod;
import io.modelstore.repository.internal.RepositoryTransactions;
import io.modelstore.store.internal.DefaultModelTable;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.EntityInformation;
import org.springframework.data.repository.core.NamedQueries;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.core.support.RepositoryComposition.RepositoryFragments;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.data.repository.query.QueryByExampleExecutor;
import org.springframework.data.repository.query.QueryLookupStrategy;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.util.ClassUtils;

/** Makes repositories without a Spring context: {@code new ModelRepositoryFactory(store).getRepository(People.class)}. */
public final class ModelRepositoryFactory extends RepositoryFactorySupport {

    private final ModelStore store;
    private @Nullable BeanFactory beans;

    /** A factory for repositories on this store. */
    public ModelRepositoryFactory(ModelStore store) {
        this.store = store;
        // The first to be added is the outermost, so that Spring Data publishes domain events inside the transaction.
        addRepositoryProxyPostProcessor((proxy, repository) -> RepositoryTransactions.addTo(
                proxy, repository, table(repository).transactionManager(), beans));
    }

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        super.setBeanFactory(beanFactory);
        this.beans = beanFactory;
    }

    @Override
    public EntityInformation<?, ?> getEntityInformation(RepositoryMetadata metadata) {
        return new ModelInformation<>(table(metadata), metadata.getIdType());
    }

    @Override
    protected Object getTargetRepository(RepositoryInformation information) {
        DefaultModelTable<?> table = table(information);
        Class<?> idType = ClassUtils.resolvePrimitiveIfNecessary(
                table.entity().id().property().type().getRawClass());
        // Kotlin holds an id of a value class as the bare value where it can.
        Class<?> bare = ClassUtils.resolvePrimitiveIfNecessary(ValueClass.bareType(information.getIdType()));
        if (!information.getIdType().isAssignableFrom(idType) && bare != idType) {
            throw new InvalidDataAccessApiUsageException(
                    information.getRepositoryInterface().getSimpleName()
                            + " declares the id type " + information.getIdType().getSimpleName() + ", but the id of "
                            + table.entity().name() + " is a " + idType.getSimpleName() + ". Declare that type.");
        }
        table.ensureSchema();
        return getTargetRepositoryViaReflection(information, table);
    }

    @Override
    protected Class<?> getRepositoryBaseClass(RepositoryMetadata metadata) {
        return SimpleModelRepository.class;
    }

    @Override
    protected RepositoryFragments getRepositoryFragments(RepositoryMetadata metadata) {
        if (!QueryByExampleExecutor.class.isAssignableFrom(metadata.getRepositoryInterface())) {
            return RepositoryFragments.empty();
        }
        return RepositoryFragments.just(new ExampleExecutor<>(store, getProjectionFactory()));
    }

    @Override
    protected Optional<QueryLookupStrategy> getQueryLookupStrategy(
            QueryLookupStrategy.@Nullable Key key, ValueExpressionDelegate expressions) {
        return Optional.of((method, metadata, projections, named) ->
                resolveQuery(method, metadata, projections, named, expressions));
    }

    private RepositoryQuery resolveQuery(
            Method method,
            RepositoryMetadata metadata,
            ProjectionFactory projections,
            NamedQueries named,
            ValueExpressionDelegate expressions) {
        QueryMethod queryMethod = new RepositoryMethod(method, metadata, projections);
        String sql = declaredSql(method, queryMethod.getNamedQueryName(), named);
        if (sql == null) {
            return new DerivedQuery(store, table(metadata), method, queryMethod, searchParameters(method));
        }
        boolean modifying = AnnotatedElementUtils.hasAnnotation(method, Modifying.class);
        return new DeclaredQuery(
                table(metadata), queryMethod, new Declaration(sql, modifying), projections, expressions);
    }

    private static @Nullable String declaredSql(Method method, String queryName, NamedQueries named) {
        Query query = AnnotatedElementUtils.findMergedAnnotation(method, Query.class);
        if (query != null) {
            return query.value();
        }
        if (named.hasQuery(queryName)) {
            return named.getQuery(queryName);
        }
        return null;
    }

    private static Map<Integer, SearchSyntax> searchParameters(Method method) {
        Map<Integer, SearchSyntax> found = new HashMap<>();
        Parameter[] parameters = method.getParameters();
        for (int i = 0; i < parameters.length; i++) {
            Search search = parameters[i].getAnnotation(Search.class);
            if (search != null) {
                SearchSyntax syntax = search.raw() ? SearchSyntax.RAW : SearchSyntax.PLAIN;
                found.put(i, syntax);
            }
        }
        return found;
    }

    private DefaultModelTable<?> table(RepositoryMetadata metadata) {
        if (store.table(metadata.getDomainType()) instanceof DefaultModelTable<?> table) {
            return table;
        }
        throw new InvalidDataAccessApiUsageException(
                "Repositories need the tables of a SqliteModelStore or PostgresModelStore. Let "
                        + store.getClass().getName() + " hand those on, or set modelstore.repositories.enabled=false.");
    }
}
