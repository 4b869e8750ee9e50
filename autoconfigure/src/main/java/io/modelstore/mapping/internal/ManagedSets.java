package io.modelstore.mapping.internal;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A JSON codec for a type with {@code @JsonManagedReference} sets. Jackson fills such a set before its elements get their
 * parent, so one whose elements hash on that would not contain them.
 */
final class ManagedSets extends Codec {

    private final Codec codec;
    private final BeanShapes shapes;

    ManagedSets(Codec codec, BeanShapes shapes) {
        super(codec.kind(), codec.storage(), codec.type());
        this.codec = codec;
        this.shapes = shapes;
    }

    static boolean hasAny(BeanShape shape) {
        return shape.properties().stream()
                .anyMatch(property -> property.has(JsonManagedReference.class)
                        && property.type().isTypeOrSubTypeOf(Set.class));
    }

    @Override
    protected @Nullable Object write(Object value) {
        return codec.encode(value);
    }

    @Override
    protected @Nullable Object read(Object stored) {
        Object value = codec.decode(stored);
        rehash(value);
        return value;
    }

    private void rehash(@Nullable Object value) {
        if (value == null) {
            return;
        }
        if (isContainer(value)) {
            ObjectAccessor.children(value).forEach(this::rehash);
            Refill.rehash(value);
            return;
        }
        BeanShape shape = shapes.find(shapes.json().mapper().constructType(value.getClass()));
        if (shape != null) {
            shape.properties().stream()
                    .filter(property -> !property.has(JsonBackReference.class))
                    .forEach(property -> rehash(property.state(value)));
        }
    }

    private static boolean isContainer(Object value) {
        return value instanceof Collection<?>
                || value instanceof Map<?, ?>
                || value instanceof Object[]
                || value instanceof Optional<?>;
    }
}
