package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.Wrappers;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An id, or a part of one: either the value of one column, or an object that is made of further parts.
 *
 * @param property the property that holds it
 * @param codec how it is stored, if it fills one column
 * @param shape its class, if it has parts
 * @param parts one for each property of that class
 */
record IdPart(
        Property property, @Nullable Codec codec, @Nullable BeanShape shape, List<IdPart> parts) {

    /** The parts of a model's id. Throws if one of them cannot be stored as an integer or as text. */
    static IdPart ofId(Property id, BeanShapes shapes, Codecs codecs, JpaColumns jpa) {
        return of(id, shapes, codecs, jpa, List.of());
    }

    private static IdPart of(
            Property property, BeanShapes shapes, Codecs codecs, JpaColumns jpa, List<Property> enclosing) {
        List<Property> path =
                Stream.concat(enclosing.stream(), Stream.of(property)).toList();
        Codec declared = jpa.codecOfId(path);
        BeanShape shape = shapes.find(property.type());
        if (shape == null || declared != null) {
            Codec codec = declared != null ? declared : codecs.forType(property.type());
            if (!Wrappers.canIdentify(codec)) {
                throw unfit(path.get(0));
            }
            return new IdPart(property, codec, null, List.of());
        }
        boolean holdsItself = enclosing.stream().anyMatch(outer -> outer.type().equals(property.type()));
        if (holdsItself || shape.properties().isEmpty()) {
            throw unfit(path.get(0));
        }
        if (!property.type().isRecordType()) {
            shapes.reportUnstored(shape);
        }
        List<IdPart> parts = shape.properties().stream()
                .map(part -> of(part, shapes, codecs, jpa, path))
                .toList();
        return new IdPart(property, null, shape, parts);
    }

    private static BadValueException unfit(Property id) {
        return new BadValueException("a " + id.type().getRawClass().getSimpleName() + " cannot be an id. Use an"
                + " integer, a type stored as text, or a record or class of those");
    }

    /** For each column, the parts that lead to it, starting with this one. */
    List<List<IdPart>> paths() {
        if (shape == null) {
            return List.of(List.of(this));
        }
        return parts.stream()
                .flatMap(part -> part.paths().stream())
                .map(rest -> Stream.concat(Stream.of(this), rest.stream()).toList())
                .toList();
    }

    /** The same parts, with the codecs of the next columns. */
    IdPart withCodecsOf(Iterator<Column> columns) {
        if (shape == null) {
            return new IdPart(property, columns.next().codec(), null, parts);
        }
        return new IdPart(
                property,
                null,
                shape,
                parts.stream().map(part -> part.withCodecsOf(columns)).toList());
    }

    /** Puts the stored values into a key from this place on, and gives the next free place. */
    int encode(@Nullable Object value, Object[] key, int place) {
        if (value == null) {
            throw isNull();
        }
        if (shape == null) {
            Object stored = requireNonNull(codec).encode(value);
            if (stored == null) {
                throw isNull();
            }
            key[place] = stored;
            return place + 1;
        }
        if (!shape.type().hasRawClass(value.getClass())) {
            throw new BadValueException("its id holds a " + value.getClass().getName() + ", which would come back as a "
                    + shape.type().getRawClass().getSimpleName() + ". Use the exact type");
        }
        int next = place;
        for (IdPart part : parts) {
            next = part.encode(part.property.get(value), key, next);
        }
        return next;
    }

    private BadValueException isNull() {
        return new BadValueException("the part '" + property.javaName() + "' of the id is null. Give it a value");
    }

    /** Builds the value from the next stored values of a key. */
    @Nullable
    Object decode(Iterator<?> stored) {
        if (shape == null) {
            return requireNonNull(codec).decode(stored.next());
        }
        @Nullable Object[] values = new Object[parts.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = parts.get(i).decode(stored);
        }
        return shape.build(values);
    }
}
