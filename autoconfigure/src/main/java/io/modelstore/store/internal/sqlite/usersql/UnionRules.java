package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A union can only compare whole result columns. So it becomes a subquery, whose rows are grouped and sorted by key. */
final class UnionRules {

    private final SqlEdits edits;
    private final List<Syntax> run;
    private final StatementRewriter.Result result;

    /** The run is a compound that is not recursive. */
    UnionRules(SqlEdits edits, List<Syntax> run, StatementRewriter.Result result) {
        this.edits = edits;
        this.run = run;
        this.result = result;
    }

    /** Leaves a compound of another form to its collations. */
    void compareByKeys() {
        boolean columnsAreKnown = !result.rows().isEmpty()
                && result.rows().get(0).size() == result.columns().size();
        boolean hasKeys = result.columns().values().stream().anyMatch(value -> value.sortKey() != null);
        if (!columnsAreKnown || !hasKeys || indexOf("intersect", "except", "values") < run.size()) {
            return;
        }
        List<Syntax> distinctUnions = IntStream.range(0, run.size() - 1)
                .filter(i -> run.get(i).isKeyword("union") && !run.get(i + 1).isKeyword("all"))
                .mapToObj(run::get)
                .toList();
        List<Syntax> unions =
                run.stream().filter(piece -> piece.isKeyword("union")).toList();
        // The last UNION removes the repeats among all rows before it.
        boolean distinct = distinctUnions.contains(unions.get(unions.size() - 1));
        int order = indexOf("order");
        if (!distinct && (order == run.size() || !distinctUnions.isEmpty())) {
            return;
        }

        Map<String, String> keys = keysByName();
        List<String> inOrder = List.copyOf(keys.values());
        Map<Syntax, String> terms = new LinkedHashMap<>();
        int limit = indexOf("limit");
        for (List<Syntax> term : Syntax.split(run.subList(Math.min(order + 2, limit), limit))) {
            Syntax name = term.get(0);
            int position = edits.positionIn(name);
            String key = name.kind() == Syntax.Kind.NAME ? keys.get(name.word()) : null;
            if (position > 0 && position <= inOrder.size()) {
                key = inOrder.get(position - 1);
            }
            if (key == null || name.first() != name.last()) {
                return;
            }
            terms.put(name, key);
        }

        terms.forEach(edits::replace);
        distinctUnions.forEach(union -> edits.replace(union, "UNION ALL"));
        String groups = distinct ? " GROUP BY " + String.join(", ", inOrder) : "";
        Syntax last = run.get(Math.min(order, limit) - 1);
        edits.wrap(run.get(0), "SELECT * FROM (", "");
        edits.endClause(last, ")" + groups);
    }

    /** What stands for each result column outside the subquery. */
    private Map<String, String> keysByName() {
        Map<String, String> keys = new LinkedHashMap<>();
        result.columns().forEach((name, value) -> {
            SortKey key = value.sortKey();
            // In double quotes, a name that SQLite does not find would be taken for a string.
            String column = "`" + name.replace("`", "``") + "`";
            keys.put(name, key == null ? column : key.ofExpression(column) + KeyRules.BINARY);
        });
        return keys;
    }

    private int indexOf(String... keywords) {
        return IntStream.range(0, run.size())
                .filter(i -> run.get(i).isKeyword(keywords))
                .findFirst()
                .orElse(run.size());
    }
}
