package io.modelstore.repository.internal.rest;

import static java.util.Objects.requireNonNull;

import io.modelstore.store.internal.DefaultModelTable;
import java.util.List;
import org.springframework.data.core.TypeInformation;
import org.springframework.data.mapping.context.AbstractMappingContext;
import org.springframework.data.mapping.model.Property;
import org.springframework.data.mapping.model.SimpleTypeHolder;

/** Shows Spring Data's other modules what the store has found out about some tables' classes. The store never asks it. */
public final class ModelMappingContext extends AbstractMappingContext<ModelEntity<?>, ModelProperty> {

    private final StoredTypes types = new StoredTypes();
    private final List<DefaultModelTable<?>> tables;

    public ModelMappingContext(List<DefaultModelTable<?>> tables) {
        this.tables = tables;
        tables.forEach(types::add);
        // Those who ask look only at the classes that a context already has.
        types.byClass.keySet().forEach(this::addPersistentEntity);
    }

    List<DefaultModelTable<?>> tables() {
        return tables;
    }

    @Override
    protected boolean shouldCreatePersistentEntityFor(TypeInformation<?> type) {
        return types.byClass.containsKey(type.getType());
    }

    @Override
    protected <T> ModelEntity<?> createPersistentEntity(TypeInformation<T> type) {
        return new ModelEntity<>(type, requireNonNull(types.byClass.get(type.getType())));
    }

    @Override
    protected ModelProperty createPersistentProperty(
            Property property, ModelEntity<?> owner, SimpleTypeHolder simpleTypes) {
        return new ModelProperty(property, owner, simpleTypes, types.byClass::containsKey);
    }
}
