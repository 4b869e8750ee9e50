package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.OptionalCodec;
import io.modelstore.mapping.internal.bean.Equivalence;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import tools.jackson.databind.JavaType;

/** The way a property holds other models: alone, in an Optional, or in a collection, array or map. */
public final class Container {

    /** The sorts of holder. */
    public enum Kind {
        SINGLE,
        OPTIONAL,
        COLLECTION,
        ARRAY,
        MAP
    }

    private final Kind kind;
    private final JavaType type;
    private final Class<?> raw;

    Container(JavaType type) {
        this.type = type;
        this.raw = type.getRawClass();
        this.kind = kindOf(type);
    }

    private static Kind kindOf(JavaType type) {
        if (type.hasRawClass(Optional.class)) {
            return Kind.OPTIONAL;
        }
        if (type.isArrayType()) {
            return Kind.ARRAY;
        }
        if (type.isTypeOrSubTypeOf(Collection.class)) {
            return Kind.COLLECTION;
        }
        if (type.isTypeOrSubTypeOf(Map.class)) {
            return Kind.MAP;
        }
        return Kind.SINGLE;
    }

    public Kind kind() {
        return kind;
    }

    public boolean holdsMany() {
        return kind != Kind.SINGLE && kind != Kind.OPTIONAL;
    }

    public boolean isSet() {
        return Set.class.isAssignableFrom(raw);
    }

    JavaType elementType() {
        return kind == Kind.SINGLE ? type : type.getContentType();
    }

    /** The one element of a single or optional property. */
    public @Nullable Object unwrap(@Nullable Object value) {
        if (kind == Kind.SINGLE) {
            return value;
        }
        if (value == null) {
            throw OptionalCodec.nullOptional();
        }
        return ((Optional<?>) value).orElse(null);
    }

    public @Nullable Object wrap(@Nullable Object element) {
        return kind == Kind.SINGLE ? element : Optional.ofNullable(element);
    }

    /** The elements of a collection or array, or the values of a map, in order. */
    public @Nullable Object[] elements(Object value) {
        if (raw == Collection.class && value instanceof Set<?>) {
            throw new BadValueException("it holds a Set, which would come back as a List. Declare it as a Set");
        }
        if (Equivalence.hasComparator(value) && raw != Set.class && raw != Map.class) {
            throw new BadValueException(
                    "its comparator cannot be stored. Use natural order, or declare a plain Set or Map");
        }
        return switch (kind) {
            case ARRAY -> Arrays.copyOf((Object[]) value, ((Object[]) value).length, Object[].class);
            case MAP -> ((Map<?, ?>) value).values().toArray();
            default -> ((Collection<?>) value).toArray();
        };
    }

    /** Builds the collection, array or map; keys are given for a map only. */
    public Object assemble(List<@Nullable Object> elements, @Nullable List<@Nullable Object> keys) {
        if (kind == Kind.ARRAY) {
            return elements.toArray((Object[]) Array.newInstance(elementType().getRawClass(), elements.size()));
        }
        if (kind == Kind.MAP) {
            Map<@Nullable Object, @Nullable Object> map =
                    CollectionFactory.createMap(raw, type.getKeyType().getRawClass(), elements.size());
            for (int i = 0; i < elements.size(); i++) {
                map.put(requireNonNull(keys).get(i), elements.get(i));
            }
            return map;
        }
        if (raw.isAssignableFrom(ArrayList.class)) {
            return elements;
        }
        Collection<@Nullable Object> collection = newCollection(elements.size());
        collection.addAll(elements);
        return collection;
    }

    private Collection<@Nullable Object> newCollection(int capacity) {
        if (raw == Queue.class || raw == Deque.class) {
            return linkedList();
        }
        return CollectionFactory.createCollection(raw, capacity);
    }

    // Unlike ArrayDeque, it takes nulls and has an equals.
    @SuppressWarnings("JdkObsolete")
    private static Collection<@Nullable Object> linkedList() {
        return new LinkedList<>();
    }

    /** Throws if the declared type is one that could not be built when a model is read. */
    void requireBuildable() {
        if (holdsMany()) {
            try {
                assemble(new ArrayList<>(), List.of());
            } catch (IllegalArgumentException e) {
                throw new BadValueException(
                        "a " + raw.getSimpleName() + " cannot be built. Declare a List, Set or Map", e);
            }
        }
    }
}
