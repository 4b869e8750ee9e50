package io.modelstore.console.internal.read;

import static java.util.Objects.requireNonNull;

import io.modelstore.database.Database;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.dao.DataAccessException;

/**
 * A number of rows, as far as they could be counted in time. It prints as a page shows it.
 *
 * @param exact false if there may be more
 */
public record RowCount(long rows, boolean exact) {

    private static final int FIRST_ROWS = 10_000;
    private static final long SMALL_FILE_BYTES = 512L << 20;

    /** Of all rows of a table or view. */
    public static RowCount ofAll(Sandbox sandbox, String name, Duration limit) {
        long bytes = sandbox.within(
                Sandbox.PAGE_TIME, session -> session.number("PRAGMA page_count") * session.number("PRAGMA page_size"));
        if (bytes > SMALL_FILE_BYTES || sandbox.database.view(name).exists()) {
            return of(sandbox, Filter.from(name, List.of()), limit);
        }
        // This counts by pages, which is many times faster. But it is one step, which no time limit can stop.
        Query quick = Query.of("SELECT count(*) FROM main." + Database.quoteName(name), List.of());
        return number(sandbox, quick, limit)
                .map(rows -> new RowCount(rows, true))
                .orElse(new RowCount(0, false));
    }

    /** Of the rows that a FROM clause gives. */
    static RowCount of(Sandbox sandbox, Query from, Duration limit) {
        long start = System.nanoTime();
        Query firstRows = from.within("SELECT count(1) FROM (SELECT 1 FROM ", " LIMIT " + FIRST_ROWS + ")");
        Optional<Long> first = number(sandbox, firstRows, limit);
        if (first.isEmpty() || first.get() < FIRST_ROWS) {
            return new RowCount(first.orElse(0L), first.isPresent());
        }
        return number(sandbox, from.within("SELECT count(1) FROM ", ""), limit.minusNanos(System.nanoTime() - start))
                .map(rows -> new RowCount(rows, true))
                .orElse(new RowCount(FIRST_ROWS, false));
    }

    private static Optional<Long> number(Sandbox sandbox, Query query, Duration limit) {
        List<Long> found = new ArrayList<>();
        try {
            sandbox.attempt(query, limit, row -> found.add((Long) requireNonNull(row[0])));
        } catch (DataAccessException brokenViewOrMissingModule) {
            return Optional.empty();
        }
        return found.stream().findFirst();
    }

    /** With what is known from rows that were read. */
    public RowCount atLeast(long seen) {
        return exact ? this : new RowCount(Math.max(rows, seen), false);
    }

    @Override
    public String toString() {
        if (!exact && rows == 0) {
            return Cell.rows(Optional.empty());
        }
        return (exact ? "" : "at least ") + Cell.rows(Optional.of(rows));
    }
}
