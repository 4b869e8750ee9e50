package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.text.SqlText;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * UNION, INTERSECT, EXCEPT and DISTINCT compare whole result columns, and so take no key. Their rows therefore go into a
 * subquery, and are grouped and sorted by key outside it. A form that is not understood is left to its collations.
 */
final class WholeRowRules {

    /** Tells the rows of an INTERSECT or EXCEPT apart: 0 for those from the left, and 1 for those from the right. */
    private static final String SIDE = "_side";

    private final SqlEdits edits;
    private final List<Syntax> run;
    private final StatementRewriter.Result result;

    /** The run without its ORDER BY and LIMIT. */
    private final List<Syntax> body;

    /** The run is a SELECT or a compound that is not recursive. */
    WholeRowRules(SqlEdits edits, List<Syntax> run, StatementRewriter.Result result) {
        this.edits = edits;
        this.run = run;
        this.result = result;
        this.body = bodyOf(run);
    }

    /** The pieces before the clauses that belong to a compound as a whole, or to an INSERT around it. */
    static List<Syntax> bodyOf(List<Syntax> run) {
        int end = indexOf(run, "order", "limit", "returning");
        boolean beforeUpsert = end > 0 && run.get(end - 1).isKeyword("on");
        return run.subList(0, beforeUpsert ? end - 1 : end);
    }

    void rewriteDistinct() {
        boolean distinct = body.size() > 1 && body.get(1).isKeyword("distinct");
        if (distinct && canTakeKeys()) {
            edits.replace(body.get(1), "");
            enclose(body.size(), groupBy());
            sortByKeys();
        }
    }

    void rewriteCompound() {
        if (!canTakeKeys()) {
            return;
        }
        int lastDistinct = IntStream.range(0, body.size())
                .filter(this::removesRepeats)
                .max()
                .orElse(-1);
        for (int i = 0; i <= lastDistinct; i++) {
            if (body.get(i).isKeyword("intersect", "except")) {
                compareSides(i);
            } else if (removesRepeats(i)) {
                edits.replace(body.get(i), "UNION ALL");
            }
        }
        // The last of them removes the repeats among all rows before it.
        if (lastDistinct >= 0 && body.get(lastDistinct).isKeyword("union")) {
            enclose(endOfArm(lastDistinct), groupBy());
        }
        boolean endsEnclosed = lastDistinct >= 0 && endOfArm(lastDistinct) == body.size();
        if (!endsEnclosed && !orderTerms().isEmpty()) {
            enclose(body.size(), "");
        }
        sortByKeys();
    }

    private boolean canTakeKeys() {
        boolean columnsAreKnown =
                !result.rows().isEmpty() && result.rows().stream().allMatch(row -> row.size() == width());
        return columnsAreKnown
                && IntStream.range(0, width()).anyMatch(column -> keyOf(column) != null)
                && orderTerms().stream().allMatch(term -> columnMeantBy(withoutCollation(term)) >= 0);
    }

    private boolean removesRepeats(int index) {
        boolean appends = index + 1 < body.size() && body.get(index + 1).isKeyword("all");
        return body.get(index).isKeyword("union", "intersect", "except") && !appends;
    }

    private int endOfArm(int operator) {
        return operator + 1 + indexOf(body.subList(operator + 1, body.size()), "union", "intersect", "except");
    }

    /** Groups the rows of both sides together, and keeps a group by the sides that it has rows from. */
    private void compareSides(int operator) {
        int end = endOfArm(operator);
        edits.wrap(body.get(0), "SELECT *, 0 FROM (", "");
        edits.replace(body.get(operator), ") UNION ALL SELECT *, 1 FROM (");
        edits.endClause(body.get(end - 1), ")");
        // As the only min or max, this one also picks a row of the left side for the result.
        String hasLeft = "min(" + SIDE + ") = 0";
        String hasRight = "sum(" + SIDE + ") > 0";
        String and = body.get(operator).isKeyword("except") ? " AND NOT " : " AND ";
        enclose(
                end,
                eachColumn(WholeRowRules::nameOf) + ", " + SIDE,
                groupBy() + " HAVING " + hasLeft + and + hasRight);
    }

