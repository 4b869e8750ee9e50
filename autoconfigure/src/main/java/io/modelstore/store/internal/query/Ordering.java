package io.modelstore.store.internal.query;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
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
            for (SqlPath.Value part : parts) {
                String sql = key(paths.dialect(), part.sql(), part.codec(), order);
                SortTerm.Origin origin = origin(paths, table.entity, order, way);
                SortTerm.Nulls nulls = isRowId(table, sql) && !startsAtNull ? SortTerm.Nulls.NONE : nulls(order);
                keys.add(new SortTerm(sql, order.isAscending(), nulls, origin));
            }
            if (!values.isEmpty()) {
                position.add(valueAt(paths, order, parts, values));
            }
        }
        boolean endsWithRowId = !keys.isEmpty() && keys.get(keys.size() - 1).nulls() == SortTerm.Nulls.NONE;
        if (!endsWithRowId) {
            table.rowKey.forEach(column -> keys.add(SortTerm.ofRowKey(column)));
        }
        return new RowOrder(keys, position);
    }

    /** Orders a search by rank, and models of equal rank by the sort. */
    public static RowOrder byRank(SqlPaths paths, TableSql table, Sort.Direction direction, Sort ties) {
        List<SortTerm> keys = new ArrayList<>();
        keys.add(new SortTerm(SelectSpec.RANK, direction.isAscending(), SortTerm.Nulls.NONE, PLAIN));
        keys.addAll(of(paths, table, ties).keys());
        return new RowOrder(keys, List.of());
    }

    public static RowOrder byRowId(TableSql table) {
        return new RowOrder(table.rowKey.stream().map(SortTerm::ofRowKey).toList(), List.of());
    }

    private static @Nullable BoundSql valueAt(
            SqlPaths paths, Sort.Order order, List<SqlPath.Value> parts, Map<String, ?> values) {
        String path = order.getProperty();
        if (!values.containsKey(path) || parts.size() > 1) {
            throw new InvalidDataAccessApiUsageException("The scroll position has no single value for '" + path
                    + "'. Take it from a Window of the same query, and sort a compound key by its parts.");
        }
        Codec codec = parts.get(0).codec();
        Object stored = Comparisons.encode(paths.models(), codec, values.get(path));
        return stored == null ? null : BoundSql.of(key(paths.dialect(), "?", codec, order), stored);
    }

    private static SortTerm.Nulls nulls(Sort.Order order) {
        return nullsFirst(order) ? SortTerm.Nulls.FIRST : SortTerm.Nulls.LAST;
    }

    private static boolean isRowId(TableSql table, String key) {
        String id = table.entity.id().columns().get(0).name();
        return table.reader.hasRowIdKey() && key.equals(table.name + "." + quote(id));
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
        columns.add(key(paths.dialect(), value.sql(), value.codec(), order) + " AS _key");
        List<String> id = target.id().columnNames();
        for (int i = 0; i < id.size(); i++) {
            columns.add(table + "." + quote(id.get(i)) + " AS _id" + i);
            matches.add("_target._id" + i + " = " + foreignKey.sql().get(i));
        }
        String join = " JOIN (SELECT " + columns + " FROM " + table + ") AS _target ON " + matches;
        return new SortTerm.Reference(join, "_target._key", foreignKey.sql().get(0) + " IS NULL");
    }

    /** Always says where nulls go, since engines differ in that. */
    public static String term(SqlDialect dialect, SqlPath.Value value, Sort.Order order) {
        String nulls = nullsFirst(order) ? " NULLS FIRST" : " NULLS LAST";
        return key(dialect, value.sql(), value.codec(), order) + " " + order.getDirection() + nulls;
    }

    /** Unless the order says otherwise, null is the smallest value. */
    public static boolean nullsFirst(Sort.Order order) {
        return switch (order.getNullHandling()) {
            case NATIVE -> order.isAscending();
            case NULLS_FIRST -> true;
            case NULLS_LAST -> false;
        };
    }

    /** What an order compares in place of an expression. */
    public static String key(SqlDialect dialect, String expression, Codec codec, Sort.Order order) {
        if (order.isIgnoreCase() && codec.kind().equals("text")) {
            return dialect.text().foldCase(expression);
        }
        return Comparisons.ordered(dialect, expression, codec);
    }
}
