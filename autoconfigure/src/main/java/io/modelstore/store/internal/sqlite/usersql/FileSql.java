package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A query under the rules of users' SQL, for tools that have no classes. What the file records tells which columns hold
 * decimals and times.
 *
 * @param sql the text to run, which has the same parameters as the one that was written
 * @param computedColumns the folded names of the result columns that hold the text of a computed decimal
 */
public record FileSql(String sql, Set<String> computedColumns) {

    private static final Pattern EXPLAIN = Pattern.compile("(?i)^explain\\s+(query\\s+plan\\s+)?");

    /**
     * Leaves a query as it is unless it reads a model's table that has decimals or times.
     *
     * @throws BadValueException if it does arithmetic on a time
     */
    public static FileSql of(Session session, String query) {
        String select = EXPLAIN.matcher(query).replaceFirst("");
        String explain = query.substring(0, query.length() - select.length());
        TableColumns tables = new TableColumns(session);
        SqlEdits edits = new SqlEdits(SqlToken.scan(Stars.writeOut(select, tables)));
        Map<String, Operand> columns =
                new StatementRewriter(edits, tables).rewriteStatement().columns();
        if (!tables.metRecordedKind()) {
            return new FileSql(query, Set.of());
        }
        Set<String> computed = columns.entrySet().stream()
                .filter(column -> column.getValue().type() == Operand.Type.COMPUTED)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        BoundSql exact = SqliteUserSql.queryWith(tables.exactViews(), new BoundSql(render(edits), List.of()));
        return new FileSql(explain + exact.sql(), computed);
    }

    /** The key by which a stored column of a table or view compares, or null if it compares as it is. */
    public static @Nullable SortKey keyOf(Session session, String table, String column) {
        // With its schema, a view is taken as it stands in the file.
        Syntax name = SyntaxParser.parse(SqlToken.scan("main." + SqlText.quote(table)))
                .get(0);
        Operand operand = new TableColumns(session).of(name).get(SqlText.fold(column));
        if (operand == null || operand.type() == Operand.Type.NUMERIC) {
            return null;
        }
        return operand.sortKey();
    }

    public boolean isComputed(String column) {
        return computedColumns.contains(SqlText.fold(column));
    }

    private static String render(SqlEdits edits) {
        StringBuilder sql = new StringBuilder();
        for (int i = 0; i < edits.tokens.size(); i++) {
            sql.append(edits.render(i, textOf(edits, i)));
        }
        return sql.toString();
    }

    /** The parameters' values are not at hand, so the SQL itself brings them into form. */
    private static String textOf(SqlEdits edits, int token) {
        String text = edits.tokens.get(token).text();
        TimeForm form = edits.timeForms.get(token);
        if (form != null) {
            text = " " + form.ofExpression(text);
        }
        SortKey key = edits.sortKeys.get(token);
        if (key != null) {
            text = " " + key.ofExpression(text);
        }
        return text;
    }
}
