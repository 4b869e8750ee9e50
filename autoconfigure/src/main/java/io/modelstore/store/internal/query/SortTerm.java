package io.modelstore.store.internal.query;

import io.modelstore.store.internal.sql.BoundSql;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One term of an ORDER BY.
 *
 * @param sql the expression that is compared
 * @param ascending its direction
 * @param nulls where its nulls go
 * @param origin what it is computed from
 */
record SortTerm(String sql, boolean ascending, Nulls nulls, Origin origin) {

    /** The place of the rows that have no value. */
    enum Nulls {
        FIRST,
        LAST,
        /** There are no such rows. */
        NONE,
        /** There can be none, as in a primary key. */
        NEVER
    }

    /** Tells how an index may serve a key. */
    sealed interface Origin {}

    /** An index has to hold the key itself. */
    record Plain() implements Origin {}

    /**
     * The place of an enum's constant in its declaration.
     *
     * @param column the expression of its name, by which an index goes
     * @param names the constants in that order
     */
    record Constant(String column, List<String> names) implements Origin {}

    /**
     * A value of the model that a reference points to.
     *
     * @param join what follows the table in a FROM clause, to give each row that value
     * @param sql the key in that join
     * @param missing true where the reference is null
     * @param broken the SELECT that gives 1 if some row points to a model that is gone
     */
    record Reference(String join, String sql, String missing, String broken) implements Origin {}

    /** A column of a table's row key. */
    static SortTerm ofRowKey(String column) {
        return new SortTerm(column, true, Nulls.NEVER, new Plain());
    }

    static String terms(List<SortTerm> keys) {
        StringBuilder terms = new StringBuilder();
        for (SortTerm key : keys) {
            terms.append(terms.isEmpty() ? "" : ", ").append(key.term());
        }
        return terms.toString();
    }

    /** Says where nulls go, since engines differ in that. */
    String term() {
        String directed = ascending ? sql : sql + " DESC";
        return switch (nulls) {
            case FIRST, LAST -> directed + " NULLS " + nulls;
            // Where our indexes have them, for a planner that goes by that even if there are none.
            case NONE -> directed + (ascending ? " NULLS FIRST" : " NULLS LAST");
            case NEVER -> directed;
        };
    }

    SortTerm reversed() {
        Nulls opposite = switch (nulls) {
            case FIRST -> Nulls.LAST;
            case LAST -> Nulls.FIRST;
            case NONE, NEVER -> nulls;
        };
        return new SortTerm(sql, !ascending, opposite, origin);
    }

    /** The same direction on another expression, for rows in which that is not null. */
    SortTerm onValuesOf(String expression) {
        return new SortTerm(expression, ascending, withoutNulls(), new Plain());
    }

    Nulls withoutNulls() {
        return nulls == Nulls.NEVER ? nulls : Nulls.NONE;
    }

    /** True for the rows that have this value. */
    BoundSql isAt(@Nullable BoundSql value) {
        return value == null ? BoundSql.of(sql + " IS NULL") : value.wrap(sql + " = ", "");
    }

    /** True for the rows that have a value, and sort after this one. For null, that is all which have a value. */
    BoundSql hasValueAfter(@Nullable BoundSql value) {
        if (value == null) {
            return BoundSql.of(sql + " IS NOT NULL");
        }
        return value.wrap(sql + (ascending ? " > " : " < "), "");
    }

    /** True for all rows that sort after this value. */
    BoundSql isAfter(@Nullable BoundSql value) {
        if (value == null && nulls != Nulls.FIRST) {
            return BoundSql.of(BoundSql.NEVER);
        }
        BoundSql values = hasValueAfter(value);
        return nulls == Nulls.LAST ? values.wrap("", " OR " + sql + " IS NULL") : values;
    }
}
