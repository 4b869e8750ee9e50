package io.modelstore.database.internal.catalog;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A CREATE TABLE statement, cut into columns and constraints so that one can change while the rest keep their text. */
public final class CreateTableStatement {

    private static final String[] TABLE_CONSTRAINTS = {"constraint", "primary", "unique", "check", "foreign"};
    private static final String[] COLUMN_CONSTRAINTS = {
        "constraint", "primary", "not", "null", "unique", "check", "default", "collate", "references", "generated", "as"
    };

    /**
     * A constraint.
     *
     * @param kind its first keyword after any name, in lower case
     * @param sql its text
     * @param columns the columns that a table constraint lists, folded
     */
    public record Clause(String kind, String sql, List<String> columns) {

        public Clause(String kind, String sql) {
            this(kind, sql, List.of());
        }

        public boolean isForeignKey() {
            return kind.equals("references") || kind.equals("foreign");
        }
    }

    /** A column's definition. */
    public static final class ColumnSource {
        public final String name;
        public String type;
        public final List<Clause> clauses = new ArrayList<>();

        public ColumnSource(String name, String type) {
            this.name = name;
            this.type = type;
        }

        public boolean has(String kind) {
            return clauses.stream().anyMatch(clause -> clause.kind.equals(kind));
        }

        public boolean remove(String kind) {
            return clauses.removeIf(clause -> clause.kind.equals(kind));
        }

        public boolean isGenerated() {
            return has("generated") || has("as");
        }

        public String sql(Predicate<Clause> keep) {
            return Stream.concat(
                            Stream.of(quote(name), type),
                            clauses.stream().filter(keep).map(Clause::sql))
                    .filter(part -> !part.isEmpty())
                    .collect(joining(" "));
        }
    }

    public final List<ColumnSource> columns = new ArrayList<>();
    public final List<Clause> constraints = new ArrayList<>();
    public boolean withoutRowId;
    public boolean strict;

    /** Parses the definition of an ordinary table, as {@code sqlite_schema} holds it. */
    public static CreateTableStatement parse(String sql) {
        CreateTableStatement source = new CreateTableStatement();
        List<SqlToken> tokens = SqlToken.scan(sql);
        for (List<SqlToken> element : elements(tokens)) {
            if (element.get(0).isAnyOf(TABLE_CONSTRAINTS)) {
                // SQLite does not ask for commas between table constraints.
                cut(element, 0, TABLE_CONSTRAINTS).forEach(part -> source.constraints.add(tableClause(sql, part)));
            } else {
                source.columns.add(column(sql, element));
            }
        }
        for (int i = tokens.size() - 1; !tokens.get(i).is(")"); i--) {
            source.withoutRowId |= tokens.get(i).is("without");
            source.strict |= tokens.get(i).is("strict");
        }
        return source;
    }

    /** The comma-separated parts inside the first pair of brackets. */
    public static List<List<SqlToken>> elements(List<SqlToken> tokens) {
        List<List<SqlToken>> elements = new ArrayList<>();
        int depth = 0;
        int start = 0;
        for (int i = 0; i < tokens.size(); i++) {
            SqlToken token = tokens.get(i);
            if (depth == 1 && token.isAnyOf(",", ")") && i > start) {
                elements.add(tokens.subList(start, i));
            }
            if (depth == 1 && token.is(")")) {
                break;
            }
            depth += depthChange(token);
            if (depth == 1 && token.isAnyOf(",", "(")) {
                start = i + 1;
            }
        }
        return elements;
    }

    private static ColumnSource column(String sql, List<SqlToken> tokens) {
        int typeEnd = 1;
        while (typeEnd < tokens.size() && !tokens.get(typeEnd).isAnyOf(COLUMN_CONSTRAINTS)) {
            typeEnd++;
        }
        ColumnSource column = new ColumnSource(tokens.get(0).unquoted(), text(sql, tokens.subList(1, typeEnd)));
        cut(tokens, typeEnd, COLUMN_CONSTRAINTS).forEach(part -> column.clauses.add(columnClause(sql, part)));
        return column;
    }

    private static List<List<SqlToken>> cut(List<SqlToken> tokens, int from, String[] keywords) {
        List<List<SqlToken>> parts = new ArrayList<>();
        int start = from;
        int depth = 0;
        for (int i = from + 1; i < tokens.size(); i++) {
            SqlToken token = tokens.get(i);
            if (depth == 0 && token.isAnyOf(keywords) && !continuesClause(tokens, start, i)) {
                parts.add(tokens.subList(start, i));
                start = i;
            }
            depth += depthChange(token);
        }
        if (start < tokens.size()) {
            parts.add(tokens.subList(start, tokens.size()));
        }
        return parts;
    }

