package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The commonest values of the columns that have few, counted in a selection's first rows. */
public final class Facets {

    private static final int TRIAL_ROWS = 200;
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
        /** Selects what is the same for equal values, and the value. */
        final String terms;

        final boolean isReference;
        /** By what is the same for equal values. */
        final Map<@Nullable Object, Tally> tallies = new LinkedHashMap<>();

        boolean givenUp;

        Counter(String column, String terms, boolean isReference) {
            this.terms = terms;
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

    private final List<Counter> counters;
    private final int mostRows;
    private long rows;
    private boolean complete = true;

    private Facets(List<Counter> counters, int mostRows) {
        this.counters = counters;
        this.mostRows = mostRows;
    }

    /** A few rows rule out most columns, so that the others are counted faster. */
    public static Facets of(Sandbox sandbox, Selection selection, Predicate<String> isReference, Budget budget) {
        List<Counter> all = selection.columns.stream()
                .filter(column -> !selection.key.equals(List.of(column.name())))
                .limit(MOST_COLUMNS)
                .map(column -> new Counter(column.name(), terms(selection, column), isReference.test(column.name())))
                .toList();
        Facets trial = new Facets(all, TRIAL_ROWS).count(sandbox, selection, budget.rest());
        if (trial.complete || trial.rows < TRIAL_ROWS) {
            return trial;
        }
        List<Counter> promising = all.stream()
                .filter(counter -> !counter.givenUp)
                .map(counter -> new Counter(counter.column, counter.terms, counter.isReference))
                .toList();
        Facets full = new Facets(promising, MOST_ROWS).count(sandbox, selection, budget.rest());
        return full.rows < trial.rows ? trial : full;
    }

    private Facets count(Sandbox sandbox, Selection selection, Duration limit) {
        if (!counters.isEmpty()) {
            String terms = counters.stream().map(counter -> counter.terms).collect(joining(", "));
            boolean inTime =
                    sandbox.attempt(selection.from().within("SELECT " + terms + " FROM ", ""), limit, this::take);
            complete &= inTime;
        }
        return this;
    }

    private static String terms(Selection selection, ColumnInfo column) {
        return ifShort(column, groupTerm(selection, column)) + ", "
                + ifShort(column, Database.quoteName(column.name()));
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
        if (rows == mostRows) {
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
