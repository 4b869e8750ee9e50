package io.modelstore.transfer.internal.parquet;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.destination.ModelJson;
import io.modelstore.transfer.internal.source.JsonText;
import io.modelstore.transfer.internal.source.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.JsonNode;

/**
 * Writes rows or models as Parquet. The types must be known before the first row, and the last may change them. So the
 * rows are looked at, held back, and then written.
 */
public final class ParquetRows {

    private final List<String> names = new ArrayList<>();
    private final List<Shape> shapes = new ArrayList<>();
    private final Map<String, Integer> indexes = new HashMap<>();
    private final Map<String, @Nullable Object> examples;
    private final boolean ofModels;

    /** An example of a column's values gives its type if it holds only nulls. */
    private ParquetRows(Map<String, @Nullable Object> examples, boolean ofModels) {
        this.examples = examples;
        this.ofModels = ofModels;
        examples.keySet().forEach(this::indexOf);
    }

    public static long writeTable(List<ColumnInfo> columns, Iterator<? extends Map<String, ?>> rows, OutputStream out) {
        Map<String, @Nullable Object> examples = new LinkedHashMap<>();
        columns.forEach(column -> examples.put(column.name(), exampleOf(column.affinity())));
        return new ParquetRows(examples, /* ofModels= */ false).write(rows, row -> row, out);
    }

    public static long writeRows(List<String> columns, Iterator<? extends Map<String, ?>> rows, OutputStream out) {
        Map<String, @Nullable Object> examples = new LinkedHashMap<>();
        columns.forEach(column -> examples.put(column, null));
        return new ParquetRows(examples, /* ofModels= */ false).write(rows, row -> row, out);
    }

    public static <T> long writeModels(ModelJson<T> json, Iterator<? extends T> models, OutputStream out) {
        ModelValues<T> values = new ModelValues<>(json);
        return new ParquetRows(values.examples(), /* ofModels= */ true).write(models, values::of, out);
    }

    private static @Nullable Object exampleOf(ColumnType type) {
        return switch (type) {
            case INTEGER -> Long.valueOf(0);
            case REAL -> Double.valueOf(0);
            case BLOB -> new byte[0];
            default -> null;
        };
    }

    private int indexOf(String column) {
        return indexes.computeIfAbsent(column, name -> {
            if (names.size() == Limits.COLUMNS) {
                throw new InvalidDataAccessApiUsageException(
                        "A Parquet export may have " + Limits.COLUMNS + " columns. Export fewer, or as JSON.");
            }
            names.add(name);
            shapes.add(new Shape(0));
            return names.size() - 1;
        });
    }

    private <R> long write(Iterator<? extends R> rows, Function<R, Map<String, ?>> toRow, OutputStream out) {
        try (HeldRows held = new HeldRows()) {
            long count = 0;
            for (; rows.hasNext(); count++) {
                held.add(seen(toRow.apply(rows.next())));
            }
            if (names.isEmpty()) {
                throw new InvalidDataAccessApiUsageException(
                        "A Parquet file needs a column, and there is none. Pass the columns along with the rows.");
            }
            try (Stream<List<?>> again = held.drain()) {
                writeFile(again, out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return count;
        }
    }

    private List<@Nullable Object> seen(Map<String, ?> row) {
        List<@Nullable Object> values = new ArrayList<>(Collections.nCopies(names.size(), null));
        row.forEach((name, given) -> {
            int index = indexOf(name);
            if (index == values.size()) {
                values.add(null);
            }
            Object value = ofModels ? given : plain(given, 0);
            shapes.get(index).see(value);
            values.set(index, value);
        });
        return values;
    }

    private void writeFile(Stream<List<?>> rows, OutputStream out) throws IOException {
        List<FieldWriter> fields = new ArrayList<>();
        List<Integer> mixed = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            shapes.get(i).fillFrom(examples.get(names.get(i)));
            fields.add(new FieldWriter(names.get(i), shapes.get(i)));
            if (!ofModels && fields.get(i).kind == Kind.MIXED) {
                mixed.add(i);
            }
        }
        Map<String, String> footer =
                MixedColumns.footerEntries(mixed.stream().map(names::get).toList());
        FileWriter.write(fields, footer, rows.map(row -> withJsonAt(mixed, row)).iterator(), out);
    }

    private static List<?> withJsonAt(List<Integer> mixed, List<?> row) {
        if (mixed.isEmpty()) {
            return row;
        }
        List<@Nullable Object> values = new ArrayList<>(row);
        for (int index : mixed) {
            Object value = index < values.size() ? values.get(index) : null;
            if (value != null) {
                values.set(
                        index, new JsonText(MixedColumns.write(value instanceof JsonText text ? text.json() : value)));
            }
        }
        return values;
    }

    /** A value of one of the {@link Kind}s. Any other is written as a table stores it. */
    @SuppressWarnings("JavaUtilDate")
    private static @Nullable Object plain(@Nullable Object value, int depth) {
        if (depth > Limits.JSON_DEPTH) {
            throw new InvalidDataAccessApiUsageException(
                    "A value holds itself, or is nested more than " + Limits.JSON_DEPTH + " deep. Flatten it.");
        }
        if (value == null || value instanceof String) {
            return Values.encode(value);
        }
        if (Kind.ofType(value.getClass()) != null) {
            return value;
        }
        if (value instanceof Optional<?> optional) {
            return plain(optional.orElse(null), depth);
        }
        if (value instanceof JsonNode node) {
            return new JsonText(node.toString());
        }
        if (value.getClass() == Date.class || value instanceof java.sql.Timestamp) {
            return ((Date) value).toInstant();
        }
        if (value instanceof Collection<?> elements) {
            return elements.stream().map(element -> plain(element, depth + 1)).toList();
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> entries = new LinkedHashMap<>();
            map.forEach((key, member) -> entries.put(String.valueOf(key), plain(member, depth + 1)));
            return entries;
        }
        return Values.encode(value);
    }
}