    /** Whether a keyword belongs to the clause that began at {@code start}, as NULL does in ON DELETE SET NULL. */
    private static boolean continuesClause(List<SqlToken> tokens, int start, int index) {
        SqlToken previous = tokens.get(index - 1);
        if (previous.isAnyOf("not", "set", "always", "constraint")) {
            return true;
        }
        boolean isDefaultValue =
                previous.is("default") && !tokens.get(index - 2).is("set");
        boolean followsName = index == start + 2 && tokens.get(start).is("constraint");
        boolean isNotDeferrable = tokens.get(index).is("not")
                && index + 1 < tokens.size()
                && tokens.get(index + 1).is("deferrable");
        return isDefaultValue || followsName || isNotDeferrable;
    }

    private static int depthChange(SqlToken token) {
        if (token.is("(")) {
            return 1;
        }
        return token.is(")") ? -1 : 0;
    }

    private static Clause columnClause(String sql, List<SqlToken> tokens) {
        return new Clause(kindOf(tokens), text(sql, tokens));
    }

    private static Clause tableClause(String sql, List<SqlToken> tokens) {
        String kind = kindOf(tokens);
        if (kind.equals("check")) {
            return new Clause(kind, text(sql, tokens));
        }
        List<String> columns = elements(tokens).stream()
                .map(part -> fold(part.get(0).unquoted()))
                .toList();
        return new Clause(kind, text(sql, tokens), columns);
    }

    private static String kindOf(List<SqlToken> constraint) {
        boolean named = constraint.get(0).is("constraint") && constraint.size() > 2;
        int keyword = named ? 2 : 0;
        return fold(constraint.get(keyword).text());
    }

    public static String text(String sql, List<SqlToken> tokens) {
        if (tokens.isEmpty()) {
            return "";
        }
        return sql.substring(
                tokens.get(0).start(), tokens.get(tokens.size() - 1).end());
    }

    public Optional<ColumnSource> find(String name) {
        return columns.stream()
                .filter(column -> fold(column.name).equals(fold(name)))
                .findFirst();
    }

    /** The columns that are not generated. */
    public List<String> storedColumns() {
        return columns.stream()
                .filter(column -> !column.isGenerated())
                .map(column -> column.name)
                .toList();
    }

    public Stream<Clause> allClauses() {
        return Stream.concat(columns.stream().flatMap(column -> column.clauses.stream()), constraints.stream());
    }

    public boolean isAutoincrement() {
        return allClauses()
                .anyMatch(clause -> clause.kind.equals("primary")
                        && SqlToken.scan(clause.sql).stream().anyMatch(token -> token.is("autoincrement")));
    }

    /** The column that is the row id under another name, if any. */
    public Optional<String> rowIdAlias() {
        return columns.stream()
                .filter(column -> !withoutRowId && column.type.equalsIgnoreCase("integer"))
                .filter(this::isSolePrimaryKey)
                .map(column -> column.name)
                .findFirst();
    }

    /** PRIMARY KEY DESC on the column itself does not count, since SQLite makes no row id of it. */
    private boolean isSolePrimaryKey(ColumnSource column) {
        boolean onColumn = column.clauses.stream()
                .anyMatch(clause ->
                        clause.kind.equals("primary") && !fold(clause.sql).contains("key desc"));
        boolean onTable = constraints.stream()
                .anyMatch(clause -> clause.kind.equals("primary") && clause.columns.equals(List.of(fold(column.name))));
        return onColumn || onTable;
    }

    /** A name for the row id that no column hides. */
    public static String rowIdName(Collection<String> columns) {
        Set<String> taken = columns.stream().map(SqlText::fold).collect(Collectors.toSet());
        return Stream.of("rowid", "_rowid_", "oid")
                .filter(name -> !taken.contains(name))
                .findFirst()
                .orElseThrow(() -> new InvalidDataAccessApiUsageException(
                        "Columns named rowid, _rowid_ and oid leave no way to reach the row id. Rename one of them."));
    }

    public String sql(String table) {
        return sql(table, clause -> true);
    }

    /** The statement, with only some of the constraints. */
    public String sql(String table, Predicate<Clause> keep) {
        StringJoiner options = new StringJoiner(",");
        if (withoutRowId) {
            options.add(" WITHOUT ROWID");
        }
        if (strict) {
            options.add(" STRICT");
        }
        return Stream.concat(
                        columns.stream().map(column -> column.sql(keep)),
                        constraints.stream().filter(keep).map(Clause::sql))
                .collect(joining(",\n   ", "CREATE TABLE " + quote(table) + " (\n   ", "\n)" + options));
    }
}
