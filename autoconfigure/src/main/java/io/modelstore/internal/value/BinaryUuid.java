package io.modelstore.internal.value;

import java.nio.ByteBuffer;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a UUID that its column keeps as 16 bytes. Unlike an array, it can be a key.
 *
 * @param uuid the value
 */
public record BinaryUuid(UUID uuid) {

    /** The kind of the codecs that have this stored form. */
    public static final String KIND = "binaryuuid";

    private static final int LENGTH = 16;

    /** Turns 16 bytes into this form, and leaves any other value as it is. */
    public static @Nullable Object ifBytes(@Nullable Object stored) {
        if (!(stored instanceof byte[] bytes) || bytes.length != LENGTH) {
            return stored;
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return new BinaryUuid(new UUID(buffer.getLong(), buffer.getLong()));
    }

    public byte[] bytes() {
        return ByteBuffer.allocate(LENGTH)
                .putLong(uuid.getMostSignificantBits())
                .putLong(uuid.getLeastSignificantBits())
                .array();
    }

    @Override
    public String toString() {
        return uuid.toString();
    }
}
