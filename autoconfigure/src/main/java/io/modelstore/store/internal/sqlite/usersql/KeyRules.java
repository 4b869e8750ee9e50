package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.SortKeyFunctions;
import io.modelstore.connection.internal.text.SqlText;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Has a user's SQL compare, sort and group decimals and zoned times by their keys, which an index can hold. */
final class KeyRules {

    /** Otherwise a key would take on a collation that is named inside it. */
    static final String BINARY = " COLLATE BINARY";

    private final SqlEdits edits;

    KeyRules(SqlEdits edits) {
        this.edits = edits;
    }

    void compare(SortKey key, List<Operand> operands) {
        boolean testsForNull = operands.size() == 2 && operands.get(1).isNull();
        if (!testsForNull) {
            operands.forEach(operand -> toKey(key, operand.syntax()));
        }
    }

    void compareWithRows(SortKey key, Syntax value, Syntax subquery) {
        toKey(key, value);
        selectKeys(List.of(key), subquery);
    }

    /**
     * Has a subquery give the key of each column that has one. They are taken outside it, since its own clauses may
     * refer to its result.
     */
    void selectKeys(List<@Nullable SortKey> keys, Syntax subquery) {
        StringJoiner header = new StringJoiner(", ");
        StringJoiner results = new StringJoiner(", ");
        for (int i = 0; i < keys.size(); i++) {
            SortKey key = keys.get(i);
            String column = "_value" + i;
            header.add(column);
            results.add(key == null ? column : key.ofExpression(column));
        }
        String rows = "_rows" + subquery.first();
        edits.wrap(subquery, "(WITH " + rows + " (" + header + ") AS ", " SELECT " + results + " FROM " + rows + ")");
    }

    /** Has nullif compare by key. */
    void nullIfEqual(SortKey key, Syntax call, Operand first) {
        edits.replace(call.first(), SortKeyFunctions.NULL_IF);
        edits.wrap(first.syntax(), SqlText.literal(key.name()) + ", ", "");
    }

    /** For an operand that is only sorted, grouped or counted. */
    void toKey(Operand operand) {
        SortKey key = operand.sortKey();
        if (key != null) {
            toKey(key, operand.syntax());
        }
    }

    void toKey(SortKey key, Syntax syntax) {
        if (syntax.kind() == Syntax.Kind.PARAMETER) {
            edits.sortKeys.put(syntax.first(), key);
        } else {
            edits.wrap(syntax, key.startOfCall(SortKeyFunctions.KEY), ")" + BINARY);
        }
    }

    /** For a term of ORDER BY or GROUP BY that is the alias or the number of a result column. */
    void sortByResult(Syntax term, @Nullable Operand result, NameScope scope) {
        SortKey key = result == null ? null : result.sortKey();
        if (result == null) {
            edits.needsCollations = true;
        } else if (key != null) {
            String expression = edits.currentText(result.syntax());
            if (expression != null) {
                edits.replace(term, key.ofExpression(expression) + BINARY);
            } else if (term.kind() == Syntax.Kind.NAME && !scope.mayHaveColumn(term.word())) {
                toKey(key, term);
            } else {
                edits.needsCollations = true;
            }
        }
    }

    /** Lets min or max choose by key. The call still picks the row for the other columns, and can have a window. */
    void choose(SortKey key, Syntax call, List<Operand> arguments) {
        arguments.forEach(
                argument -> edits.wrap(argument.syntax(), key.startOfCall(SortKeyFunctions.WITH_KEY), ")" + BINARY));
        edits.wrap(call, key.startOfCall(SortKeyFunctions.WITHOUT_KEY), ")" + key.collateClause());
    }

    /** A SELECT DISTINCT of plain columns becomes a GROUP BY, which can take keys and use their index. Tells if it did. */
    boolean groupInPlaceOfDistinct(Map<String, List<Syntax>> clauses, List<Operand> row) {
        List<Syntax> select = clauses.getOrDefault("select", List.of());
        List<Syntax> before = clauses.getOrDefault("where", clauses.getOrDefault("from", List.of()));
        boolean possible = !select.isEmpty()
                && select.get(0).isKeyword("distinct")
                && !before.isEmpty()
                && before.stream().noneMatch(piece -> piece.is("window"))
                && !clauses.containsKey("group")
                && row.stream().allMatch(value -> value.syntax().kind() == Syntax.Kind.NAME)
                && row.stream().anyMatch(value -> value.sortKey() != null);
        if (!possible) {
            return false;
        }
        StringJoiner terms = new StringJoiner(", ", " GROUP BY ", "");
        for (Operand value : row) {
            SortKey key = value.sortKey();
            String column = edits.currentText(value.syntax());
            if (column == null) {
                return false;
            }
            terms.add(key == null ? column : key.ofExpression(column) + BINARY);
        }
        edits.replace(select.get(0), "");
        edits.endClause(before.get(before.size() - 1), terms.toString());
        return true;
    }
}
