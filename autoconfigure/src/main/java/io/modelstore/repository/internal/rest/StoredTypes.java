package io.modelstore.repository.internal.rest;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

/** The classes that some tables store: their models, the models that those hold, and the objects embedded in either. */
final class StoredTypes {

    /**
     * One such class.
     *
     * @param table null for an embedded object
     * @param shape null for an abstract class or an interface
     */
    record StoredType(@Nullable EntityType table, @Nullable BeanShape shape) {}

    final Map<Class<?>, StoredType> byClass = new LinkedHashMap<>();

    void add(DefaultModelTable<?> table) {
        for (EntityType entity : table.entity().reachable()) {
            for (SubtypeMapping subtype : entity.subtypes()) {
                byClass.put(
                        subtype.type(), new StoredType(entity, subtype.layout().shape()));
            }
            byClass.putIfAbsent(entity.type().getRawClass(), new StoredType(entity, null));
        }
        byClass.putIfAbsent(table.type(), new StoredType(table.entity(), null));
        for (EntityType entity : table.entity().reachable()) {
            entity.subtypes()
                    .forEach(subtype ->
                            addEmbedded(table.models(), subtype.layout().shape()));
        }
    }

    private void addEmbedded(Models models, BeanShape owner) {
        for (Property property : owner.properties()) {
            JavaType type = property.type().isContainerType() ? property.type().getContentType() : property.type();
            BeanShape shape = byClass.containsKey(type.getRawClass()) ? null : shapeOf(models, type);
            if (shape != null) {
                byClass.put(type.getRawClass(), new StoredType(null, shape));
                addEmbedded(models, shape);
            }
        }
    }

    private static @Nullable BeanShape shapeOf(Models models, JavaType type) {
        try {
            return models.shapes().find(type);
        } catch (BadValueException | JacksonException notTakenApart) {
            // A converter or a serializer of its own stores such a type whole.
            return null;
        }
    }
}
