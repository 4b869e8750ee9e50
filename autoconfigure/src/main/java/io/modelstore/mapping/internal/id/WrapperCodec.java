package io.modelstore.mapping.internal.id;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.bean.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** Stores an id that wraps one value as that value. */
public final class WrapperCodec extends Codec {

    private final BeanShape shape;
    private final Property property;
    private final Codec content;
    private final Equivalence equivalence;

    WrapperCodec(BeanShape shape, Codec content, Equivalence equivalence) {
        super(content.kind(), content.storage(), shape.type().getRawClass());
        this.shape = shape;
        this.property = shape.properties().get(0);
        this.content = content;
        this.equivalence = equivalence;
    }

    /** The codec of the plain value inside any Optional and any wrappers. */
    public static Codec innermost(Codec codec) {
        if (codec.unwrapped() instanceof WrapperCodec wrapper) {
            return innermost(wrapper.content);
        }
        return codec.unwrapped();
    }

    /** The one property of the class. */
    public Property property() {
        return property;
    }

    /** The codec of that property, which may be a wrapper again. */
    public Codec content() {
        return content;
    }

    /** Like {@link Codec#unwrapped}, but with the plain value inside any wrappers stored in another way. */
    public static Codec adapt(Codec codec, UnaryOperator<Codec> change) {
        if (codec.unwrapped() instanceof WrapperCodec wrapper) {
            return new WrapperCodec(wrapper.shape, adapt(wrapper.content, change), wrapper.equivalence);
        }
        return change.apply(codec.unwrapped());
    }

    /** The properties that lead to the plain value, the outermost first. */
    public List<Property> path() {
        List<Property> path = new ArrayList<>(List.of(property));
        if (content instanceof WrapperCodec wrapper) {
            path.addAll(wrapper.path());
        }
        return path;
    }

    /** The declared type of the plain value. */
    public JavaType plainType() {
        return content instanceof WrapperCodec wrapper ? wrapper.plainType() : property.type();
    }

    /** The plain value in an id. */
    public Object plainValueOf(Object id) {
        Object value = valueOf(id);
        return content instanceof WrapperCodec wrapper ? wrapper.plainValueOf(value) : value;
    }

    /** The id around a plain value. */
    public Object wrap(Object plain) {
        return build(content instanceof WrapperCodec wrapper ? wrapper.wrap(plain) : plain);
    }

    private Object valueOf(Object id) {
        if (id.getClass() != type()) {
            throw new BadValueException("a " + id.getClass().getName() + " would come back as a "
                    + type().getSimpleName() + ". Declare the exact type");
        }
        Object value = property.get(id);
        if (value == null) {
            throw new BadValueException("the " + type().getSimpleName() + " has a null '" + property.javaName()
                    + "', and would come back as null itself. Give it a value, or use null in its place");
        }
        return value;
    }

    private Object build(@Nullable Object value) {
        try {
            return shape.build(new @Nullable Object[] {value});
        } catch (RuntimeException e) {
            throw BadValueException.redacted("the stored value is not a valid " + type().getSimpleName(), e);
        }
    }

    @Override
    public List<String> order() {
        return content.order();
    }

    @Override
    public Map<String, List<String>> aliases() {
        return content.aliases();
    }

    @Override
    public @Nullable String defaultValue() {
        return content.defaultValue();
    }

    @Override
    public boolean hasLegacyForm() {
        return content.hasLegacyForm();
    }

    @Override
    public @Nullable Object toOwnForm(Object stored) {
        return content.toOwnForm(stored);
    }

    @Override
    protected @Nullable Object write(Object id) {
        Object value = valueOf(id);
        // A getter, setter or constructor may alter the value. The cheap comparison settles nearly every case.
        Object rebuilt = build(value);
        if (!Objects.equals(property.state(id), property.state(rebuilt))) {
            equivalence.require(id, rebuilt);
        }
        return content.encode(value);
    }

    @Override
    protected Object read(Object stored) {
        return build(content.decode(stored));
    }
}
