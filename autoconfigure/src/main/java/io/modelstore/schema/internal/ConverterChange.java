package io.modelstore.schema.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.schema.internal.convert.ValueMigrator;
import io.modelstore.schema.internal.convert.ValueShape;
import io.modelstore.schema.internal.convert.ValueShapes;
import org.jspecify.annotations.Nullable;

/** Carries the values of a property that has gained an {@code AttributeConverter} through that converter. */
final class ConverterChange {

    private final ValueShape before;
    private final ValueShape plainShape;
    private final Codec plain;
    private final Codec converted;

    private ConverterChange(ValueShape before, ValueShape plainShape, Codec plain, Codec converted) {
        this.before = before;
        this.plainShape = plainShape;
        this.plain = plain;
        this.converted = converted;
    }

    /** Null unless the column holds the property's own type, which is to go through a converter from now on. */
    static @Nullable ConverterChange of(Models models, ValueShape before, ModelField after) {
        if (before.converted || before.is(ValueShape.ANY) || !after.shape().converted) {
            return null;
        }
        Property property = requireNonNull(after.column().property());
        ValueShape plainShape = new ValueShapes(models).of(property.type());
        if (!plainShape.isKindOf(before)) {
            return null;
        }
        return new ConverterChange(
                before,
                plainShape,
                models.codecs().forType(property.type()),
                after.column().codec());
    }

    /** The stored form of a value, given as JSON. */
    @Nullable
    Object convert(@Nullable Object tree, ValueMigrator migrator) {
        Object stored = ModelField.toStored(migrator.convert(tree, before, plainShape), plain);
        return converted.encode(plain.decode(stored));
    }

    /** Only the converter that wrote a value knows what it means. */
    static void requireNotRemoved(ValueShape before, ModelField after, @Nullable Object value) {
        if (value != null && before.converted && !after.shape().converted) {
            throw new BadValueException("an AttributeConverter wrote it, and the property no longer has one. To do"
                    + " without it, fill a column of another name");
        }
    }
}
