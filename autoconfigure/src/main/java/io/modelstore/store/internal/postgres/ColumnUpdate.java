package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sets the same columns in any number of rows with one statement. */
final class ColumnUpdate {
    private final IdType id;

    /** The indexes of the key's columns, and then of those that are set. */
    private final List<Integer> indexes = new ArrayList<>();

    private final GivenRows given;
    private final GivenRows.Statement statement;

    ColumnUpdate(EntityType entity, List<NativeColumn> allColumns, List<Integer> assigned) {
        this.id = entity.id();
        IntStream.range(0, id.width()).forEach(indexes::add);
        indexes.addAll(assigned);
        List<NativeColumn> columns = indexes.stream().map(allColumns::get).toList();
        this.given = new GivenRows(
                columns,
                (row, column, reason) ->
                        PostgresRowWriter.refusal(entity, entity.id().gather(row, 0), indexes.get(column), reason));
        String assignments = "(" + parts(columns.subList(id.width(), columns.size()), "") + ") = ROW("
                + givenParts(id.width(), columns.size()) + ")";
        String matches = "(" + parts(columns.subList(0, id.width()), "t") + ") = (" + givenParts(0, id.width()) + ")";
        this.statement = given.statement(rows -> "UPDATE " + quote(entity.table()) + " AS t SET " + assignments
                + " FROM (" + rows + ") AS g WHERE " + matches);
    }

    private static String parts(List<NativeColumn> columns, String qualifier) {
        return columns.stream()
                .flatMap(column -> column.parts(qualifier).stream())
                .collect(joining(", "));
    }

    private String givenParts(int from, int to) {
        return String.join(", ", given.parts(IntStream.range(from, to).toArray()));
    }

    void run(Session session, Map<Object, Map<Integer, @Nullable Object>> changes) {
        List<@Nullable Object[]> rows = new ArrayList<>(changes.size());
        changes.forEach((key, values) -> {
            @Nullable Object[] row = new Object[indexes.size()];
            id.spread(key, row, 0);
            for (int i = id.width(); i < row.length; i++) {
                row[i] = values.get(indexes.get(i));
            }
            rows.add(row);
        });
        given.run(session, statement, rows);
    }
}
