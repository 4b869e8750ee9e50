package io.modelstore.repository.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.DefaultModelQuery;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.query.Ordering;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.query.SqlPath;
import io.modelstore.store.internal.query.SqlPaths;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.SqlDialect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Windows of a query's results, by offset or by the keys of the last model seen. */
final class Scrolling {

    /** The size of a window that has no limit. */
    static final long ALL = Integer.MAX_VALUE - 1;

    /** The key under which a position in a search holds its rank. */
    private static final String RANK_KEY = "_rank";

    private Scrolling() {}

    /** Without a position, the first window. */
    static <T> Window<T> from(
            @Nullable ScrollPosition position,
            DefaultModelTable<?> table,
            DefaultModelQuery<T> query,
            Sort sort,
            long size) {
        if (position instanceof KeysetScrollPosition keyset) {
            return byKeys(table, query, sort, size, keyset);
        }
        if (position instanceof OffsetScrollPosition offset && !offset.isInitial()) {
            return byOffset(query, size, offset.getOffset() + 1);
        }
        return byOffset(query, size, 0);
    }

    static <T> Window<T> byOffset(DefaultModelQuery<T> query, long size, long start) {
        List<T> found = query.within(size + 1, start).list();
        return Window.from(first(found, size), OffsetScrollPosition.positionFunction(start), found.size() > size);
    }

    private static <T> Window<T> byKeys(
            DefaultModelTable<?> table,
            DefaultModelQuery<T> query,
            Sort sort,
            long size,
            KeysetScrollPosition position) {
        List<Sort.Order> orders = orders(table, sort, position);
        DefaultModelQuery<T> rest = query.orderBy(Sort.by(orders));
        if (!position.isInitial()) {
            rest = rest.where(entity ->
                    compare(table.paths(), entity, orders, position.getKeys()).after());
        }
        List<T> found = rest.within(size + 1, 0).list();
        return window(found, size, position, index -> keysOf(table, orders, found.get(index)));
    }

    /** Scrolls through a search, best first. The id orders models of equal rank. */
    static <T> Window<T> byRank(
            DefaultModelTable<?> table, DefaultModelQuery<T> query, long size, KeysetScrollPosition position) {
        List<Sort.Order> orders = orders(table, Sort.unsorted(), position);
        Sort.Direction direction = position.scrollsForward() ? Sort.Direction.ASC : Sort.Direction.DESC;
        DefaultModelQuery<T> ordered = query.orderByRank(direction, Sort.by(orders));
        return query.inOneState(() -> {
            DefaultModelQuery<T> rest = position.isInitial() ? ordered : afterRank(table, ordered, orders, position);
            DefaultModelQuery<T> next = rest.within(size + 1, 0);
            List<T> found = next.list();
            List<Double> ranks = next.ranks();
            return window(found, size, position, index -> {
                Map<String, @Nullable Object> keys = keysOf(table, orders, found.get(index));
                keys.put(RANK_KEY, ranks.get(index));
                return keys;
            });
        });
    }

    /** Any write shifts all ranks, so the rank in the position serves only if its model is no longer found. */
    private static <T> DefaultModelQuery<T> afterRank(
            DefaultModelTable<?> table,
            DefaultModelQuery<T> query,
            List<Sort.Order> orders,
            KeysetScrollPosition position) {
        Function<EntityType, Comparison> id = entity -> compare(table.paths(), entity, orders, position.getKeys());
        List<Double> present = query.where(entity -> id.apply(entity).same()).ranks();
        Object rank = present.isEmpty() ? position.getKeys().get(RANK_KEY) : present.get(0);
        if (!(rank instanceof Number number)) {
            throw new InvalidDataAccessApiUsageException(
                    "The scroll position has no rank. Take it from a Window of the same search.");
        }
        BoundSql beyond =
                BoundSql.of(SelectSpec.RANK + (position.scrollsForward() ? " > ?" : " < ?"), number.doubleValue());
        BoundSql tied = BoundSql.of(SelectSpec.RANK + " = ?", number.doubleValue());
        return query.where(entity -> BoundSql.join(
                "OR",
                List.of(
                        beyond,
                        BoundSql.join("AND", List.of(tied, id.apply(entity).after())))));
    }

