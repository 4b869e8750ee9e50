package io.modelstore.mapping.internal.json;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.BeanSerializerBuilder;
import tools.jackson.databind.ser.ValueSerializerModifier;

/** Keeps computed getters out of JSON, and has untyped properties written by {@link UntypedValues}. */
final class StateOnly extends ValueSerializerModifier {

    private static final long serialVersionUID = 1L;

    private final transient BiPredicate<JavaType, String> isState;

    StateOnly(BiPredicate<JavaType, String> isState) {
        this.isState = isState;
    }

    @Override
    public List<BeanPropertyWriter> changeProperties(
            SerializationConfig config, BeanDescription.Supplier description, List<BeanPropertyWriter> writers) {
        List<BeanPropertyWriter> kept = new ArrayList<>();
        for (BeanPropertyWriter writer : writers) {
            if (isState.test(description.getType(), writer.getName())) {
                if (UntypedValues.isUntyped(writer.getType())
                        && !writer.hasSerializer()
                        && writer.getTypeSerializer() == null) {
                    writer.assignSerializer(UntypedValues.Writer.INSTANCE);
                }
                kept.add(writer);
            }
        }
        return kept;
    }

    @Override
    public BeanSerializerBuilder updateBuilder(
            SerializationConfig config, BeanDescription.Supplier description, BeanSerializerBuilder builder) {
        List<BeanPropertyWriter> writers = new ArrayList<>(builder.getProperties());
        for (int i = 0; i < writers.size(); i++) {
            if (isUntypedAnyGetter(writers.get(i))) {
                writers.set(i, new UntypedEntries(writers.get(i)));
            }
        }
        builder.setProperties(writers);
        return builder;
    }

    private static boolean isUntypedAnyGetter(BeanPropertyWriter writer) {
        if (!(writer instanceof AnyGetterWriter)) {
            return false;
        }
        JavaType map = writer.getMember().getType();
        return map.isMapLikeType() && UntypedValues.isUntyped(map.getContentType());
    }

    /** Writes the entries of a {@code @JsonAnyGetter} map among the object's own properties. */
    private static final class UntypedEntries extends BeanPropertyWriter {

        UntypedEntries(BeanPropertyWriter original) {
            super(original);
        }

        @Override
        public void serializeAsProperty(Object bean, JsonGenerator json, SerializationContext context) {
            if (getMember().getValue(bean) instanceof Map<?, ?> entries) {
                entries.forEach((name, value) -> {
                    json.writeName(String.valueOf(name));
                    UntypedValues.Writer.INSTANCE.serialize(value, json, context);
                });
            }
        }
    }
}
