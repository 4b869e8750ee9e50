package io.modelstore.mapping.internal.bean;

import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.KotlinProperty;
import java.lang.reflect.Field;
import java.util.List;

/** Tells which of the fields that the Kotlin compiler writes hold something that a load would not bring back. */
final class KotlinFields {

    private KotlinFields() {}

    /** Whether the field is the delegate of a {@code by lazy}, or its property is stored through accessors or an override. */
    static boolean losesNothing(Field field, List<Property> stored) {
        if (KotlinClass.of(field.getDeclaringClass()) == null) {
            return false;
        }
        if (field.getName().endsWith("$delegate") && field.getType().getName().equals("kotlin.Lazy")) {
            return true;
        }
        // A private property cannot be overridden, so a subclass's of the same name is another one.
        KotlinProperty own = KotlinClass.propertyOf(field);
        if (own != null && own.getter() == null) {
            return false;
        }
        String name = field.getName().replace("$delegate", "");
        return stored.stream()
                .map(property -> KotlinClass.propertyOf(property.accessor().getMember()))
                .anyMatch(property -> property != null && property.name().equals(name));
    }

    /** An {@code object} comes back as itself, with whatever its variables hold by then. */
    static void reportStateOfObject(BeanShape shape, LossWarnings warnings) {
        Class<?> type = shape.type().getRawClass();
        List<String> variables = shape.properties().stream()
                .filter(Property::isMutable)
                .map(Property::javaName)
                .toList();
        if (!variables.isEmpty() && KotlinClass.singletonOf(type) != null) {
            warnings.report(
                    "object " + type.getName(),
                    type.getName() + " is an object, which a load does not change, so these will not come back: "
                            + String.join(", ", variables) + ". Make it a class, or mark them @get:JsonIgnore.");
        }
    }
}
