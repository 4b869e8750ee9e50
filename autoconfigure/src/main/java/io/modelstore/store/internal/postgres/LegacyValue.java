package io.modelstore.store.internal.postgres;

import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A column of another program's in a query. It has no companions, and a type of that program's choosing, so arguments
 * go as text for the server to read as that type.
 *
 * @param own as the column would be in a table of ours
 * @param sql its expression
 */
record LegacyValue(NativeColumn own, String sql) implements TypedValue {

    @Override
    public List<String> names() {
        return List.of(own.name());
    }

    @Override
    public List<BoundSql> partsOf(@Nullable Object stored) {
        return List.of(BoundSql.of("?", argument(stored)));
    }

    private @Nullable String argument(@Nullable Object stored) {
        Object part = own.encode(stored)[0];
        if (part == null) {
            return null;
        }
        // A column with a zone would take that of the session. One without ignores the Z.
        String text = part.toString();
        boolean needsZone = own.type() == NativeType.DATE_TIME && !text.endsWith("infinity");
        return needsZone ? text + " +00" : text;
    }

    @Override
    public List<String> sortKeys() {
        return List.of(own.type() == NativeType.JSON ? stored() : sql);
    }

    @Override
    public List<BoundSql> sortKeysOf(Object stored) {
        return partsOf(stored);
    }

    @Override
    public BoundSql compare(String operator, @Nullable Object stored) {
        return BoundSql.of(sortKeys().get(0) + " " + operator + " ?", argument(stored));
    }

    @Override
    public BoundSql isIn(List<@Nullable Object> stored) {
        List<@Nullable String> arguments =
                stored.stream().<@Nullable String>map(this::argument).toList();
        return BoundSql.of(sortKeys().get(0) + " = ANY (?)", NativeValue.arrayOf(arguments));
    }

    /** As JSON, the server spells a time the ISO way. */
    @Override
    public String stored() {
        boolean isTime = own.type() == NativeType.DATE || UserValues.TIMES.contains(own.type());
        String text = isTime ? "to_json(" + sql + ") #>> '{}'" : sql + "::text";
        return "((" + text + ") COLLATE \"C\")";
    }

    @Override
    public TypedValue wrappedIn(UnaryOperator<String> wrapper) {
        return new LegacyValue(own, wrapper.apply(sql));
    }
}
