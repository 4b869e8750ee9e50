package io.modelstore.store.internal.cost;

import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.store.internal.cost.ColumnMentions.Mention;
import io.modelstore.store.internal.sql.QueryPlan;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TextSql;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells from a query's shape and plan which properties an index would help with. */
final class IndexAdvice {

    /** The operators that an index answers. The shape has single spaces, and a column may lead a row of values. */
    private static final String OPERATOR = "(?:==?|<=|>=|<(?![<>])|>(?!>))";

    private static final Pattern COMPARISON_AFTER =
            Pattern.compile("(?i)(?: collate binary|, [^()]*\\))?(?: ?" + OPERATOR + "| (?:IN|BETWEEN|IS(?! NOT))\\b)");
    private static final Pattern OPERAND_BEFORE = Pattern.compile("(?i)(?:WHERE|AND|OR|ON) \\(*$");
    private static final Pattern COMPARISON_BEFORE = Pattern.compile("(?<![<>!-])" + OPERATOR + " ?$");
    private static final Pattern END_OF_OPERAND = Pattern.compile("(?i)$|\\)| [a-z]");
    private static final Pattern FIRST_SORT_KEY = Pattern.compile("(?i)ORDER BY (?:\\(SELECT )*$");
    private static final Pattern NEGATION_AFTER = Pattern.compile("(?i) IS NOT TRUE");
    private static final int LOOK_BACK = 60;

    private final String shape;
    private final TextSql text;
    private final List<Mention> unindexed;

    private IndexAdvice(String shape, TableGraph graph) {
        this.shape = shape;
        this.text = graph.root.dialect().text();
        this.unindexed = ColumnMentions.in(shape, graph.root.entity.reachable()).stream()
                .filter(IndexAdvice::lacksIndex)
                .toList();
    }

    /** Names such as {@code Item.sku}. An index for a condition comes before one for the order. */
    static List<String> propertiesToIndex(String shape, QueryPlan plan, TableGraph graph) {
        if (!plan.scansTable()) {
            return List.of();
        }
        IndexAdvice advice = new IndexAdvice(shape, graph);
        List<String> compared = advice.propertiesThat(advice::isCompared);
        if (!compared.isEmpty() || !plan.sortsRows()) {
            return compared;
        }
        return advice.propertiesThat(advice::leadsTheOrder);
    }

    private static boolean lacksIndex(Mention mention) {
        EntityType entity = mention.entity();
        String name = entity.columnNames().get(mention.column());
        return !entity.rulesOf(mention.column()).unique()
                && Stream.concat(entity.indexes().stream(), entity.jpaIndexes().stream())
                        .noneMatch(index -> index.columns().get(0).equals(name));
    }

    private List<String> propertiesThat(Predicate<Mention> test) {
        return unindexed.stream()
                .filter(test)
                .flatMap(IndexAdvice::valueProperty)
                .distinct()
                .toList();
    }

    /** Nothing for an id or a reference, which always has an index. */
    private static Stream<String> valueProperty(Mention mention) {
        return mention.entity()
                .slots()
                .filter(slot -> slot.kind() == PropertyMapping.Kind.VALUE && slot.column() == mention.column())
                .map(slot -> mention.entity().name() + "." + slot.path());
    }

    /** An indexed property also serves finders with IgnoreCase and StartingWith, which wrap it in functions until then. */
    private boolean isCompared(Mention mention) {
        if (isNegated(mention)) {
            return false;
        }
        for (String operand : List.of(mention.text(), QueryShape.withoutValues(text.foldCase(mention.text())))) {
            int start = startOf(operand, mention);
            if (start >= 0 && isComparedOperand(start, start + operand.length())) {
                return true;
            }
            String startsWith =
                    QueryShape.withoutValues(text.startsWith(operand, "a").sql());
            if (startOf(startsWith, mention) >= 0) {
                return true;
            }
        }
        return false;
    }

    /** An index cannot find the rows that do not match. A finder's Not follows the brackets around its condition. */
    private boolean isNegated(Mention mention) {
        int depth = 0;
        for (SqlToken token : SqlToken.scan(shape.substring(mention.start()))) {
            if (token.is("(")) {
                depth++;
            } else if (token.is(")") && depth > 0) {
                depth--;
            } else if (token.is(")") && follows(NEGATION_AFTER, mention.start() + token.end())) {
                return true;
            }
        }
        return false;
    }

    private boolean isComparedOperand(int start, int end) {
        boolean isLeftSide = precedes(OPERAND_BEFORE, start) && follows(COMPARISON_AFTER, end);
        return isLeftSide || (precedes(COMPARISON_BEFORE, start) && follows(END_OF_OPERAND, end));
    }

    private boolean leadsTheOrder(Mention mention) {
        return precedes(FIRST_SORT_KEY, mention.start())
                && follows(END_OF_OPERAND, mention.start() + mention.text().length());
    }

    /** Where the expression starts if the mention stands in it, or else -1. */
    private int startOf(String expression, Mention mention) {
        int start = mention.start() - expression.indexOf(mention.text());
        return shape.startsWith(expression, start) ? start : -1;
    }

    private boolean precedes(Pattern pattern, int offset) {
        return pattern.matcher(shape.substring(Math.max(0, offset - LOOK_BACK), offset))
                .find();
    }

    private boolean follows(Pattern pattern, int offset) {
        return pattern.matcher(shape).region(offset, shape.length()).lookingAt();
    }
}
