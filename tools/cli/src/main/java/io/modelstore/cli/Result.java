package io.modelstore.cli;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.database.Database;
import io.modelstore.database.internal.statement.RawQueries;
import io.modelstore.internal.io.Spool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Column names, and rows that are read once. */
record Result(List<String> columns, Stream<@Nullable Object[]> rows) {

    /** A statement that gives no rows gives the number of rows it changed. */
    static Result of(Database database, String sql, Map<String, ?> parameters) {
        SqlStatement statement = SqlStatement.single(sql);
        boolean givesRows = statement.isQuery()
                || statement.startsWith("pragma")
                || statement.tokens().stream().anyMatch(token -> token.is("returning"));
        if (!givesRows) {
            long count = database.execute(sql, parameters);
            long changed = statement.changesRows() ? count : -1;
            return rowsAffected(changed);
        }
        List<String> columns = new ArrayList<>();
        Spool rows = new Spool();
        database.unwrap(RawQueries.class).forEachRow(sql, new Object[] {parameters}, names -> {
            columns.addAll(names);
            return rows::add;
        });
        if (columns.isEmpty()) {
            return rowsAffected(-1);
        }
        return new Result(columns, rows.drain());
    }

    static Result of(List<String> columns, Stream<? extends List<?>> rows) {
        return new Result(columns, rows.map(List::toArray));
    }

    private static Result rowsAffected(long count) {
        return of(List.of("rows_affected"), Stream.of(List.of(count)));
    }
}
