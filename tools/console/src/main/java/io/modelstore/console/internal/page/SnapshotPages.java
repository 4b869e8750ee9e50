package io.modelstore.console.internal.page;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** The list of snapshots, and the page of one failure. */
public final class SnapshotPages {

    private static final int MOST_DIFFERENCES = 200;
    private static final Duration TIME_TO_COMPARE = Duration.ofSeconds(5);
    public static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private record Item(String file, String time, String method, String exception, String message, Link href) {}

    private record Change(String column, Cell then, Cell now) {}

    private record Difference(String table, String key, String where, List<Change> changes) {}

    /** Finds the rows in which a snapshot differs from the live database. */
    public interface Comparison {
        void run(Duration limit, Consumer<RowDifference> taker);
    }

    private SnapshotPages() {}

    public static String nameOf(Snapshot snapshot) {
        return String.valueOf(snapshot.file().getFileName());
    }

    /** Matched against the list, so that a parameter can never name a path. */
    public static Snapshot named(Snapshots snapshots, String name) {
        return snapshots.list().stream()
                .filter(each -> nameOf(each).equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(404, "There is no such snapshot. Older ones are deleted as new ones come."));
    }

    public static Map<String, Object> list(List<Snapshot> snapshots, Link link) {
        List<Item> items = new ArrayList<>();
        snapshots.forEach(each -> items.add(
                0,
                new Item(
                        nameOf(each),
                        TIME.format(each.time()),
                        each.method(),
                        each.exception(),
                        each.message(),
                        link.to("failure").with("snapshot", nameOf(each)))));
        return Map.of("title", "Snapshots", "items", items);
    }

    public static Map<String, Object> failure(Snapshot snapshot, Comparison comparison) {
        List<Difference> differences = new ArrayList<>();
        String cutShort = "";
        try {
            comparison.run(TIME_TO_COMPARE, found -> add(found, differences));
        } catch (Refusal e) {
            cutShort =
                    "The comparison stopped here, at its limit of rows or time. 'modelstore diff' prints every difference.";
        } catch (DataAccessException e) {
            // The failure itself is worth seeing while the server is down.
            cutShort = "The live database could not be compared: " + e.getMessage();
        }
        return Map.of(
                "title", snapshot.exception(),
                "message", snapshot.message(),
                "method", snapshot.method(),
                "time", TIME.format(snapshot.time()),
                "trace", snapshot.stackTrace(),
                "committedOnly", snapshot.committedOnly(),
                "differences", differences,
                "cutShort", cutShort,
                "restoreLink", new Link("restore", List.of()).plus("from", nameOf(snapshot)));
    }

    private static void add(RowDifference found, List<Difference> differences) {
        if (differences.size() == MOST_DIFFERENCES) {
            throw new Refusal(400, "There are more differences than a page shows.");
        }
        List<Change> changes = changedColumns(found)
                .map(column -> new Change(column, cell(found.left(), column), cell(found.right(), column)))
                .toList();
        differences.add(new Difference(found.table(), String.valueOf(found.key()), where(found), changes));
    }

    public static List<String> downloadList(List<Snapshot> snapshots, Consumer<@Nullable Object[]> taker) {
        snapshots.forEach(each -> taker.accept(
                new Object[] {nameOf(each), each.time().toString(), each.method(), each.exception(), each.message()}));
        return List.of("file", "time", "method", "exception", "message");
    }

    /** One row for each value that differs. */
    public static List<String> downloadDifferences(Comparison comparison, Consumer<@Nullable Object[]> taker) {
        comparison.run(
                Download.TIME,
                found -> changedColumns(found)
                        .forEach(column -> taker.accept(new @Nullable Object[] {
                            found.table(),
                            String.valueOf(found.key()),
                            where(found),
                            column,
                            value(found.left(), column),
                            value(found.right(), column)
                        })));
        return List.of("table", "key", "difference", "column", "snapshot", "live");
    }

    public static Comparison between(Sandbox then, Sandbox now) {
        return (limit, taker) -> then.within(
                limit,
                left -> now.within(limit, right -> {
                    then.database.diff(now.database, taker);
                    return true;
                }));
    }

    private static Stream<String> changedColumns(RowDifference found) {
        Map<String, Object> left = found.left();
        Map<String, Object> right = found.right();
        return Stream.concat(Stream.ofNullable(left), Stream.ofNullable(right))
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .filter(column ->
                        left == null || right == null || !Objects.deepEquals(left.get(column), right.get(column)));
    }

    private static String where(RowDifference found) {
        if (found.left() == null) {
            return "only in the live database";
        }
        if (found.right() == null) {
            return "only in the snapshot";
        }
        return "changed";
    }

    private static @Nullable Object value(@Nullable Map<String, Object> row, String column) {
        return row == null ? null : row.get(column);
    }

    private static Cell cell(@Nullable Map<String, Object> row, String column) {
        if (row == null) {
            return new Cell("", "none", "", "");
        }
        return Cell.of(row.get(column), Cell.IN_A_GRID);
    }
}
