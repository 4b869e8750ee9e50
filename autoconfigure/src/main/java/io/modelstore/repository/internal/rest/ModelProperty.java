package io.modelstore.repository.internal.rest;

import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.Association;
import org.springframework.data.mapping.model.AnnotationBasedPersistentProperty;
import org.springframework.data.mapping.model.Property;
import org.springframework.data.mapping.model.SimpleTypeHolder;

/** A property of a {@link ModelEntity}. The store's mapping, and not annotations, tells ids and associations. */
public final class ModelProperty extends AnnotationBasedPersistentProperty<ModelProperty> {

    private final Optional<PropertyMapping> slot;
    private final Predicate<Class<?>> isStoredType;

    ModelProperty(
            Property property, ModelEntity<?> owner, SimpleTypeHolder simpleTypes, Predicate<Class<?>> isStoredType) {
        super(property, owner, simpleTypes);
        this.slot = owner.slotOf(property.getName());
        this.isStoredType = isStoredType;
    }

    @Override
    public boolean isIdProperty() {
        return slot.filter(found -> found.kind() == PropertyMapping.Kind.ID).isPresent();
    }

    @Override
    public boolean isVersionProperty() {
        return slot.filter(found -> found.property().isVersion()).isPresent();
    }

    @Override
    public boolean isAssociation() {
        return slot.map(PropertyMapping::relation)
                .filter(relation -> !relation.is(Relation.Trait.LAZY))
                .isPresent();
    }

    @Override
    public @Nullable TypeInformation<?> getAssociationTargetTypeInformation() {
        return isAssociation() ? getActualTypeInformation() : null;
    }

    @Override
    public boolean isEntity() {
        return !isTransient() && !isIdProperty() && isStoredType.test(getActualType());
    }

    /** A request that changes a model does not get to say when or by whom that was made or changed. */
    @Override
    public boolean isWritable() {
        return super.isWritable()
                && Stream.of(CreatedDate.class, CreatedBy.class, LastModifiedDate.class, LastModifiedBy.class)
                        .noneMatch(this::isAnnotationPresent);
    }

    @Override
    protected Association<ModelProperty> createAssociation() {
        return new Association<>(this, null);
    }
}
