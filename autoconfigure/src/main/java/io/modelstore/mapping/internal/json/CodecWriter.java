package io.modelstore.mapping.internal.json;

import io.modelstore.internal.value.Codec;
import java.util.function.Supplier;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ser.std.StdScalarSerializer;

/** Writes a value, or a map's key, as the text that a codec gives. */
final class CodecWriter extends StdScalarSerializer<Object> {

    private final Supplier<Codec> codec;
    private final boolean key;

    private CodecWriter(Supplier<Codec> codec, boolean key) {
        super(Object.class);
        this.codec = codec;
        this.key = key;
    }

    static CodecWriter forValues(Supplier<Codec> codec) {
        return new CodecWriter(codec, /* key= */ false);
    }

    static CodecWriter forKeys(Supplier<Codec> codec) {
        return new CodecWriter(codec, /* key= */ true);
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
        String text = (String) codec.get().encode(value);
        if (key) {
            json.writeName(text);
        } else {
            json.writeString(text);
        }
    }
}
