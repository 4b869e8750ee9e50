package io.modelstore.internal.value;

import org.jspecify.annotations.Nullable;

/** For those who hold rows back, and must do so in bounded memory. */
public final class RowSize {

    private static final int ANY_VALUE = 16;

    private RowSize() {}

    /** Roughly the bytes that a row of stored values takes. */
    public static long of(@Nullable Object[] row) {
        return of(row, ANY_VALUE);
    }

    /** The same, where each value takes so many bytes beside its text or bytes. */
    public static long of(@Nullable Object[] row, int bytesEach) {
        long size = (long) bytesEach * row.length;
        for (Object value : row) {
            if (value instanceof String text) {
                size += text.length();
            } else if (value instanceof byte[] bytes) {
                size += bytes.length;
            }
        }
        return size;
    }
}