    /** The models were found in the direction of the scroll, and the keys are asked for by their index there. */
    private static <T> Window<T> window(
            List<T> found, long size, KeysetScrollPosition from, IntFunction<Map<String, @Nullable Object>> keys) {
        List<T> content = first(found, size);
        if (from.scrollsBackward()) {
            Collections.reverse(content);
        }
        return Window.from(
                content,
                index -> ScrollPosition.of(
                        keys.apply(from.scrollsForward() ? index : content.size() - 1 - index), from.getDirection()),
                found.size() > size);
    }

    private static List<Sort.Order> orders(DefaultModelTable<?> table, Sort sort, KeysetScrollPosition position) {
        List<Sort.Order> orders = withId(table.entity(), sort);
        if (position.scrollsForward()) {
            return orders;
        }
        return orders.stream().map(Scrolling::reversed).toList();
    }

    private static <T> List<T> first(List<T> found, long size) {
        return new ArrayList<>(found.subList(0, (int) Math.min(size, found.size())));
    }

    /** The id makes each position unique. */
    private static List<Sort.Order> withId(EntityType entity, Sort sort) {
        Stream<String> parts = entity.id().paths().stream()
                .map(path -> path.stream().map(Property::javaName).collect(joining(".")));
        return Stream.concat(
                        sort.stream(),
                        parts.filter(part -> sort.getOrderFor(part) == null).map(Sort.Order::asc))
                .toList();
    }

    private static Sort.Order reversed(Sort.Order order) {
        return order.reverse()
                .with(Ordering.nullsFirst(order) ? Sort.NullHandling.NULLS_LAST : Sort.NullHandling.NULLS_FIRST);
    }

    private static Map<String, @Nullable Object> keysOf(
            DefaultModelTable<?> table, List<Sort.Order> orders, Object model) {
        Map<String, @Nullable Object> keys = new LinkedHashMap<>();
        orders.forEach(order -> keys.put(
                order.getProperty(),
                table.paths().resolve(table.entity(), order.getProperty()).valueIn(model)));
        return keys;
    }

    /**
     * How a row compares with a position's keys.
     *
     * @param same true for the row that has them
     * @param after true for the rows that follow it
     */
    private record Comparison(BoundSql same, BoundSql after) {}

    private static Comparison compare(
            SqlPaths paths, EntityType entity, List<Sort.Order> orders, Map<String, Object> keys) {
        List<BoundSql> either = new ArrayList<>();
        List<BoundSql> tied = new ArrayList<>();
        for (Sort.Order order : orders) {
            String path = order.getProperty();
            List<SqlPath.Value> values = paths.scalars(entity, path);
            if (!keys.containsKey(path) || values.size() > 1) {
                throw new InvalidDataAccessApiUsageException("The scroll position has no single value for '" + path
                        + "'. Take it from a Window of the same query, and sort a compound key by its parts.");
            }
            SqlPath.Value value = values.get(0);
            Object key = Comparisons.encode(paths.models(), value.codec(), keys.get(path));
            BoundSql beyond = beyond(paths.dialect(), value, order, key);
            either.add(BoundSql.join(
                    "AND", Stream.concat(tied.stream(), Stream.of(beyond)).toList()));
            tied.add(tied(paths.dialect(), value, order, key));
        }
        return new Comparison(BoundSql.join("AND", tied), BoundSql.join("OR", either));
    }

    private static BoundSql tied(SqlDialect dialect, SqlPath.Value value, Sort.Order order, @Nullable Object key) {
        String own = Ordering.key(dialect, value.sql(), value.codec(), order);
        if (key == null) {
            return BoundSql.of(own + " IS NULL");
        }
        return BoundSql.of(own + " = " + Ordering.key(dialect, "?", value.codec(), order), key);
    }

    /** True for the rows whose value sorts after this key. */
    private static BoundSql beyond(SqlDialect dialect, SqlPath.Value value, Sort.Order order, @Nullable Object key) {
        boolean nullsFirst = Ordering.nullsFirst(order);
        if (key == null) {
            return BoundSql.of(nullsFirst ? value.sql() + " IS NOT NULL" : BoundSql.NEVER);
        }
        String own = Ordering.key(dialect, value.sql(), value.codec(), order);
        String given = Ordering.key(dialect, "?", value.codec(), order);
        String operator = order.isAscending() ? " > " : " < ";
        if (nullsFirst) {
            return BoundSql.of(own + operator + given, key);
        }
        return BoundSql.of(own + operator + given + " OR " + value.sql() + " IS NULL", key);
    }
}
