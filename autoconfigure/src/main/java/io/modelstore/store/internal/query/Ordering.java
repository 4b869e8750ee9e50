package io.modelstore.store.internal.query;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;

/** Turns a {@link Sort} into SQL. */
public final class Ordering {

    private static final SortTerm.Origin PLAIN = new SortTerm.Plain();

    private Ordering() {}

    /** The row id comes last, so that pages neither repeat nor skip a model. */
    public static RowOrder of(SqlPaths paths, TableSql table, Sort sort) {
        return after(paths, table, sort, Map.of());
    }

    /** The order of the rows that follow the one with these values, by path. Without any, it is that of all rows. */
    public static RowOrder after(SqlPaths paths, TableSql table, Sort sort, Map<String, ?> values) {
        List<SortTerm> keys = new ArrayList<>();
        List<@Nullable BoundSql> position = new ArrayList<>();
        for (Sort.Order order : sort) {
            String path = order.getProperty();
            SqlPath way = paths.resolve(table.entity, path);
            List<SqlPath.Value> parts = way.scalars(table.entity, path);
            boolean startsAtNull = !values.isEmpty() && values.get(path) == null;
            SortTerm.Origin origin = origin(paths, table.entity, order, way);
            for (SqlPath.Value part : parts) {
                List<String> partKeys = keys(paths.dialect(), part, order);
                if (isRowId(table, partKeys.get(0)) && !startsAtNull) {
                    keys.add(new SortTerm(partKeys.get(0), order.isAscending(), SortTerm.Nulls.NEVER, origin));
                    continue;
                }
                keys.add(new SortTerm(partKeys.get(0), order.isAscending(), nulls(order), origin));
                partKeys.stream()
                        .skip(1)
                        .forEach(finer -> keys.add(new SortTerm(finer, order.isAscending(), nulls(order), PLAIN)));
            }
            if (!values.isEmpty()) {
                position.addAll(valuesAt(paths, order, parts, values));
            }
        }
        boolean endsWithRowId = !keys.isEmpty() && keys.get(keys.size() - 1).nulls() == SortTerm.Nulls.NEVER;
        if (!endsWithRowId) {
            table.rowKey.forEach(column -> keys.add(SortTerm.ofRowKey(column)));
        }
        return new RowOrder(keys, position);
    }

    /** Orders a search by rank, and models of equal rank by the sort. */
    public static RowOrder byRank(SqlPaths paths, TableSql table, Sort.Direction direction, Sort ties) {
        List<SortTerm> keys = new ArrayList<>();
        keys.add(new SortTerm(SelectSpec.RANK, direction.isAscending(), SortTerm.Nulls.NEVER, PLAIN));
        keys.addAll(of(paths, table, ties).keys());
        return new RowOrder(keys, List.of());
    }

    public static RowOrder byRowId(TableSql table) {
        return new RowOrder(table.rowKey.stream().map(SortTerm::ofRowKey).toList(), List.of());
    }

    /** What each key of one sorted path is at the position. */
    private static List<@Nullable BoundSql> valuesAt(
            SqlPaths paths, Sort.Order order, List<SqlPath.Value> parts, Map<String, ?> values) {
        String path = order.getProperty();
        if (!values.containsKey(path) || parts.size() > 1) {
            throw new InvalidDataAccessApiUsageException("The scroll position has no single value for '" + path
                    + "'. Take it from a Window of the same query, and sort a compound key by its parts.");
        }
        SqlPath.Value value = parts.get(0);
        Object stored = Comparisons.encode(paths.models(), value.codec(), values.get(path));
        if (value.typed() != null) {
            return stored == null
                    ? atNull(value.typed())
                    : new ArrayList<>(value.typed().sortKeysOf(stored));
        }
        if (stored == null) {
            return Collections.singletonList(null);
        }
        if (value.codec().kind().equals(Comparisons.UNTYPED)) {
            // No expression can tell of which type it is.
            stored = paths.dialect().comparableArgument(stored, value.codec());
        }
        return Collections.singletonList(BoundSql.of(key(paths.dialect(), "?", value.codec(), order), stored));
    }

    private static List<@Nullable BoundSql> atNull(TypedValue value) {
        return Collections.nCopies(value.sortKeys().size(), null);
    }

