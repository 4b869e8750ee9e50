package io.modelstore.store.internal.copy;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** Copies a store table by table, and then reads each table back and compares every row with its original. */
public final class StoreCopy {

    private static final int ROWS_BETWEEN_REPORTS = 10_000;

    private final CopySource source;
    private final CopyTarget target;
    private final CopyListener listener;
    private long total;
    private long written;
    private long compared;

    /**
     * What was copied, without ModelStore's own records.
     *
     * @param tables how many tables
     * @param rows how many rows
     */
    public record Totals(int tables, long rows) {}

    private StoreCopy(CopySource source, CopyTarget target, CopyListener listener) {
        this.source = source;
        this.target = target;
        this.listener = listener;
    }

    /** If it throws, the caller must discard the target's changes. */
    public static Totals run(CopySource source, CopyTarget target, CopyListener listener) {
        return new StoreCopy(source, target, listener).run();
    }

    private Totals run() {
        StoreLayout layout = source.layout(listener);
        target.create(layout, listener);
        Map<String, Long> counts = new HashMap<>();
        int tables = 0;
        for (TableLayout table : layout.tables()) {
            long count = source.count(table);
            counts.put(table.name(), count);
            if (!table.isBookkeeping()) {
                total += count;
                tables++;
            }
        }
        for (TableLayout table : layout.tables()) {
            try {
                write(table);
                if (source.isSteady()) {
                    compare(table);
                    requireCount(table, counts.getOrDefault(table.name(), 0L));
                }
            } catch (RefusedValueException e) {
                throw refusal(table, e);
            }
        }
        target.finish(layout, listener);
        listener.advanced(written, 1);
        return new Totals(tables, written);
    }

    private void write(TableLayout table) {
        target.write(
                table,
                action -> source.forEachRow(table, row -> {
                    action.accept(row);
                    if (!table.isBookkeeping()) {
                        written++;
                        reportProgress();
                    }
                }));
    }

    private void compare(TableLayout table) {
        AtomicLong number = new AtomicLong();
        target.readBack(
                table,
                copies -> source.forEachRow(table, row -> {
                    compare(table, number.incrementAndGet(), row, copies.of(row));
                    if (!table.isBookkeeping()) {
                        compared++;
                        reportProgress();
                    }
                }));
    }

    private void compare(TableLayout table, long number, @Nullable Object[] row, @Nullable Object @Nullable [] copy) {
        if (copy == null) {
            throw new RefusedValueException(number, "", "the row is missing from the copy");
        }
        for (int i = 0; i < row.length; i++) {
            if (!isSame(table, i, row[i], copy[i])) {
                throw new RefusedValueException(number, table.columns().get(i).name(), "its value would change");
            }
        }
    }

    private boolean isSame(TableLayout table, int column, @Nullable Object original, @Nullable Object copy) {
        if (Objects.deepEquals(original, copy)) {
            return true;
        }
        if (original == null || copy == null) {
            return false;
        }
        return isSameNumber(original, copy) || target.meansTheSame(table, column, original, copy);
    }

    /** A file keeps 2.0 as the integer 2 in a numeric column, and 2 as 2.0 in a real one. */
    private static boolean isSameNumber(Object one, Object other) {
        if (one instanceof Long && other instanceof Double) {
            return isSameNumber(other, one);
        }
        return one instanceof Double real
                && other instanceof Long integer
                && Double.isFinite(real)
                && new BigDecimal(real).compareTo(BigDecimal.valueOf(integer)) == 0;
    }

    private void requireCount(TableLayout table, long expected) {
        long found = target.count(table);
        if (found != expected) {
            throw new DataIntegrityViolationException(
                    "Table " + table.name() + " has " + expected + " rows, and its copy would have " + found
                            + ". Nothing was copied. Stop all writers, and try again.");
        }
    }

    private void reportProgress() {
        if ((written + compared) % ROWS_BETWEEN_REPORTS == 0) {
            listener.advanced(written, (written + compared) / (2.0 * total));
        }
    }

    private DataIntegrityViolationException refusal(TableLayout table, RefusedValueException cause) {
        String column = cause.column.isEmpty() ? "" : ", column " + cause.column;
        String reason = String.valueOf(cause.getMessage()).replaceFirst("\\.$", "");
        return new DataIntegrityViolationException(
                "Table " + table.name() + ", " + describeRow(table, cause.row) + column + ", cannot be copied: "
                        + reason + ". Nothing was copied. Correct that row in the source, and try again.");
    }

    /** A server names a row only by its number, and long after it was sent. So the source is read again. */
    private String describeRow(TableLayout table, long number) {
        if (table.primaryKey().isEmpty()) {
            return "row " + number;
        }
        StringJoiner id = new StringJoiner("/", "id ", "").setEmptyValue("row " + number);
        TableLayout keys = table.withOnly(table.primaryKey());
        AtomicLong current = new AtomicLong();
        try {
            source.forEachRow(keys, key -> {
                if (current.incrementAndGet() == number) {
                    for (Object part : key) {
                        id.add(printable(part));
                    }
                }
            });
        } catch (RefusedValueException unreadableKey) {
            return "row " + number;
        }
        return id.toString();
    }

    private static String printable(@Nullable Object part) {
        if (part instanceof byte[] bytes) {
            return HexFormat.of().formatHex(bytes);
        }
        return String.valueOf(part).replace("\0", "\\0");
    }
}
