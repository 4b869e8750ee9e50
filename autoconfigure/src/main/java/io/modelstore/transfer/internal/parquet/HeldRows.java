package io.modelstore.transfer.internal.parquet;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.JsonText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows that wait on the disk until all have been seen. Each value is spooled as its kind and then its content. */
final class HeldRows implements AutoCloseable {

    private static final Kind[] KINDS = Kind.values();

    private final Spool spool = new Spool();

    void add(List<@Nullable Object> row) {
        List<@Nullable Object> parts = new ArrayList<>();
        put(row, parts);
        spool.add(parts.toArray());
    }

    Stream<List<?>> drain() {
        return spool.drain()
                .map(parts -> (List<?>) requireNonNull(take(Arrays.asList(parts).iterator())));
    }

    @SuppressWarnings("EnumOrdinal")
    private static void put(@Nullable Object value, List<@Nullable Object> parts) {
        if (value == null) {
            parts.add(null);
            return;
        }
        Kind kind = Kind.of(value);
        parts.add(kind.ordinal());
        switch (kind) {
            case LONG, DOUBLE, TEXT, BYTES -> parts.add(value);
            case JSON -> parts.add(((JsonText) value).json());
            case LIST -> {
                parts.add(((List<?>) value).size());
                ((List<?>) value).forEach(element -> put(element, parts));
            }
            case MAP -> putEntries((Map<?, ?>) value, parts);
            case STRUCT -> putEntries(((Struct) value).members(), parts);
            default -> parts.add(Values.encode(value));
        }
    }

    private static void putEntries(Map<?, ?> entries, List<@Nullable Object> parts) {
        parts.add(entries.size());
        entries.forEach((key, value) -> {
            parts.add(key);
            put(value, parts);
        });
    }

    private static @Nullable Object take(Iterator<@Nullable Object> parts) {
        if (!(parts.next() instanceof Long ordinal)) {
            return null;
        }
        Kind kind = KINDS[ordinal.intValue()];
        Object content = requireNonNull(parts.next());
        return switch (kind) {
            case LONG, DOUBLE, TEXT, BYTES -> content;
            case JSON -> new JsonText((String) content);
            case LIST -> takeElements((Long) content, parts);
            case MAP -> takeEntries((Long) content, parts);
            case STRUCT -> new Struct(takeEntries((Long) content, parts));
            default -> requireNonNull(Scalars.of(kind.type)).decode(content);
        };
    }

    private static List<@Nullable Object> takeElements(long count, Iterator<@Nullable Object> parts) {
        List<@Nullable Object> elements = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            elements.add(take(parts));
        }
        return elements;
    }

    private static Map<String, @Nullable Object> takeEntries(long count, Iterator<@Nullable Object> parts) {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (long i = 0; i < count; i++) {
            entries.put((String) parts.next(), take(parts));
        }
        return entries;
    }

    @Override
    public void close() {
        spool.close();
    }
}
