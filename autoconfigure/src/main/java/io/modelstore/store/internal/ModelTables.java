package io.modelstore.store.internal;

import static io.modelstore.internal.Arguments.required;

import io.modelstore.Ref;
import io.modelstore.TableMapping;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.check.SaveCall;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The tables of one store, each made when it is first asked for. */
public final class ModelTables {

    private final StoreContext context;
    private final Map<Class<?>, DefaultModelTable<?>> byClass = new ConcurrentHashMap<>();
    private final Map<TableMapping<?>, DefaultModelTable<?>> byMapping = new ConcurrentHashMap<>();

    public ModelTables(StoreContext context) {
        this.context = context;
    }

    @SuppressWarnings("unchecked")
    public <T> DefaultModelTable<T> of(Class<T> type) {
        DefaultModelTable<?> known = byClass.get(required(type, "type", "the class of a model"));
        return (DefaultModelTable<T>)
                (known != null ? known : byClass.computeIfAbsent(type, key -> of(TableMapping.of(key))));
    }

    @SuppressWarnings("unchecked")
    public <T> DefaultModelTable<T> of(TableMapping<T> mapping) {
        required(mapping, "mapping", "a TableMapping");
        return (DefaultModelTable<T>) byMapping.computeIfAbsent(mapping, key -> new DefaultModelTable<>(context, key));
    }

    @SuppressWarnings("unchecked")
    public <T> DefaultModelTable<T> ofModel(T model) {
        return (DefaultModelTable<T>) of(DefaultModelTable.requireModel(model).getClass());
    }

    public <T> List<T> saveAll(Iterable<T> models) {
        return BulkSave.run(models, this::ofModel, SaveCall.SAVE);
    }

    public <T> Optional<T> resolve(Ref<T> ref) {
        required(ref, "ref", "a Ref to a saved model");
        return of(ref.mapping()).findById(ref.id());
    }

    /** See {@link DefaultModelTable#legacyModelOf}. */
    public Optional<EntityType> legacyModelOf(String table) {
        return byMapping.values().stream()
                .flatMap(known -> known.legacyModelOf(table).stream())
                .findFirst();
    }
}
