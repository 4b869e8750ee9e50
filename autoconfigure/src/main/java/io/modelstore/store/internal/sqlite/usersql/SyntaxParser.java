package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Finds the expressions in SQL by SQLite's order of operators. It refuses nothing: SQLite judges the syntax. */
final class SyntaxParser {

    private static final Set<String> RESERVED = Set.of(("all and as between case collate default delete distinct else"
                    + " escape except exists from group having in insert intersect into is isnull join limit not notnull on or"
                    + " order returning select set then union update using values when where")
            .split(" ", -1));
    /** From the loosest to the tightest. The first two compare. */
    private static final List<List<String>> OPERATORS = List.of(
            List.of("=", "==", "<>", "!=", "is", "in", "between", "like", "glob", "regexp", "match"),
            List.of("<", "<=", ">", ">="),
            List.of("&", "|", "<<", ">>"),
            List.of("+", "-"),
            List.of("*", "/", "%"),
            List.of("||", "->", "->>"),
            List.of("collate"));

    private static final SqlToken END = new SqlToken(SqlToken.Kind.SYMBOL, ")", 0);

    private final List<SqlToken> tokens;
    private int next;

    private SyntaxParser(List<SqlToken> tokens) {
        this.tokens = tokens;
    }

    static List<Syntax> parse(List<SqlToken> tokens) {
        return new SyntaxParser(tokens).run(false);
    }

    private List<Syntax> run(boolean inCase) {
        List<Syntax> run = new ArrayList<>();
        boolean assignments = false;
        while (!at(next).is(")")) {
            // END is also a common column name, but a column never follows an expression.
            boolean afterValue = !run.isEmpty() && run.get(run.size() - 1).kind() != Syntax.Kind.KEYWORD;
            if (inCase && afterValue && at(next).is("end")) {
                break;
            }
            boolean target = assignments && at(next - 1).isAnyOf("set", ",");
            Syntax piece = target ? primary() : expression(0);
            assignments = piece.isKeyword("set") || (assignments && !piece.isKeyword("from", "where", "returning"));
            run.add(piece);
        }
        return run;
    }

    private Syntax expression(int loosest) {
        Syntax left = primary();
        while (left.kind() != Syntax.Kind.KEYWORD) {
            int position = at(next).is("not") ? next + 1 : next;
            int level = level(at(position));
            if (level < loosest) {
                break;
            }
            String operator = SqlText.fold(at(position).text());
            next = position + 1;
            while (operator.equals("is") && at(next).isAnyOf("not", "distinct", "from")) {
                next++;
            }
            List<Syntax> parts = new ArrayList<>(List.of(left, expression(level + 1)));
            if (operator.equals("between") && at(next).is("and")) {
                next++;
                parts.add(expression(1));
            }
            boolean compares = level <= 1 && !at(position).isAnyOf("like", "glob", "regexp", "match");
            left = piece(compares ? Syntax.Kind.COMPARISON : Syntax.Kind.BINARY, left.first(), operator, parts);
        }
        return left;
    }

    private static int level(SqlToken token) {
        String text = SqlText.fold(token.text());
        for (int level = 0; level < OPERATORS.size(); level++) {
            if (OPERATORS.get(level).contains(text)) {
                return level;
            }
        }
        return -1;
    }

    private Syntax primary() {
        int first = next;
        if (at(first).is(")")) {
            return piece(Syntax.Kind.KEYWORD, first, "", List.of());
        }
        SqlToken token = at(next++);
        String word = SqlText.fold(token.unquoted());
        if (token.isAnyOf("(", "case")) {
            List<Syntax> inside = run(token.is("case"));
            next++;
            Syntax.Kind kind = token.is("(") ? Syntax.Kind.BRACKETS : Syntax.Kind.CASE;
            return piece(kind, first, word, inside);
        }
        if (token.isAnyOf("-", "+", "~")) {
            return piece(Syntax.Kind.UNARY, first, word, List.of(primary()));
        }
        boolean blob = token.is("x") && at(next).kind() == SqlToken.Kind.STRING && at(next).start() == token.end();
        if (blob) {
            next++;
        }
        if (blob || token.is("null") || token.kind() == SqlToken.Kind.STRING || token.kind() == SqlToken.Kind.NUMBER) {
            return piece(Syntax.Kind.LITERAL, first, word, List.of());
        }
        if (token.kind() == SqlToken.Kind.PARAMETER) {
            return piece(Syntax.Kind.PARAMETER, first, word, List.of());
        }
        boolean keyword = !token.isName()
                || (token.kind() == SqlToken.Kind.WORD && RESERVED.contains(word))
                || (token.is("by") && at(first - 1).isAnyOf("order", "group", "partition"));
        if (keyword) {
            return piece(Syntax.Kind.KEYWORD, first, word, List.of());
        }
        return nameOrCall(first);
    }

    private Syntax nameOrCall(int first) {
        while (at(next).is(".")) {
            next += 2;
        }
        String name = SqlText.fold(at(next - 1).unquoted());
        if (!at(next).is("(")) {
            return piece(Syntax.Kind.NAME, first, name, List.of());
        }
        List<Syntax> parts = new ArrayList<>(List.of(primary()));
        while (at(next).isAnyOf("filter", "over") && (at(next + 1).is("(") || at(next).is("over"))) {
            next++;
            parts.add(primary());
        }
        return piece(Syntax.Kind.CALL, first, name, parts);
    }

    private Syntax piece(Syntax.Kind kind, int first, String word, List<Syntax> parts) {
        return new Syntax(kind, first, Math.min(next, tokens.size()) - 1, word, parts);
    }

    private SqlToken at(int index) {
        if (index < 0 || index >= tokens.size()) {
            return END;
        }
        return tokens.get(index);
    }
}
