package io.modelstore.store.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.schema.internal.postgres.NativeWriter;
import io.modelstore.store.internal.sql.RowWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes a table that another program made. Each value goes as text, and what its column would round is reported. */
final class LegacyRowWriter implements RowWriter {

    private static final int MICRO_DIGITS = 6;

    private final EntityType entity;
    private final LossWarnings warnings;

    /** As each column would be in a table of ours, were it no key. */
    private final List<NativeColumn> ownColumns;

    LegacyRowWriter(EntityType entity, LossWarnings warnings) {
        this.entity = entity;
        this.warnings = warnings;
        this.ownColumns = entity.columns().stream()
                .map(column -> NativeColumn.of(column.name(), column.codec(), /* key= */ false))
                .toList();
    }

    @Override
    public void upsert(Session session, List<@Nullable Object[]> rows) {
        List<ExistingColumn> columns = columnsIn(session);
        List<@Nullable Object[]> converted = rows.stream()
                .<@Nullable Object[]>map(row -> convert(row, columns))
                .toList();
        writerFor(session, columns).upsert(session, converted);
    }

    @Override
    public void update(Session session, Object key, Map<Integer, @Nullable Object> values) {
        List<ExistingColumn> columns = columnsIn(session);
        Map<Integer, @Nullable Object> converted = new TreeMap<>();
        values.forEach((index, stored) -> converted.put(index, convert(key, index, columns.get(index), stored)));
        writerFor(session, columns).update(session, key, converted);
    }

    private List<ExistingColumn> columnsIn(Session session) {
        return ExistingColumn.of(session, entity.table(), entity.columnNames());
    }

    private RowWriter writerFor(Session session, List<ExistingColumn> columns) {
        return (RowWriter) session.schemaCache()
                .computeIfAbsent(
                        this,
                        key -> PostgresRowWriter.ofLegacy(
                                entity,
                                columns.stream().map(ExistingColumn::type).toList()));
    }

    private @Nullable Object[] convert(@Nullable Object[] row, List<ExistingColumn> columns) {
        Object key = entity.id().gather(row, 0);
        @Nullable Object[] converted = new Object[row.length];
        for (int i = 0; i < row.length; i++) {
            converted[i] = convert(key, i, columns.get(i), row[i]);
        }
        return converted;
    }

    private @Nullable Object convert(@Nullable Object key, int index, ExistingColumn column, @Nullable Object stored) {
        try {
            return stored == null ? null : convert(ownColumns.get(index), column, stored);
        } catch (BadValueException reason) {
            throw PostgresRowWriter.refusal(entity, key, index, reason);
        }
    }

    private Object convert(NativeColumn own, ExistingColumn column, Object stored) {
        NativeType type = own.type();
        if (column.type().equals("interval") && type == NativeType.DURATION) {
            throw new BadValueException("its column is an interval, whose months and days have no fixed length."
                    + " Change the column to numeric, for seconds");
        }
        if (column.isTime() && type.isTime()) {
            return time(own, column, own.encode(stored));
        }
        if (column.type().equals("numeric") && type != NativeType.TEXT && type != NativeType.BYTES) {
            String number = String.valueOf(own.encode(stored)[0]);
            reportIf(column.decimals() >= 0 && decimalsOf(number) > column.decimals(), own, "rounds numbers");
            return number;
        }
        if (column.type().equals("real") && stored instanceof Double number) {
            reportIf(Double.parseDouble(Float.toString(number.floatValue())) != number, own, "rounds numbers");
        }
        return stored instanceof byte[] ? NativeWriter.inputText(stored) : stored;
    }

    private String time(NativeColumn own, ExistingColumn column, @Nullable Object[] parts) {
        String text = (String) requireNonNull(parts[0]);
        String time = text.replace("Z", "");
        int point = time.indexOf('.');
        int kept = column.decimals() < 0 ? MICRO_DIGITS : column.decimals();
        boolean losesNanos = parts.length > 1 && !Long.valueOf(0).equals(parts[1]);
        reportIf(losesNanos || (point >= 0 && decimalsOf(time.substring(point)) > kept), own, "rounds times");
        reportIf(point >= 0 && column.type().equals("date") && !time.endsWith("T00:00:00.000000"), own, "has no time");
        reportIf(parts.length > 2 && !"+00:00".equals(parts[2]), own, "keeps no zone or offset");
        // Without a zone, the server would take that of the session.
        if (column.type().equals(NativeType.INSTANT.sql()) && !text.endsWith("Z") && !text.endsWith("infinity")) {
            return text + (point < 0 ? "T00:00Z" : "Z");
        }
        return text;
    }

    private static int decimalsOf(String number) {
        try {
            return new BigDecimal(number).stripTrailingZeros().scale();
        } catch (NumberFormatException notFinite) {
            return 0;
        }
    }

    private void reportIf(boolean loses, NativeColumn column, String what) {
        if (loses) {
            String place = entity.table() + "." + column.name();
            warnings.report(
                    what + " " + place,
                    "The column " + place + " " + what + ", so a saved value would come back changed."
                            + " Save only what the column holds, or change its type.");
        }
    }
}
