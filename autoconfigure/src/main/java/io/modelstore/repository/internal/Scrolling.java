package io.modelstore.repository.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.DefaultModelQuery;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.query.Ordering;
import io.modelstore.store.internal.query.RowOrder;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
        DefaultModelQuery<T> rest = query.orderByAfter(Sort.by(orders), position.getKeys());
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
            DefaultModelQuery<T> rest = position.isInitial() ? ordered : afterRank(ordered, Sort.by(orders), position);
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
            DefaultModelQuery<T> query, Sort byId, KeysetScrollPosition position) {
        List<Double> present = query.wherePosition(byId, position.getKeys(), RowOrder::isAtPosition)
                .ranks();
        Object rank = present.isEmpty() ? position.getKeys().get(RANK_KEY) : present.get(0);
        if (!(rank instanceof Number number)) {
            throw new InvalidDataAccessApiUsageException(
                    "The scroll position has no rank. Take it from a Window of the same search.");
        }
        BoundSql beyond =
                BoundSql.of(SelectSpec.RANK + (position.scrollsForward() ? " > ?" : " < ?"), number.doubleValue());
        BoundSql tied = BoundSql.of(SelectSpec.RANK + " = ?", number.doubleValue());
        return query.wherePosition(
                byId,
                position.getKeys(),
                ties -> BoundSql.join(
                        "OR", List.of(beyond, BoundSql.join("AND", List.of(tied, ties.isAfterPosition())))));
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
}
