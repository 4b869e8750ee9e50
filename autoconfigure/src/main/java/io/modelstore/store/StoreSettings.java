package io.modelstore.store;

import io.modelstore.SchemaMode;
import io.modelstore.ValueConverter;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.schema.Migration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** How a store maps its models. Immutable: start from {@link #defaults()}; each method returns a changed copy. */
public final class StoreSettings {

    final SchemaMode schema;
    final int maxDepth;
    final List<ValueConverter<?>> converters;
    final List<ModelMapperCustomizer> customizers;
    final Map<String, Migration> migrations;

    private StoreSettings(
            SchemaMode schema,
            int maxDepth,
            List<ValueConverter<?>> converters,
            List<ModelMapperCustomizer> customizers,
            Map<String, Migration> migrations) {
        this.migrations = migrations;
        this.schema = schema;
        this.maxDepth = maxDepth;
        this.converters = converters;
        this.customizers = customizers;
    }

    /** The schema follows the classes, and graphs may be 500 models deep. */
    public static StoreSettings defaults() {
        return new StoreSettings(SchemaMode.UPDATE, 500, List.of(), List.of(), Map.of());
    }

    /** Sets what happens when a model and its table differ. */
    public StoreSettings schema(SchemaMode mode) {
        return new StoreSettings(mode, maxDepth, converters, customizers, migrations);
    }

    /** Sets the longest chain of models, and the deepest JSON, that is saved or loaded. */
    public StoreSettings maxDepth(int depth) {
        if (depth < 1) {
            throw new InvalidDataAccessApiUsageException("The maximum depth must be at least 1, but is " + depth + ".");
        }
        return new StoreSettings(schema, depth, converters, customizers, migrations);
    }

    /** Adds a converter that stores a type as one string. */
    public StoreSettings converter(ValueConverter<?> converter) {
        return new StoreSettings(schema, maxDepth, plus(converters, converter), customizers, migrations);
    }

    /** Adds Jackson modules or mix-ins. */
    public StoreSettings customizer(ModelMapperCustomizer customizer) {
        return new StoreSettings(schema, maxDepth, converters, plus(customizers, customizer), migrations);
    }

    /** Adds a migration, which runs after those added before it unless the file records its name. */
    public StoreSettings migration(String name, Migration migration) {
        Map<String, Migration> all = new LinkedHashMap<>(migrations);
        if (all.put(name, migration) != null) {
            throw new InvalidDataAccessApiUsageException("Two migrations are named '" + name + "'. Rename one.");
        }
        return new StoreSettings(schema, maxDepth, converters, customizers, all);
    }

    private static <E> List<E> plus(List<E> list, E element) {
        return Stream.concat(list.stream(), Stream.of(element)).toList();
    }
}
