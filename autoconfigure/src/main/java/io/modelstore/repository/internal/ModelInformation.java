package io.modelstore.repository.internal;

import io.modelstore.mapping.internal.kotlin.ValueClass;
import io.modelstore.store.internal.DefaultModelTable;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Persistable;
import org.springframework.data.repository.core.EntityInformation;

/** What Spring Data wants to know of a model's id. */
public final class ModelInformation<T, ID> implements EntityInformation<T, ID> {

    private final DefaultModelTable<T> table;
    private final Class<ID> idType;

    public ModelInformation(DefaultModelTable<T> table, Class<ID> idType) {
        this.table = table;
        this.idType = idType;
    }

    public DefaultModelTable<T> table() {
        return table;
    }

    @Override
    public boolean isNew(T model) {
        if (model instanceof Persistable<?> own) {
            return own.isNew();
        }
        return table.keyOfModel(model) == null;
    }

    @Override
    public @Nullable ID getId(T model) {
        Object id = table.entity().idOf(model);
        return id == null ? null : idType.cast(ValueClass.fit(id, idType));
    }

    @Override
    public Class<ID> getIdType() {
        return idType;
    }

    @Override
    public Class<T> getJavaType() {
        return table.type();
    }
}
