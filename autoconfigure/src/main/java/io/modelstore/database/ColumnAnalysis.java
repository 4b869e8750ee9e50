package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a column holds.
 *
 * @param column its name
 * @param rows the number of rows
 * @param nulls how many are null
 * @param blanks how many are empty text
 * @param distinct the number of different values, without null
 * @param mostCommon the commonest values; empty if no value repeats
 * @param leastCommon the rarest values; empty if the commonest already cover them
 */
public record ColumnAnalysis(
        String column,
        long rows,
        long nulls,
        long blanks,
        long distinct,
        List<ValueCount> mostCommon,
        List<ValueCount> leastCommon) {

    /**
     * A value and how often it occurs.
     *
     * @param value the value
     * @param count the number of rows that have it
     */
    public record ValueCount(@Nullable Object value, long count) {}

    static ColumnAnalysis of(Session session, String table, String column, int limit) {
        String value = "t." + quote(column);
        String from = " FROM " + quote(table) + " AS t";
        Totals totals = session.list(
                        "SELECT count(*), count(*) - count(" + value + "), total(" + value + " = ''), count(DISTINCT "
                                + value + ")" + from,
                        row -> new Totals(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)))
                .get(0);
        Function<String, List<ValueCount>> counts = order -> session.list(
                "SELECT " + value + ", count(*)" + from + " GROUP BY 1 ORDER BY " + order + " LIMIT ?",
                row -> new ValueCount(ResultSets.row(row, 1)[0], row.getLong(2)),
                limit);
        List<ValueCount> mostCommon = List.of();
        List<ValueCount> leastCommon = List.of();
        boolean repeats = totals.distinct < totals.rows;
        if (repeats) {
            mostCommon = counts.apply("2 DESC, 1");
            if (totals.distinct > limit) {
                leastCommon = counts.apply("2, 1 DESC");
            }
        }
        return new ColumnAnalysis(
                column, totals.rows, totals.nulls, totals.blanks, totals.distinct, mostCommon, leastCommon);
    }

    private record Totals(long rows, long nulls, long blanks, long distinct) {}
}
