package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.util.NameTransformer;

/** Passes every call on to another serializer. Jackson has such a class only from 3.1, and Boot 4.0 brings 3.0. */
public abstract class TransparentSerializer extends ValueSerializer<Object> {

    private final ValueSerializer<Object> inner;

    @SuppressWarnings("unchecked")
    protected TransparentSerializer(ValueSerializer<?> inner) {
        this.inner = (ValueSerializer<Object>) inner;
    }

    /** A serializer like this one, around another. */
    @Override
    public abstract ValueSerializer<Object> replaceDelegatee(ValueSerializer<?> other);

    /** Jackson answers with null where a variant makes no difference. */
    private ValueSerializer<Object> around(@Nullable ValueSerializer<?> variant) {
        return variant == null || variant.equals(inner) ? this : replaceDelegatee(variant);
    }

    @Override
    public ValueSerializer<?> getDelegatee() {
        return inner;
    }

    @Override
    public void resolve(SerializationContext context) {
        inner.resolve(context);
    }

    @Override
    public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
        return around(context.handleSecondaryContextualization(inner, property));
    }

    @Override
    public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
        return around(inner.unwrappingSerializer(names));
    }

    @Override
    public ValueSerializer<?> withFilterId(Object filter) {
        return around(inner.withFilterId(filter));
    }

    @Override
    public ValueSerializer<?> withIgnoredProperties(Set<String> names) {
        return around(inner.withIgnoredProperties(names));
    }

    @Override
    public ValueSerializer<?> withFormatOverrides(SerializationConfig config, JsonFormat.Value format) {
        return around(inner.withFormatOverrides(config, format));
    }

    @Override
    public void serialize(Object value, JsonGenerator json, SerializationContext context) {
        inner.serialize(value, json, context);
    }

    @Override
    public void serializeWithType(
            Object value, JsonGenerator json, SerializationContext context, TypeSerializer types) {
        inner.serializeWithType(value, json, context, types);
    }

    @Override
    public boolean isEmpty(SerializationContext context, Object value) {
        return inner.isEmpty(context, value);
    }

    @Override
    public Class<?> handledType() {
        return inner.handledType();
    }

    @Override
    public boolean usesObjectId() {
        return inner.usesObjectId();
    }

    @Override
    public boolean isUnwrappingSerializer() {
        return inner.isUnwrappingSerializer();
    }

    @Override
    public Iterator<PropertyWriter> properties() {
        return inner.properties();
    }

    @Override
    public void acceptJsonFormatVisitor(JsonFormatVisitorWrapper visitor, JavaType type) {
        inner.acceptJsonFormatVisitor(visitor, type);
    }
}
