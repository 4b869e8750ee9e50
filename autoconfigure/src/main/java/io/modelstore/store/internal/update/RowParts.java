package io.modelstore.store.internal.update;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.TypedValue;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a row's key, its subtype and a few more columns, each to its usual place in the array of a row. */
final class RowParts {

    private final TableSql table;
    private final List<Integer> columns = new ArrayList<>();

    RowParts(TableSql table, Collection<Integer> others) {
        this.table = table;
        IntStream.range(0, table.entity.id().width()).forEach(columns::add);
        if (table.entity.typeColumn() >= 0) {
            columns.add(table.entity.typeColumn());
        }
        columns.addAll(others);
    }

    /** The select list. */
    String sql() {
        return columns.stream().map(this::select).collect(joining(", "));
    }

    private String select(int column) {
        TypedValue typed = table.typedValue(column);
        return typed == null ? SetClause.column(table, column) : typed.stored();
    }

    @Nullable
    Object[] read(ResultSet result) throws SQLException {
        @Nullable Object[] values = ResultSets.row(result, columns.size());
        @Nullable Object[] row = new Object[table.entity.columns().size()];
        for (int i = 0; i < values.length; i++) {
            row[columns.get(i)] = values[i];
        }
        return row;
    }

    Object keyOf(@Nullable Object[] row) {
        Object key = table.entity.id().gather(row, 0);
        if (key == null) {
            throw Failures.unreadable(table.entity, row, null, new BadValueException("the id is NULL"));
        }
        return key;
    }

    SubtypeMapping subtypeOf(@Nullable Object[] row) {
        try {
            return table.entity.subtypeOf(row);
        } catch (BadValueException e) {
            throw Failures.unreadable(table.entity, row, StoreIntrospector.TYPE_PROPERTY, e);
        }
    }
}
