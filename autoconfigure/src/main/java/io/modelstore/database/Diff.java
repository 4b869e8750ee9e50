package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares two databases table by table, walking both in key order, in bounded memory. */
final class Diff {

    private Diff() {}

    static void run(Database left, Database right, Consumer<RowDifference> found) {
        Map<String, String> tables = new TreeMap<>();
        Stream.of(left, right)
                .flatMap(side -> side.connections.read(session -> new Catalog(session).ordinaryTables()).stream())
                .filter(table -> !table.startsWith("_modelstore_"))
                .forEach(table -> tables.putIfAbsent(SqlText.fold(table), table));
        for (String table : tables.values()) {
            try (Stream<RowQuery.Keyed> ours = rows(left.table(table));
                    Stream<RowQuery.Keyed> theirs = rows(right.table(table))) {
                merge(table, ours.iterator(), theirs.iterator(), found);
            }
        }
    }

    private static Stream<RowQuery.Keyed> rows(Table table) {
        if (!table.exists()) {
            return Stream.empty();
        }
        String keyOrder = table.primaryKey().stream()
                .map(column -> quote(column) + " COLLATE BINARY")
                .collect(joining(", "));
        return table.rows().orderBy(keyOrder).withKeys();
    }

    private static void merge(
            String table,
            Iterator<RowQuery.Keyed> left,
            Iterator<RowQuery.Keyed> right,
            Consumer<RowDifference> found) {
        RowQuery.Keyed ours = next(left);
        RowQuery.Keyed theirs = next(right);
        while (ours != null || theirs != null) {
            int order = compareKeys(ours, theirs);
            if (order < 0) {
                RowQuery.Keyed only = requireNonNull(ours);
                found.accept(new RowDifference(table, only.key(), only.row(), null));
                ours = next(left);
            } else if (order > 0) {
                RowQuery.Keyed only = requireNonNull(theirs);
                found.accept(new RowDifference(table, only.key(), null, only.row()));
                theirs = next(right);
            } else {
                reportIfChanged(table, requireNonNull(ours), requireNonNull(theirs), found);
                ours = next(left);
                theirs = next(right);
            }
        }
    }

    /** A side that has run out of rows sorts last. */
    private static int compareKeys(RowQuery.@Nullable Keyed left, RowQuery.@Nullable Keyed right) {
        if (left == null) {
            return 1;
        }
        if (right == null) {
            return -1;
        }
        return compare(left.key(), right.key());
    }

    private static void reportIfChanged(
            String table, RowQuery.Keyed left, RowQuery.Keyed right, Consumer<RowDifference> found) {
        if (!same(left.row(), right.row())) {
            found.accept(new RowDifference(table, left.key(), left.row(), right.row()));
        }
    }

    private static RowQuery.@Nullable Keyed next(Iterator<RowQuery.Keyed> rows) {
        return rows.hasNext() ? rows.next() : null;
    }

    /** A column that only one side has counts as null on the other. */
    private static boolean same(Map<String, Object> left, Map<String, Object> right) {
        return Stream.concat(left.keySet().stream(), right.keySet().stream())
                .allMatch(column -> Objects.deepEquals(left.get(column), right.get(column)));
    }

    /** SQLite's own order: null, numbers, text by code point, then bytes. */
    private static int compare(@Nullable Object a, @Nullable Object b) {
        if (a instanceof List<?> left && b instanceof List<?> right) {
            return Arrays.compare(left.toArray(), right.toArray(), Diff::compare);
        }
        if (a instanceof Long left && b instanceof Long right) {
            return left.compareTo(right);
        }
        if (a instanceof Number left && b instanceof Number right) {
            return Double.compare(left.doubleValue(), right.doubleValue());
        }
        if (a instanceof String left && b instanceof String right) {
            return Arrays.compareUnsigned(
                    left.getBytes(StandardCharsets.UTF_8), right.getBytes(StandardCharsets.UTF_8));
        }
        if (a instanceof byte[] left && b instanceof byte[] right) {
            return Arrays.compareUnsigned(left, right);
        }
        return Integer.compare(rank(a), rank(b));
    }

    private static int rank(@Nullable Object value) {
        if (value == null) {
            return 0;
        }
        if (value instanceof Number) {
            return 1;
        }
        if (value instanceof String) {
            return 2;
        }
        if (value instanceof byte[]) {
            return 3;
        }
        return 4;
    }
}
