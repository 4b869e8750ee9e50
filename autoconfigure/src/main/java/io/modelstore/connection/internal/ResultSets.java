package io.modelstore.connection.internal;

import io.modelstore.internal.value.Values;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads a JDBC result as stored values. */
public final class ResultSets {

    private ResultSets() {}

    /** The current row of a result, with every integer as a Long. */
    public static @Nullable Object[] row(ResultSet result, int width) throws SQLException {
        @Nullable Object[] row = new Object[width];
        for (int i = 0; i < width; i++) {
            Object value = result.getObject(i + 1);
            row[i] = value instanceof Integer small ? (Object) small.longValue() : value;
        }
        return row;
    }

    /** The names of a result's columns, made distinct. */
    public static List<String> names(ResultSet result) throws SQLException {
        List<String> labels = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            labels.add(result.getMetaData().getColumnLabel(i));
        }
        return Values.distinct(labels, UnaryOperator.identity());
    }
}
