package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.schema.internal.postgres.NativeWriter;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NativeColumn} in a query.
 *
 * @param column its type and companions
 * @param sortKeys see {@link TypedValue#sortKeys}
 * @param stored see {@link TypedValue#stored}
 */
record NativeValue(NativeColumn column, List<String> sortKeys, String stored) implements TypedValue {

    /** These types hold a stored form as it is. */
    private static final Set<NativeType> PLAIN = EnumSet.of(
            NativeType.SMALLINT,
            NativeType.INTEGER,
            NativeType.BIGINT,
            NativeType.DOUBLE,
            NativeType.TEXT,
            NativeType.BYTES);

    /** Null if the column holds the stored form itself. The SQL is the column, or for a key any expression. */
    static @Nullable TypedValue of(EntityType entity, int index, String sql) {
        NativeColumn column = NativeColumn.of(entity, index);
        if (PLAIN.contains(column.type())) {
            return null;
        }
        if (entity.isLegacy()) {
            return new LegacyValue(column, sql);
        }
        if (column.width() == 1 && column.type() != NativeType.JSON) {
            return new NativeValue(column, List.of(sql), column.storedSqlOf(List.of(sql)));
        }
        return of(column, sql.substring(0, sql.length() - quote(column.name()).length() - 1));
    }

    /** The qualifier is SQL already, or empty. */
    static NativeValue of(NativeColumn column, String qualifier) {
        return new NativeValue(column, column.sortKeys(qualifier), column.storedSql(qualifier));
    }

    @Override
    public List<String> names() {
        return column.names();
    }

    @Override
    public List<BoundSql> partsOf(@Nullable Object stored) {
        @Nullable Object[] parts = column.encode(stored);
        List<String> placeholders = column.placeholders();
        return IntStream.range(0, parts.length)
                .mapToObj(i -> BoundSql.of(placeholders.get(i), parts[i]))
                .toList();
    }

    @Override
    public List<BoundSql> sortKeysOf(Object stored) {
        @Nullable Object[] parts = column.encode(stored);
        return IntStream.range(0, sortKeys.size())
                .mapToObj(i -> BoundSql.of("?::" + typeOfKey(i), parts[i]))
                .toList();
    }

    private String typeOfKey(int index) {
        return switch (column.type()) {
            case JSON -> "text";
            case BIG_INTEGER, DURATION -> "numeric";
            default -> column.types().get(index);
        };
    }

    /** A comparison of rows goes by an index that has only the first of their columns, too. */
    @Override
    public BoundSql compare(String operator, @Nullable Object stored) {
        if (stored == null) {
            return BoundSql.of(BoundSql.NEVER);
        }
        if (column.type() == NativeType.BIG_INTEGER) {
            // What it is compared with need not be whole.
            return BoundSql.of(row(sortKeys) + " " + operator + " ?::numeric", stored);
        }
        List<BoundSql> keys = sortKeysOf(stored);
        List<@Nullable Object> arguments = new ArrayList<>();
        keys.forEach(key -> arguments.addAll(key.arguments()));
        String given = row(keys.stream().map(BoundSql::sql).toList());
        return new BoundSql(row(sortKeys) + " " + operator + " " + given, arguments);
    }

    @Override
    public BoundSql isIn(List<@Nullable Object> stored) {
        List<@Nullable Object[]> values =
                stored.stream().filter(Objects::nonNull).map(column::encode).toList();
        List<@Nullable Object> arrays = new ArrayList<>();
        List<String> placeholders = new ArrayList<>();
        for (int i = 0; i < sortKeys.size(); i++) {
            int part = i;
            arrays.add(arrayOf(values.stream().map(parts -> parts[part]).toList()));
            placeholders.add("?::" + typeOfKey(part) + "[]");
        }
        if (sortKeys.size() == 1) {
            return new BoundSql(sortKeys.get(0) + " = ANY (" + placeholders.get(0) + ")", arrays);
        }
        return new BoundSql(row(sortKeys) + " IN (SELECT * FROM unnest" + row(placeholders) + ")", arrays);
    }

    /** The text of an array. */
    static String arrayOf(List<? extends @Nullable Object> elements) {
        return elements.stream()
                .map(element -> element == null ? "NULL" : quoted(NativeWriter.inputText(element)))
                .collect(joining(",", "{", "}"));
    }

    private static String quoted(String element) {
        return '"' + element.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    private static String row(List<String> expressions) {
        return expressions.size() == 1 ? expressions.get(0) : "(" + String.join(", ", expressions) + ")";
    }

    @Override
    public TypedValue wrappedIn(UnaryOperator<String> wrapper) {
        return new NativeValue(column, sortKeys.stream().map(wrapper).toList(), wrapper.apply(stored));
    }
}
