package io.modelstore.repository.internal.rest;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.repository.internal.rest.StoredTypes.StoredType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.model.BasicPersistentEntity;

/** A model class, or that of an embedded object. */
public final class ModelEntity<T> extends BasicPersistentEntity<T, ModelProperty> {

    private final StoredType stored;

    ModelEntity(TypeInformation<T> type, StoredType stored) {
        super(type);
        this.stored = stored;
    }

    /** Empty in an embedded object, and for what is not stored. */
    Optional<PropertyMapping> slotOf(String field) {
        EntityType table = stored.table();
        if (table == null) {
            return Optional.empty();
        }
        return table.subtypes().stream()
                .filter(subtype -> getType().isAssignableFrom(subtype.type()))
                .flatMap(subtype -> List.of(subtype.slots()).stream())
                .filter(slot -> !slot.path().contains(".") && slot.property().isNamed(field))
                .findFirst();
    }

    List<Property> storedProperties() {
        BeanShape shape = stored.shape();
        return shape == null ? List.of() : shape.properties();
    }

    /** Whether some property can be changed only by making a copy. */
    boolean needsCopies() {
        return storedProperties().stream().anyMatch(property -> !property.isMutable());
    }

    /** Returns the object with these values, by field name: the same one if all can be set, and otherwise a copy. */
    Object with(Object bean, Map<String, @Nullable Object> changes) {
        List<Property> properties = storedProperties();
        @Nullable Object[] values = new Object[properties.size()];
        boolean copies = false;
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            String name = changes.keySet().stream()
                    .filter(property::isNamed)
                    .findFirst()
                    .orElse(null);
            values[i] = name == null ? property.get(bean) : changes.get(name);
            if (name != null && property.isMutable()) {
                property.set(bean, values[i]);
            } else if (name != null) {
                copies = true;
            }
        }
        return copies ? requireNonNull(stored.shape()).copy(bean, values) : bean;
    }
}
