package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An order of rows, and the conditions for the rows that come after a given one. Null is the least value.
 *
 * @param hasNoTies whether the terms tell all rows apart, which those of a view do not
 */
record RowOrder(List<Term> terms, boolean hasNoTies) {

    /** An expression to order by. */
    record Term(String sql, boolean down, boolean nullable) {}

    String clause() {
        if (terms.isEmpty()) {
            return "";
        }
        return terms.stream()
                .map(term -> term.sql + (term.down ? " DESC" : ""))
                .collect(joining(", ", " ORDER BY ", ""));
    }

    int fingerprint() {
        return clause().hashCode();
    }

    Term first() {
        return terms.get(0);
    }

    /** The order of the rows that are equal in the first term. */
    RowOrder ofTies() {
        return new RowOrder(terms.subList(1, terms.size()), hasNoTies);
    }

    RowOrder reversed() {
        return new RowOrder(
                terms.stream()
                        .map(term -> new Term(term.sql, !term.down, term.nullable))
                        .toList(),
                hasNoTies);
    }

    /**
     * The rows after the one with these values, as ranges that follow one another. An index can seek the start of
     * each, which it could not for one condition with OR.
     */
    List<Query> rangesAfter(List<@Nullable Object> values) {
        List<Query> ranges = new ArrayList<>();
        for (int differing = terms.size() - 1; differing >= 0; differing--) {
            for (Query beyond : beyond(terms.get(differing), values.get(differing))) {
                List<Query> conditions = new ArrayList<>();
                for (int i = 0; i < differing; i++) {
                    conditions.add(same(terms.get(i), values.get(i)));
                }
                conditions.add(beyond);
                ranges.add(Query.joined(" AND ", conditions));
            }
        }
        return ranges;
    }

    /** The rows up to the last that has this value of the first term, as ranges that follow one another. */
    List<Query> rangesThrough(@Nullable Object value) {
        List<Query> ranges = new ArrayList<>(beyond(reversed().terms.get(0), value));
        Collections.reverse(ranges);
        ranges.add(same(terms.get(0), value));
        return ranges;
    }

    /** The rows that follow those of {@link #rangesThrough}. */
    List<Query> rangesBeyond(@Nullable Object value) {
        return beyond(first(), value);
    }

    private static Query same(Term term, @Nullable Object value) {
        if (value == null) {
            return Query.of(term.sql + " IS NULL", List.of());
        }
        return Query.of(term.sql + " = ?", List.of(value));
    }

    private static List<Query> beyond(Term term, @Nullable Object value) {
        if (value == null) {
            return term.down ? List.of() : List.of(Query.of(term.sql + " IS NOT NULL", List.of()));
        }
        if (!term.down) {
            return List.of(Query.of(term.sql + " > ?", List.of(value)));
        }
        Query less = Query.of(term.sql + " < ?", List.of(value));
        return term.nullable ? List.of(less, same(term, null)) : List.of(less);
    }
}
