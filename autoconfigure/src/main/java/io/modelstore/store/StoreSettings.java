package io.modelstore.store;

import io.modelstore.ModelDeletedEvent;
import io.modelstore.ModelSavedEvent;
import io.modelstore.SchemaMode;
import io.modelstore.SharedSaves;
import io.modelstore.ValueConverter;
import io.modelstore.WriteMode;
import io.modelstore.internal.Arguments;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.mapping.internal.jpa.JpaConverter;
import io.modelstore.schema.Migration;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** How a store maps its models. Immutable: start from {@link #defaults()}; each method returns a changed copy. */
public final class StoreSettings {

    SchemaMode schema = SchemaMode.UPDATE;
    int maxDepth = 500;
    Duration slowQuery = Duration.ofSeconds(1);
    WriteMode writes = WriteMode.CONCURRENT;
    boolean rollBack;
    boolean strict;
    boolean jpaAnnotations;
    Map<Class<?>, Supplier<?>> attributeConverters = Map.of();
    SharedSaves sharedSaves = SharedSaves.CHANGED;
    List<ValueConverter<?>> converters = List.of();
    List<ModelMapperCustomizer> customizers = List.of();
    Map<String, Migration> migrations = Map.of();
    ListableBeanFactory beans = new StaticListableBeanFactory();
    Consumer<Object> validator = model -> {};

    @Nullable
    Consumer<Object> listener;

    private StoreSettings() {}

    /** The schema follows the classes, and graphs may be 500 models deep. */
    public static StoreSettings defaults() {
        return new StoreSettings();
    }

    /** Sets what happens when a model and its table differ. */
    public StoreSettings schema(SchemaMode mode) {
        return with(copy -> copy.schema = mode);
    }

    /** Sets the longest chain of models, and the deepest JSON, that is saved or loaded. */
    public StoreSettings maxDepth(int depth) {
        if (depth < 1) {
            throw new InvalidDataAccessApiUsageException("The maximum depth must be at least 1, but is " + depth + ".");
        }
        return with(copy -> copy.maxDepth = depth);
    }

    /** Sets how long a query must take to be logged, by default a second. Zero logs all, and a negative time none. */
    public StoreSettings slowQuery(Duration threshold) {
        Arguments.required(threshold, "threshold", "a Duration, which is negative to turn the log off");
        return with(copy -> copy.slowQuery = threshold);
    }

    /** Sets how the writers of a PostgreSQL store take turns. */
    public StoreSettings writes(WriteMode mode) {
        Arguments.required(mode, "mode", "CONCURRENT or SERIAL");
        return with(copy -> copy.writes = mode);
    }

    /**
     * Sets whether a PostgreSQL store changes a table back to a version of its class that the table had before. Without
     * that it leaves the table to the later version, whose instances may be running.
     */
    public StoreSettings rollBack(boolean allow) {
        return with(copy -> copy.rollBack = allow);
    }

    /** Sets whether every warning of a possible loss becomes a refusal. */
    public StoreSettings strict(boolean refuse) {
        return with(copy -> copy.strict = refuse);
    }

    /** Sets whether JPA's annotations name tables and columns, and map an {@code @Entity} as Hibernate does. */
    public StoreSettings jpaAnnotations(boolean apply) {
        return with(copy -> copy.jpaAnnotations = apply);
    }

    /**
     * Adds a JPA {@code AttributeConverter}, with the source of its instance. That is needed for one that applies itself
     * by {@code @Converter(autoApply = true)}, or that lacks a no-argument constructor.
     */
    public <C> StoreSettings attributeConverter(Class<C> type, Supplier<? extends C> instance) {
        if (!JpaConverter.isConverter(type)) {
            throw new InvalidDataAccessApiUsageException(
                    type.getName() + " is no AttributeConverter. Pass a ValueConverter to converter(…) instead.");
        }
        Map<Class<?>, Supplier<?>> all = new LinkedHashMap<>(attributeConverters);
        all.put(type, instance);
        return with(copy -> copy.attributeConverters = all);
    }

    /** Sets which of the shared models inside a saved one are written. */
    public StoreSettings sharedSaves(SharedSaves rule) {
        return with(copy -> copy.sharedSaves = rule);
    }

    /** Adds a converter that stores a type as one string. */
    public StoreSettings converter(ValueConverter<?> converter) {
        return with(copy -> copy.converters = plus(converters, converter));
    }

    /** Adds Jackson modules or mix-ins. */
    public StoreSettings customizer(ModelMapperCustomizer customizer) {
        return with(copy -> copy.customizers = plus(customizers, customizer));
    }

    /** Adds a migration, which runs after those added before it unless the file records its name. */
    public StoreSettings migration(String name, Migration migration) {
        Map<String, Migration> all = new LinkedHashMap<>(migrations);
        if (all.put(name, migration) != null) {
            throw new InvalidDataAccessApiUsageException("Two migrations are named '" + name + "'. Rename one.");
        }
        return with(copy -> copy.migrations = all);
    }

    /** Adds a check that sees every model of a graph before it is written, and refuses it by throwing. */
    public StoreSettings validator(Consumer<Object> check) {
        return with(copy -> copy.validator = validator.andThen(check));
    }

    /** Adds a listener that gets each {@link ModelSavedEvent} and {@link ModelDeletedEvent} after the commit. */
    public StoreSettings listener(Consumer<Object> events) {
        return with(copy -> copy.listener = listener == null ? events : listener.andThen(events));
    }

    /** Sets where entity callbacks, JPA's entity listeners, an {@code AuditorAware} and a {@code DateTimeProvider} are found. */
    public StoreSettings beans(ListableBeanFactory factory) {
        return with(copy -> copy.beans = factory);
    }

    private StoreSettings with(Consumer<StoreSettings> change) {
        StoreSettings copy = new StoreSettings();
        copy.schema = schema;
        copy.maxDepth = maxDepth;
        copy.slowQuery = slowQuery;
        copy.writes = writes;
        copy.rollBack = rollBack;
        copy.strict = strict;
        copy.attributeConverters = attributeConverters;
        copy.jpaAnnotations = jpaAnnotations;
        copy.sharedSaves = sharedSaves;
        copy.converters = converters;
        copy.customizers = customizers;
        copy.migrations = migrations;
        copy.validator = validator;
        copy.listener = listener;
        copy.beans = beans;
        change.accept(copy);
        return copy;
    }

    private static <E> List<E> plus(List<E> list, E element) {
        return Stream.concat(list.stream(), Stream.of(element)).toList();
    }
}