    private void enclose(int end, String clauses) {
        enclose(end, eachColumn(WholeRowRules::nameOf), clauses);
    }

    /** Makes a subquery of the body up to a piece. Its columns get names of ours, since their own may repeat. */
    private void enclose(int end, String header, String clauses) {
        Syntax last = body.get(end - 1);
        String rows = "_rows" + last.last();
        String results = eachColumn(
                column -> nameOf(column) + " AS " + SqlText.quote(result.names().get(column)));
        edits.wrap(body.get(0), "SELECT " + results + " FROM (WITH " + rows + " (" + header + ") AS (", "");
        // The offset keeps SQLite from copying a column's expression to each place where its key names it.
        edits.endClause(last, ") SELECT * FROM " + rows + " LIMIT -1 OFFSET 0)" + clauses);
    }

    private String groupBy() {
        return " GROUP BY " + eachColumn(this::comparable);
    }

    private void sortByKeys() {
        for (Syntax term : orderTerms()) {
            Syntax value = withoutCollation(term);
            int column = columnMeantBy(value);
            edits.replace(value, value.equals(term) ? comparable(column) : nameOf(column));
        }
    }

    private List<Syntax> orderTerms() {
        int limit = indexOf(run, "limit", "returning");
        int first = Math.min(indexOf(run, "order") + 2, limit);
        return Syntax.split(run.subList(first, limit)).stream()
                .map(term -> term.get(0))
                .toList();
    }

    private static Syntax withoutCollation(Syntax term) {
        if (term.kind() == Syntax.Kind.BINARY && term.word().equals("collate")) {
            return term.parts().get(0);
        }
        return term;
    }

    /** The result column that a term of ORDER BY gives by its number, its name or its expression; or -1. */
    private int columnMeantBy(Syntax term) {
        int position = edits.positionIn(term);
        if (position > 0) {
            return position <= width() ? position - 1 : -1;
        }
        List<String> names = result.names().stream().map(SqlText::fold).toList();
        int named = names.indexOf(term.word());
        if (term.is(term.word()) && named >= 0 && named == names.lastIndexOf(term.word())) {
            return named;
        }
        for (List<Operand> row : result.rows()) {
            for (int column = 0; column < width(); column++) {
                if (isSame(term, row.get(column).syntax())) {
                    return column;
                }
            }
        }
        return -1;
    }

    private boolean isSame(Syntax term, Syntax expression) {
        boolean bothAreNames = term.kind() == Syntax.Kind.NAME && expression.kind() == Syntax.Kind.NAME;
        if (bothAreNames && expression.first() == expression.last()) {
            return term.word().equals(expression.word());
        }
        boolean hasParameter = edits.currentText(term) == null;
        return !hasParameter && wordsOf(term).equals(wordsOf(expression));
    }

    private List<String> wordsOf(Syntax syntax) {
        return edits.tokens.subList(syntax.first(), syntax.last() + 1).stream()
                .map(token -> token.isName() ? SqlText.fold(token.unquoted()) : token.text())
                .toList();
    }

    private String comparable(int column) {
        SortKey key = keyOf(column);
        return key == null ? nameOf(column) : key.ofExpression(nameOf(column)) + KeyRules.BINARY;
    }

    private @Nullable SortKey keyOf(int column) {
        return StatementRewriter.columnAt(result.rows(), column).stream()
                .map(Operand::sortKey)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private String eachColumn(IntFunction<String> sql) {
        return IntStream.range(0, width()).mapToObj(sql).collect(Collectors.joining(", "));
    }

    private int width() {
        return result.names().size();
    }

    private static String nameOf(int column) {
        return "_column" + column;
    }

    private static int indexOf(List<Syntax> pieces, String... keywords) {
        return StatementRewriter.indexOf(pieces, 0, piece -> piece.isKeyword(keywords));
    }
}
