package io.modelstore.console.internal.read;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The commonest values of the columns that have few, counted in one pass over a selection's first rows. */
public final class Facets {

    private static final int MOST_ROWS = 10_000;
    private static final int MOST_COLUMNS = 30;
    private static final int MOST_FACETS = 6;
    private static final int FEW_VALUES = 30;
    private static final int LONGEST_BYTES = 100;

    /** A value and the number of rows that have it. */
    public record Tally(@Nullable Object value, long rows) {}

    /** The values of one column, the commonest first. */
    public record Facet(String column, List<Tally> tallies) {}

    /** One column while it is counted. */
    private static final class Counter {

        final String column;
        final boolean isReference;
        /** By what is the same for equal values. */
        final Map<@Nullable Object, Tally> tallies = new LinkedHashMap<>();

        boolean givenUp;

        Counter(String column, boolean isReference) {
            this.column = column;
            this.isReference = isReference;
        }

        void add(@Nullable Object group, @Nullable Object value) {
            givenUp |= value instanceof byte[] || (!isReference && tallies.size() > FEW_VALUES);
            if (!givenUp) {
                tallies.merge(group, new Tally(value, 1), (old, one) -> new Tally(old.value, old.rows + 1));
            }
        }
    }

    private final List<Counter> counters = new ArrayList<>();
    private long rows;
    private boolean complete;

    public Facets(Sandbox sandbox, Selection selection, Predicate<String> isReference, Duration limit) {
        StringJoiner terms = new StringJoiner(", ");
        for (ColumnInfo column : selection.columns) {
            if (counters.size() < MOST_COLUMNS && !selection.key.equals(List.of(column.name()))) {
                counters.add(new Counter(column.name(), isReference.test(column.name())));
                terms.add(ifShort(column, groupTerm(selection, column)));
                terms.add(ifShort(column, Database.quoteName(column.name())));
            }
        }
        complete = true;
        if (!counters.isEmpty()) {
            Query query = selection.from().within("SELECT " + terms + " FROM ", "");
            boolean inTime = sandbox.attempt(query, limit, this::take);
            complete &= inTime;
        }
    }

    private static String groupTerm(Selection selection, ColumnInfo column) {
        String term = selection.groupTerm(column.name());
        if (column.affinity() != ColumnType.TEXT || !term.equals(Database.quoteName(column.name()))) {
            return term;
        }
        // Makes one value of those that a column without case takes for equal.
        return "iif(" + term + " = upper(" + term + "), upper(" + term + "), " + term + ")";
    }

    /** A long value is not read, and rules out its column as bytes do. */
    private static String ifShort(ColumnInfo column, String term) {
        return "iif(octet_length(" + Database.quoteName(column.name()) + ") > " + LONGEST_BYTES + ", x'00', " + term
                + ")";
    }

    private boolean take(@Nullable Object[] row) {
        if (rows == MOST_ROWS) {
            complete = false;
            return false;
        }
        rows++;
        for (int i = 0; i < counters.size(); i++) {
            counters.get(i).add(row[2 * i], row[2 * i + 1]);
        }
        return true;
    }

    /** How many rows were counted. */
    public long rows() {
        return rows;
    }

    /** Whether these were all rows of the selection. */
    public boolean isComplete() {
        return complete;
    }

    /** Only columns that tell the rows apart, and in which a value recurs. */
    public List<Facet> list() {
        return counters.stream()
                .filter(counter -> !counter.givenUp && counter.tallies.size() > 1 && counter.tallies.size() < rows)
                .limit(MOST_FACETS)
                .map(counter -> new Facet(
                        counter.column,
                        counter.tallies.values().stream()
                                .sorted(Comparator.comparingLong(Tally::rows).reversed())
                                .toList()))
                .toList();
    }
}
