package io.modelstore.repository.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.DefaultModelQuery;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.ResultReader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;
import org.springframework.util.ConcurrentLruCache;

/** A record, class or interface in which a finder gives its models, and the properties that have to be read for it. */
final class Projection implements UnaryOperator<Object> {

    /** A sort may come from a web request, so there is no end to them. */
    private static final int MOST_SORTS = 32;

    private final DefaultModelTable<?> table;
    private final UnaryOperator<Object> conversion;
    /** Null if it may use any property. */
    private final @Nullable List<String> paths;

    private final ResultReader reader;
    private final ConcurrentLruCache<Sort, ResultReader> readersWithKeys =
            new ConcurrentLruCache<>(MOST_SORTS, this::readerWithKeys);

    Projection(DefaultModelTable<?> table, Class<?> type) {
        this.table = table;
        if (type.isAssignableFrom(table.type())) {
            this.conversion = UnaryOperator.identity();
            this.paths = null;
        } else if (type.isInterface()) {
            this.conversion = UnaryOperator.identity();
            this.paths = InterfacePaths.of(table.entity(), table.type(), type);
        } else {
            RecordProjection record = new RecordProjection(table.type(), type);
            this.conversion = record;
            this.paths = record.paths();
        }
        this.reader = paths == null ? ResultReader.ofModels(table) : ResultReader.ofProperties(table, paths);
    }

    /** The query, reading no more than is needed. Its results are of use only to {@link #apply}. */
    <M> DefaultModelQuery<M> narrow(DefaultModelQuery<M> query) {
        return query.readBy(reader);
    }

    /** The same, with the values that a position in this order is made of. */
    <M> DefaultModelQuery<M> narrowWithKeys(DefaultModelQuery<M> query, Sort sort) {
        return query.readBy(readersWithKeys.get(sort));
    }

    private ResultReader readerWithKeys(Sort sort) {
        if (paths == null) {
            return reader;
        }
        List<String> all = new ArrayList<>(paths);
        all.add(table.entity().id().property().javaName());
        for (Sort.Order order : sort) {
            List<Property> way =
                    table.paths().resolve(table.entity(), order.getProperty()).properties();
            all.add(way.stream().map(Property::javaName).collect(joining(".")));
        }
        return ResultReader.ofProperties(table, all);
    }

    /** Builds a record or class. For an interface it gives what Spring Data then puts its proxy around. */
    @Override
    public Object apply(Object found) {
        return conversion.apply(found);
    }
}
