package io.modelstore.console.internal.read;

import static java.util.Objects.requireNonNull;

import io.modelstore.console.internal.read.Facets.Tally;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The commonest values of one column, among as many of a selection's first rows as could be counted in time.
 *
 * @param complete whether those were all its rows
 */
public record CommonValues(List<Tally> tallies, long rows, boolean complete) {

    private static final int MOST_VALUES = 30;

    public static CommonValues of(Sandbox sandbox, Selection selection, String column, Budget budget) {
        String name = selection.known(column);
        String group = selection.groupTerm(column);
        CommonValues best = new CommonValues(List.of(), 0, false);
        // A query that is stopped gives nothing, so each sample is ten times the last.
        for (long sample = 1000; !best.complete; sample *= 10) {
            Query query = selection
                    .from()
                    .within(
                            "SELECT " + name + ", count(*), sum(count(*)) OVER () FROM (SELECT " + name + " AS " + name
                                    + " FROM ",
                            " LIMIT " + sample + ") GROUP BY " + group + " ORDER BY 2 DESC, " + group + " LIMIT "
                                    + MOST_VALUES);
            List<@Nullable Object[]> found = new ArrayList<>();
            if (!sandbox.attempt(query, budget.share(), found::add)) {
                break;
            }
            long rows = found.isEmpty() ? 0 : (Long) requireNonNull(found.get(0)[2]);
            List<Tally> tallies = found.stream()
                    .map(row -> new Tally(row[0], (Long) requireNonNull(row[1])))
                    .toList();
            best = new CommonValues(tallies, rows, rows < sample);
        }
        return best;
    }
}
