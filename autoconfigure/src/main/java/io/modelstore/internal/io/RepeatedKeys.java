package io.modelstore.internal.io;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Counts the keys that an earlier row had too, in bounded memory. It keeps a 64-bit hash of each, which is exact enough
 * for a notice. What memory cannot hold is dealt out to spools, so that equal hashes meet in the same one.
 */
public final class RepeatedKeys implements AutoCloseable {

    private static final int MOST_HELD = 1 << 19;
    private static final int BITS_PER_SPLIT = 4;
    private static final int SPOOLS = 1 << BITS_PER_SPLIT;
    private static final long FNV_START = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;
    private static final int END_OF_PART = 1 << 16;

    private final int usedBits;
    private final List<Spool> spools = new ArrayList<>();
    private long[] held = new long[256];
    private int size;
    private long repeats;

    public RepeatedKeys() {
        this(0);
    }

    private RepeatedKeys(int usedBits) {
        this.usedBits = usedBits;
    }

    /** Takes a stored value, or a list of them. Values count as their text, since a column makes 1 and '1' the same. */
    public void add(Object key) {
        long hash = hash(FNV_START, key);
        // The low bits choose the spool, and FNV mixes those least.
        addHash(hash ^ (hash >>> Integer.SIZE));
    }

    private static long hash(long start, @Nullable Object key) {
        long hash = start;
        if (key instanceof List<?> parts) {
            for (Object part : parts) {
                hash = (hash(hash, part) ^ END_OF_PART) * FNV_PRIME;
            }
            return hash;
        }
        String text = textOf(key);
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * FNV_PRIME;
        }
        return hash;
    }

    private static String textOf(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            return Arrays.toString(bytes);
        }
        if (value instanceof Double real && real == (double) real.longValue()) {
            return Long.toString(real.longValue());
        }
        return String.valueOf(value);
    }

    private void addHash(long hash) {
        if (size == MOST_HELD) {
            spill();
        } else if (size == held.length) {
            held = Arrays.copyOf(held, 2 * size);
        }
        held[size++] = hash;
    }

    private void dropRepeats() {
        Arrays.sort(held, 0, size);
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (kept == 0 || held[i] != held[kept - 1]) {
                held[kept++] = held[i];
            }
        }
        repeats += size - kept;
        size = kept;
    }

    private void spill() {
        dropRepeats();
        while (spools.size() < SPOOLS) {
            spools.add(new Spool());
        }
        for (int i = 0; i < size; i++) {
            spools.get((int) (held[i] >>> usedBits) & (SPOOLS - 1)).add(new Object[] {held[i]});
        }
        size = 0;
    }

    /** Ends the adding, and tells how many keys were repeats. */
    public long count() {
        if (spools.isEmpty()) {
            dropRepeats();
            return repeats;
        }
        spill();
        for (Spool spool : spools) {
            try (RepeatedKeys part = new RepeatedKeys(usedBits + BITS_PER_SPLIT)) {
                spool.drain().forEach(row -> part.addHash((Long) requireNonNull(row[0])));
                repeats += part.count();
            }
        }
        return repeats;
    }

    /** The notice for so many repeats of a key. The outcome completes "so …". */
    public static String notice(long count, String key, String outcome) {
        String rows = count == 1 ? "1 row repeats" : String.format(Locale.ROOT, "%,d rows repeat", count);
        return rows + " the " + key + " of an earlier row, so " + outcome + ".";
    }

    @Override
    public void close() {
        spools.forEach(Spool::close);
    }
}
