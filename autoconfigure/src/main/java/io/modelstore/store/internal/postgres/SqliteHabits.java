package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken.Kind;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.postgres.UserNames.Mention;
import io.modelstore.store.internal.postgres.UserTokens.Item;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * Keeps the meaning of SQL that was written for SQLite, above all where PostgreSQL would silently give another answer.
 * What it leaves, such as SQLite's own functions, the server refuses by name.
 */
record SqliteHabits(UserTokens tokens, UserNames names, Map<Integer, @Nullable Object> values, List<String> id) {

    private static final Pattern JSON_STEP = Pattern.compile("\\.\"([^\"]*)\"|\\.([^.\\[]+)|\\[(\\d+|#-\\d+)]");

    void rewrite() {
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.isReplaced(i) || tokens.at(i).kind() == Kind.STRING) {
                continue;
            }
            switch (tokens.word(i)) {
                case "==" -> tokens.replace(i, "=");
                case "ifnull" -> tokens.replace(i, "coalesce");
                case "is" -> rewriteIs(i);
                case "like" -> rewriteLike(i);
                case "->", "->>" -> rewriteJsonPath(i);
                case "date" -> takeDateInUtc(i);
                default -> {}
            }
        }
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.at(i).is("order") && tokens.at(i + 1).is("by")) {
                tokens.listFrom(i + 2).forEach(this::rewriteSortTerm);
            }
        }
        addMissingOrder();
    }

    /** SQLite gives groups in the order of their keys, and a table's rows in that of their insertion. */
    private void addMissingOrder() {
        boolean isPlainSelect = tokens.at(0).is("select")
                && !tokens.statementHas(
                        0, "order", "distinct", "union", "intersect", "except", "rollup", "cube", "grouping");
        if (!isPlainSelect) {
            return;
        }
        List<BoundSql> terms = List.of();
        String rowId = names.rowIdOf(0);
        if (rowId != null && tokens.listFrom(1).stream().noneMatch(this::hasCall)) {
            terms = List.of(BoundSql.of(rowId));
        }
        int last = 0;
        while (last + 1 < tokens.size() && !tokens.at(last + 1).isAnyOf("limit", "offset", "fetch", "for")) {
            if (tokens.at(last).is("group") && tokens.at(last + 1).is("by")) {
                terms = tokens.listFrom(last + 2).stream()
                        .map(key -> tokens.render(key).wrap("", " NULLS FIRST"))
                        .toList();
            }
            last = tokens.endOf(last + 1);
        }
        // The server would not know that two parameters are the same.
        if (!terms.isEmpty() && terms.stream().allMatch(term -> term.arguments().isEmpty())) {
            tokens.append(last, UserTokens.concat(terms, ", ").wrap(" ORDER BY ", ""));
        }
    }

    /** A call may be that of an aggregate, beside which no row id can be named. */
    private boolean hasCall(Item item) {
        return IntStream.range(item.first(), item.last())
                .anyMatch(i -> tokens.at(i).is("("));
    }

    /** SQLite's IS takes any value. */
    private void rewriteIs(int is) {
        boolean negated = tokens.at(is + 1).is("not");
        int operand = negated ? is + 2 : is + 1;
        boolean isNull = tokens.isParameter(operand) && values.get(operand) == null;
        if (isNull || tokens.at(operand).isAnyOf("null", "true", "false", "unknown", "distinct")) {
            return;
        }
        tokens.replace(is, negated ? "IS DISTINCT FROM" : "IS NOT DISTINCT FROM");
        if (negated) {
            tokens.replace(is + 1, "");
        }
    }

    /** It ignores the case of ASCII letters, as ILIKE does on our columns, and has no escape unless it is given one. */
    private void rewriteLike(int like) {
        if (tokens.at(like + 1).isAnyOf("any", "all", "some")) {
            return;
        }
        tokens.replace(like, "ILIKE");
        int last = tokens.endOf(like + 1);
        while (tokens.at(last + 1).isAnyOf("||", ".", "::", "->", "->>", "(")) {
            last = tokens.endOf(tokens.at(last + 1).is("(") ? last + 1 : last + 2);
        }
        if (!tokens.at(last + 1).is("escape")) {
            tokens.append(last, " ESCAPE ''");
        }
    }

    /** PostgreSQL would look for a member with the name {@code $.city}, and find none. */
    private void rewriteJsonPath(int operator) {
        int operand = operator + 1;
        Object path =
                tokens.at(operand).kind() == Kind.STRING ? tokens.at(operand).unquoted() : values.get(operand);
        if (!(path instanceof String text) || !text.matches("(?s)\\$([.\\[].*)?")) {
            return;
        }
        List<String> steps = new ArrayList<>();
        Matcher step = JSON_STEP.matcher(text);
        for (int at = 1; at < text.length(); at = step.end()) {
            if (!step.region(at, text.length()).lookingAt()) {
                throw new InvalidDataAccessApiUsageException(
                        "A JSON path in the SQL is malformed. Write it like '$.address.lines[0]'.");
            }
            String name = step.group(1) == null ? step.group(2) : step.group(1);
            steps.add(name == null ? step.group(3).replace("#", "") : name);
        }
        tokens.replace(operator, " " + tokens.word(operator).replace('-', '#'));
        tokens.replace(
                operand, " E" + SqlText.literal(NativeValue.arrayOf(steps).replace("\\", "\\\\")));
    }

    /** The server would go by the time zone of the JVM. */
    private void takeDateInUtc(int function) {
        Mention column = names.mention(function + 2, tokens.endOf(function + 1) - 1);
        if (column != null
                && List.of(NativeType.INSTANT, NativeType.ZONED)
                        .contains(column.field().type())) {
            tokens.append(column.last(), " AT TIME ZONE 'UTC'");
        }
    }

    /** Null is the least value. That is also where our indexes have it, except for the id's, which has none. */
    private void rewriteSortTerm(Item term) {
        int last = term.first();
        while (tokens.endOf(last) < term.last() && !endsTerm(tokens.endOf(last) + 1)) {
            last = tokens.endOf(last) + 1;
        }
        last = tokens.endOf(last);
        boolean placesNulls = tokens.at(last - 1).is("nulls");
        int direction = placesNulls ? last - 2 : last;
        boolean descending = tokens.at(direction).is("desc") && direction > term.first();
        boolean directed = descending || (tokens.at(direction).is("asc") && direction > term.first());
        Mention column = names.mention(term.first(), directed ? direction - 1 : direction);
        boolean isId = column != null
                && id.contains(column.field().column().name())
                && !tokens.statementHas(last, "left", "right", "full");
        if (!placesNulls && !isId) {
            tokens.append(last, descending ? " NULLS LAST" : " NULLS FIRST");
        }
        boolean sortsRows = tokens.place(last).scope() > tokens.place(last).opener()
                && !tokens.statementHas(last, "group", "distinct", "union", "intersect", "except");
        if (sortsRows
                && column != null
                && column.row() != null
                && UserValues.TIMES.contains(column.field().type())) {
            tokens.append(last, ", " + column.parts().get(1) + (descending ? " DESC" : ""));
        }
    }

    /** The frame of a window, or a lock. */
    private boolean endsTerm(int index) {
        return tokens.at(index).isAnyOf("rows", "range", "groups", "for", "fetch") && !tokens.startsValue(index);
    }
}
