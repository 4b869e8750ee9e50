package io.modelstore.store.internal.update;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The SET clause of an update. In a hierarchy, what a column gets may depend on the row's subtype. */
final class SetClause {

    private final TableSql table;
    private final Map<String, Map<SubtypeMapping, BoundSql>> byColumn = new TreeMap<>();

    SetClause(TableSql table) {
        this.table = table;
    }

    /** The qualified name of a column. */
    static String column(TableSql table, int index) {
        return table.name + "." + quote(table.entity.columns().get(index).name());
    }

    /** Sets a column to a value in stored form. */
    void addValue(SubtypeMapping subtype, int column, @Nullable Object stored) {
        Column mapped = table.entity.columns().get(column);
        TypedValue typed = table.typedValue(column);
        if (typed == null) {
            add(subtype, mapped.name(), BoundSql.of("?", stored));
            return;
        }
        List<BoundSql> parts = typed.partsOf(stored);
        for (int i = 0; i < parts.size(); i++) {
            add(subtype, typed.names().get(i), parts.get(i));
        }
    }

    void add(SubtypeMapping subtype, String column, BoundSql expression) {
        byColumn.computeIfAbsent(column, first -> new LinkedHashMap<>()).put(subtype, expression);
    }

    BoundSql toSql() {
        List<String> assignments = new ArrayList<>();
        List<@Nullable Object> arguments = new ArrayList<>();
        byColumn.forEach((column, bySubtype) -> {
            BoundSql value = valueOf(column, bySubtype);
            assignments.add(quote(column) + " = " + value.sql());
            arguments.addAll(value.arguments());
        });
        return new BoundSql(String.join(", ", assignments), arguments);
    }

    private BoundSql valueOf(String column, Map<SubtypeMapping, BoundSql> bySubtype) {
        int typeColumn = table.entity.typeColumn();
        if (typeColumn < 0) {
            return bySubtype.values().iterator().next();
        }
        StringBuilder sql = new StringBuilder("CASE " + column(table, typeColumn));
        List<@Nullable Object> arguments = new ArrayList<>();
        bySubtype.forEach((subtype, value) -> {
            sql.append(" WHEN ? THEN ").append(value.sql());
            arguments.add(subtype.name());
            arguments.addAll(value.arguments());
        });
        return new BoundSql(sql + " ELSE " + table.name + "." + quote(column) + " END", arguments);
    }
}
