package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.Comparisons;
import io.modelstore.store.internal.Condition;
import io.modelstore.store.internal.Ordering;
import io.modelstore.store.internal.Route;
import io.modelstore.store.internal.SqliteQuery;
import io.modelstore.store.internal.SqliteTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Windows of a query's results, by offset or by the keys of the last model seen. */
final class Scrolling {

    private Scrolling() {}

    static <T> Window<T> window(
            SqliteTable<?> table, SqliteQuery<T> query, Sort sort, Limit limit, ScrollPosition position) {
        long size = limit.isLimited() ? limit.max() : Integer.MAX_VALUE - 1;
        if (position instanceof OffsetScrollPosition offset) {
            long start = offset.isInitial() ? 0 : offset.getOffset() + 1;
            List<T> found = query.within(size + 1, start).list();
            return Window.from(first(found, size), OffsetScrollPosition.positionFunction(start), found.size() > size);
        }
        KeysetScrollPosition keyset = (KeysetScrollPosition) position;
        List<Sort.Order> orders = withId(table.entity(), sort).stream()
                .map(order -> keyset.scrollsForward() ? order : reversed(order))
                .toList();
        SqliteQuery<T> ordered = query.orderBy(Sort.by(orders));
        List<T> found = (keyset.isInitial()
                        ? ordered
                        : ordered.where(entity -> after(table.models(), entity, orders, keyset.getKeys())))
                .within(size + 1, 0)
                .list();
        List<T> content = first(found, size);
        if (keyset.scrollsBackward()) {
            Collections.reverse(content);
        }
        return Window.from(
                content,
                index -> ScrollPosition.of(keysOf(table, orders, content.get(index)), keyset.getDirection()),
                found.size() > size);
    }

    private static <T> List<T> first(List<T> found, long size) {
        return new ArrayList<>(found.subList(0, (int) Math.min(size, found.size())));
    }

    /** The id makes each position unique. */
    private static List<Sort.Order> withId(EntityType entity, Sort sort) {
        IdType id = entity.id();
        String name = id.property().javaName();
        Stream<String> parts = id.isRecord()
                ? id.columns().stream()
                        .map(part ->
                                name + "." + requireNonNull(part.property()).javaName())
                : Stream.of(name);
        return Stream.concat(
                        sort.stream(),
                        parts.filter(part -> sort.getOrderFor(part) == null).map(Sort.Order::asc))
                .toList();
    }

    private static Sort.Order reversed(Sort.Order order) {
        return order.reverse().with(nullsFirst(order) ? Sort.NullHandling.NULLS_LAST : Sort.NullHandling.NULLS_FIRST);
    }

    private static boolean nullsFirst(Sort.Order order) {
        return order.getNullHandling() == Sort.NullHandling.NATIVE
                ? order.isAscending()
                : order.getNullHandling() == Sort.NullHandling.NULLS_FIRST;
    }

    private static Map<String, @Nullable Object> keysOf(SqliteTable<?> table, List<Sort.Order> orders, Object model) {
        Map<String, @Nullable Object> keys = new LinkedHashMap<>();
        orders.forEach(order -> keys.put(
                order.getProperty(),
                Route.to(table.models(), table.entity(), order.getProperty()).valueIn(model)));
        return keys;
    }

    private static Condition after(
            Models models, EntityType entity, List<Sort.Order> orders, Map<String, Object> keys) {
        List<Condition> either = new ArrayList<>();
        List<Condition> tied = new ArrayList<>();
        for (Sort.Order order : orders) {
            String path = order.getProperty();
            List<Route.Value> values = Route.to(models, entity, path).scalars(entity, path);
            if (!keys.containsKey(path) || values.size() > 1) {
                throw new InvalidDataAccessApiUsageException("The scroll position has no single value for '" + path
                        + "'. Take it from a Window of the same query, and sort a compound key by its parts.");
            }
            Route.Value value = values.get(0);
            Object key = Comparisons.encode(models, value.codec(), keys.get(path));
            String own = Ordering.key(value.sql(), value.codec(), order);
            String given = Ordering.key("?", value.codec(), order);
            Condition beyond = key == null
                    ? Condition.of(nullsFirst(order) ? value.sql() + " NOT NULL" : "0")
                    : Condition.of(
                            own
                                    + (order.isAscending() ? " > " : " < ")
                                    + given
                                    + (nullsFirst(order) ? "" : " OR " + value.sql() + " IS NULL"),
                            key);
            either.add(Condition.join(
                    "AND", Stream.concat(tied.stream(), Stream.of(beyond)).toList()));
            tied.add(Condition.of(own + " IS " + given, key));
        }
        return Condition.join("OR", either);
    }
}
