package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.Condition;
import io.modelstore.store.internal.query.Ordering;
import io.modelstore.store.internal.query.Route;
import io.modelstore.store.internal.query.RouteFinder;
import io.modelstore.store.internal.SqliteQuery;
import io.modelstore.store.internal.SqliteTable;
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

    /** The key under which a position in a search holds its rank. */
    private static final String RANK_KEY = "_rank";

    private Scrolling() {}

    static <T> Window<T> byOffset(SqliteQuery<T> query, long size, long start) {
        List<T> found = query.within(size + 1, start).list();
        return Window.from(first(found, size), OffsetScrollPosition.positionFunction(start), found.size() > size);
    }

    static <T> Window<T> byKeys(
            SqliteTable<?> table, SqliteQuery<T> query, Sort sort, long size, KeysetScrollPosition position) {
        List<Sort.Order> orders = orders(table, sort, position);
        SqliteQuery<T> rest = query.orderBy(Sort.by(orders));
        if (!position.isInitial()) {
            rest = rest.where(entity ->
                    compare(table.models(), entity, orders, position.getKeys()).after());
        }
        List<T> found = rest.within(size + 1, 0).list();
        return window(found, size, position, index -> keysOf(table, orders, found.get(index)));
    }

    /** Scrolls through a search, best first. The id orders models of equal rank. */
    static <T> Window<T> byRank(SqliteTable<?> table, SqliteQuery<T> query, long size, KeysetScrollPosition position) {
        List<Sort.Order> orders = orders(table, Sort.unsorted(), position);
        SqliteQuery<T> ordered = query.orderByRank(position.scrollsForward(), Sort.by(orders));
        return query.inOneState(() -> {
            SqliteQuery<T> rest = position.isInitial() ? ordered : afterRank(table, ordered, orders, position);
            SqliteQuery<T> next = rest.within(size + 1, 0);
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
    private static <T> SqliteQuery<T> afterRank(
            SqliteTable<?> table, SqliteQuery<T> query, List<Sort.Order> orders, KeysetScrollPosition position) {
        Function<EntityType, Comparison> id = entity -> compare(table.models(), entity, orders, position.getKeys());
        List<Double> present = query.where(entity -> id.apply(entity).same()).ranks();
        Object rank = present.isEmpty() ? position.getKeys().get(RANK_KEY) : present.get(0);
        if (!(rank instanceof Number number)) {
            throw new InvalidDataAccessApiUsageException(
                    "The scroll position has no rank. Take it from a Window of the same search.");
        }
        Condition beyond =
                Condition.of(SqliteQuery.RANK + (position.scrollsForward() ? " > ?" : " < ?"), number.doubleValue());
        Condition tied = Condition.of(SqliteQuery.RANK + " = ?", number.doubleValue());
        return query.where(entity -> Condition.join(
                "OR",
                List.of(
                        beyond,
                        Condition.join("AND", List.of(tied, id.apply(entity).after())))));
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

    private static List<Sort.Order> orders(SqliteTable<?> table, Sort sort, KeysetScrollPosition position) {
        return withId(table.entity(), sort).stream()
                .map(order -> position.scrollsForward() ? order : reversed(order))
                .toList();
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
                RouteFinder.resolve(table.models(), table.entity(), order.getProperty())
                        .valueIn(model)));
        return keys;
    }

    /**
     * How a row compares with a position's keys.
     *
     * @param same true for the row that has them
     * @param after true for the rows that follow it
     */
    private record Comparison(Condition same, Condition after) {}

    private static Comparison compare(
            Models models, EntityType entity, List<Sort.Order> orders, Map<String, Object> keys) {
        List<Condition> either = new ArrayList<>();
        List<Condition> tied = new ArrayList<>();
        for (Sort.Order order : orders) {
            String path = order.getProperty();
            List<Route.Value> values = RouteFinder.resolve(models, entity, path).scalars(entity, path);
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
        return new Comparison(Condition.join("AND", tied), Condition.join("OR", either));
    }
}