    private static SortTerm.Nulls nulls(Sort.Order order) {
        return nullsFirst(order) ? SortTerm.Nulls.FIRST : SortTerm.Nulls.LAST;
    }

    private static boolean isRowId(TableSql table, String key) {
        String id = table.entity.id().columns().get(0).name();
        boolean idIsRowId = table.reader.hasRowIdKey()
                || table.dialect().rowIdColumn(table.entity).equals(quote(id));
        return idIsRowId && key.equals(table.name + "." + quote(id));
    }

    private static SortTerm.Origin origin(SqlPaths paths, EntityType entity, Sort.Order order, SqlPath way) {
        if (!(way.place() instanceof SqlPath.Value value)) {
            return PLAIN;
        }
        if (way.hops().size() == 1) {
            return throughReference(paths, entity, order);
        }
        List<String> constants = value.codec().unwrapped().order();
        boolean isEnumColumn = !constants.isEmpty() && way.hops().isEmpty();
        return isEnumColumn ? new SortTerm.Constant(value.sql(), constants) : PLAIN;
    }

    private static SortTerm.Origin throughReference(SqlPaths paths, EntityType entity, Sort.Order order) {
        String path = order.getProperty();
        int dot = path.lastIndexOf('.');
        SqlPath reference = paths.resolve(entity, path.substring(0, dot));
        if (!(reference.place() instanceof SqlPath.Key foreignKey)) {
            return PLAIN;
        }
        EntityType target = foreignKey.target();
        String table = quote(target.table());
        SqlPath.Value value = paths.scalars(target, path.substring(dot + 1)).get(0);

        // Under names of our own, the target's columns cannot be taken for those in a user's condition.
        StringJoiner columns = new StringJoiner(", ");
        StringJoiner matches = new StringJoiner(" AND ");
        columns.add(keys(paths.dialect(), value, order).get(0) + " AS _key");
        List<String> id = target.id().columnNames();
        for (int i = 0; i < id.size(); i++) {
            columns.add(table + "." + quote(id.get(i)) + " AS _id" + i);
            matches.add("_target._id" + i + " = " + foreignKey.sql().get(i));
        }
        String targets = "(SELECT " + columns + " FROM " + table + ") AS _target";
        String missing = foreignKey.sql().get(0) + " IS NULL";
        String broken = "SELECT 1 FROM " + quote(entity.table()) + " WHERE NOT (" + missing
                + ") AND NOT EXISTS (SELECT 1 FROM " + targets + " WHERE " + matches + ") LIMIT 1";
        return new SortTerm.Reference(" JOIN " + targets + " ON " + matches, "_target._key", missing, broken);
    }

    /** Always says where nulls go, since engines differ in that. */
    public static String term(SqlDialect dialect, SqlPath.Value value, Sort.Order order) {
        String nulls = nullsFirst(order) ? " NULLS FIRST" : " NULLS LAST";
        return keys(dialect, value, order).stream()
                .map(key -> key + " " + order.getDirection() + nulls)
                .collect(Collectors.joining(", "));
    }

    /** Unless the order says otherwise, null is the smallest value. */
    public static boolean nullsFirst(Sort.Order order) {
        return switch (order.getNullHandling()) {
            case NATIVE -> order.isAscending();
            case NULLS_FIRST -> true;
            case NULLS_LAST -> false;
        };
    }

    private static List<String> keys(SqlDialect dialect, SqlPath.Value value, Sort.Order order) {
        if (value.typed() != null) {
            List<String> keys = new ArrayList<>(value.typed().sortKeys());
            for (int i = 1; i < keys.size(); i++) {
                // So that a missing value is null in all its keys.
                keys.set(i, "CASE WHEN " + keys.get(0) + " IS NOT NULL THEN " + keys.get(i) + " END");
            }
            return keys;
        }
        return List.of(key(dialect, value.sql(), value.codec(), order));
    }

    /** What an order compares in place of an expression. */
    private static String key(SqlDialect dialect, String expression, Codec codec, Sort.Order order) {
        if (order.isIgnoreCase() && codec.kind().equals("text")) {
            return dialect.text().foldCase(expression);
        }
        return Comparisons.ordered(dialect, expression, codec);
    }
}
