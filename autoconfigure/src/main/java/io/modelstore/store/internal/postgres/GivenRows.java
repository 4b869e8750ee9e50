package io.modelstore.store.internal.postgres;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.RowSize;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hands any number of rows to one statement, as an array for each column. The statement gets them as a SELECT whose
 * columns are {@code c0}, {@code c1} and so on, one for each part.
 */
final class GivenRows {

    /** Words the refusal of a value. */
    @FunctionalInterface
    interface Refusal {
        RuntimeException of(@Nullable Object[] row, int column, BadValueException reason);
    }

    /**
     * One statement in two forms.
     *
     * @param one takes a single row, without the cost of arrays
     * @param many takes any number
     */
    record Statement(String one, String many) {}

    /** The driver copies what a statement takes, and the server takes no message above 1 GB. */
    private static final long MOST_BYTES = 16 << 20;

    private final List<NativeColumn> columns;
    private final Refusal refusal;
    private final List<String> types;
    private final int[] offsets;

    GivenRows(List<NativeColumn> columns, Refusal refusal) {
        this.columns = columns;
        this.types = columns.stream().flatMap(column -> column.types().stream()).toList();
        this.refusal = refusal;
        this.offsets = new int[columns.size()];
        for (int i = 1; i < offsets.length; i++) {
            offsets[i] = offsets[i - 1] + columns.get(i - 1).width();
        }
    }

    /** The parts of these columns, by their index, in a SELECT that is called {@code g}. */
    List<String> parts(int... indexes) {
        return IntStream.of(indexes)
                .flatMap(i ->
                        IntStream.range(offsets[i], offsets[i] + columns.get(i).width()))
                .mapToObj(part -> "g.c" + part)
                .toList();
    }

    /** Makes a statement out of the SELECT of the rows. */
    Statement statement(UnaryOperator<String> aroundSelect) {
        return new Statement(aroundSelect.apply(select("?::%s")), aroundSelect.apply(select("unnest(?::%s[])")));
    }

    private String select(String format) {
        return IntStream.range(0, types.size())
                .mapToObj(i -> format.formatted(types.get(i)) + " AS c" + i)
                .collect(joining(", ", "SELECT ", ""));
    }

    /** Returns how many rows it changed, unless the session holds writes back. */
    long run(Session session, Statement statement, List<@Nullable Object[]> rows) {
        List<@Nullable Object[]> chunk = new ArrayList<>(rows.size());
        long bytes = 0;
        long changed = 0;
        for (@Nullable Object[] row : rows) {
            @Nullable Object[] parts = encode(row);
            long size = RowSize.of(parts, Long.BYTES);
            if (bytes + size > MOST_BYTES) {
                changed += send(session, statement, chunk);
                chunk.clear();
                bytes = 0;
            }
            chunk.add(parts);
            bytes += size;
        }
        return changed + send(session, statement, chunk);
    }

    private @Nullable Object[] encode(@Nullable Object[] row) {
        @Nullable Object[] parts = new Object[types.size()];
        for (int i = 0; i < offsets.length; i++) {
            try {
                columns.get(i).encode(row[i], parts, offsets[i]);
            } catch (BadValueException reason) {
                throw refusal.of(row, i, reason);
            }
        }
        return parts;
    }

    private long send(Session session, Statement statement, List<@Nullable Object[]> rows) {
        if (rows.isEmpty()) {
            return 0;
        }
        if (rows.size() == 1) {
            return ((PostgresSession) session).write(statement.one, rows.get(0));
        }
        Object[] arrays = new Object[types.size()];
        for (int part = 0; part < arrays.length; part++) {
            arrays[part] = array(rows, part, types.get(part));
        }
        return ((PostgresSession) session).write(statement.many, arrays);
    }

    /** The driver sends each of these kinds of array in binary form. */
    private static Object array(List<@Nullable Object[]> rows, int part, String type) {
        boolean real = type.equals(NativeType.REAL.sql()) || type.equals(NativeType.DOUBLE.sql());
        @Nullable
        Object[] array = switch (type) {
            case "smallint", "integer", "bigint" -> new Long[rows.size()];
            case "bytea" -> new byte[rows.size()][];
            default -> real ? new Double[rows.size()] : new String[rows.size()];
        };
        for (int i = 0; i < array.length; i++) {
            Object value = rows.get(i)[part];
            if (value instanceof Integer small) {
                value = small.longValue();
            }
            // The stored form of NaN is text.
            array[i] = real && value instanceof String text ? Double.valueOf(text) : value;
        }
        return array;
    }
}
