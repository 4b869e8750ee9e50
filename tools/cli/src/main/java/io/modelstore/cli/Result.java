package io.modelstore.cli;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.database.Database;
import io.modelstore.database.internal.statement.RawQueries;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.store.internal.sqlite.usersql.FileSql;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Column names, and rows that are read once. */
record Result(List<String> columns, Stream<@Nullable Object[]> rows) {

    private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?");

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

    /** Like {@link #of(Database, String, Map)}, but a query treats the decimals and times of models as the library does. */
    static Result byValue(Database database, String sql, Map<String, ?> parameters) {
        SqlStatement statement = SqlStatement.single(sql);
        if (!statement.isQuery()) {
            return of(database, sql, parameters);
        }
        FileSql exact;
        try {
            exact = database.unwrap(Connections.class).read(session -> FileSql.of(session, statement.text()));
        } catch (BadValueException arithmeticOnATime) {
            // The library refuses it, but the command runs whatever SQLite does.
            return of(database, sql, parameters);
        }
        Result result = of(database, exact.sql(), parameters);
        int[] computed = IntStream.range(0, result.columns.size())
                .filter(i -> exact.isComputed(result.columns.get(i)))
                .toArray();
        return new Result(result.columns, result.rows.map(row -> withNumbers(row, computed)));
    }

    /** What was computed prints as a number, though it comes as text. */
    private static @Nullable Object[] withNumbers(@Nullable Object[] row, int[] computed) {
        for (int column : computed) {
            if (row[column] instanceof String text && DECIMAL.matcher(text).matches()) {
                row[column] = new BigDecimal(text);
            }
        }
        return row;
    }

    static Result of(List<String> columns, Stream<? extends List<?>> rows) {
        return new Result(columns, rows.map(List::toArray));
    }

    private static Result rowsAffected(long count) {
        return of(List.of("rows_affected"), Stream.of(List.of(count)));
    }
}
