package io.modelstore.mapping.internal.json;

import io.modelstore.internal.value.Codec;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.KeyDeserializer;

/** Reads a map's key that {@link CodecWriter} wrote. */
final class CodecKeyReader extends KeyDeserializer {

    private final Supplier<Codec> codec;

    CodecKeyReader(Supplier<Codec> codec) {
        this.codec = codec;
    }

    @Override
    public @Nullable Object deserializeKey(String key, DeserializationContext context) {
        return codec.get().decode(key);
    }
}
