package io.modelstore.store.internal.memory;

import io.modelstore.internal.value.Codec;
import java.lang.ref.SoftReference;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Stands for bytes, which can be edited in place, or for a long text, which a {@link Baseline} must not keep alive. */
public final class LargeValue {

    private static final int LONGEST_KEPT = 512;

    private final byte[] digest;

    /** JSON has many spellings of one value, and to compare those takes the text itself. */
    private final SoftReference<@Nullable Object> text;

    public LargeValue(Object stored, Codec codec) {
        this.digest = digest(stored);
        boolean hasSpellings = stored instanceof String && codec.unwrapped().type() != String.class;
        this.text = new SoftReference<>(hasSpellings ? stored : null);
    }

    public static boolean isNeededFor(@Nullable Object stored) {
        if (stored instanceof String text) {
            return text.length() > LONGEST_KEPT;
        }
        return stored instanceof byte[];
    }

    public boolean isSameAs(@Nullable Object stored) {
        return (stored instanceof String || stored instanceof byte[]) && Arrays.equals(digest, digest(stored));
    }

    /** The stored text, if it is still at hand. */
    public @Nullable Object text() {
        return text.get();
    }

    private static byte[] bytesOf(Object stored) {
        if (stored instanceof byte[] bytes) {
            return bytes;
        }
        return stored.toString().getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] digest(Object stored) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytesOf(stored));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }
}
