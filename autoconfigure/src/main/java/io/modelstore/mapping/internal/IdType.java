package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.GeneratedId;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.BinaryUuid;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.internal.value.TimeScale;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * A model's id and the columns it fills. A <i>key</i> is an id in stored form: a Long or String, or for a compound id
 * a list of them.
 */
public final class IdType {

    private static final String JPA_GENERATED_VALUE = "jakarta.persistence.GeneratedValue";
    private static final Set<Class<?>> GENERATED_TYPES = Set.of(Long.class, Integer.class, UUID.class, String.class);

    private final Property property;
    private List<Column> columns;
    private IdPart whole;
    private boolean legacyForm;
    private final List<List<Property>> paths;
    /** The codec of an id that is one plain value, which needs no taking apart. */
    private @Nullable Codec plain;

    private final @Nullable WrapperCodec wrapper;
    private final boolean generated;

    IdType(Property property, BeanShapes shapes, Codecs codecs, JpaColumns jpa) {
        this.property = property;
        this.whole = IdPart.ofId(property, shapes, codecs, jpa);
        this.plain = whole.codec();
        this.wrapper = codecs.wrappers().find(property.type());
        List<List<IdPart>> parts = whole.paths();
        this.paths = parts.stream()
                .map(path -> path.stream().map(IdPart::property).toList())
                .toList();
        this.columns = IntStream.range(0, parts.size())
                .mapToObj(i -> jpa.named(columnOf(parts.get(i)), paths.get(i)))
                .toList();
        this.generated = property.has(GeneratedId.class) || property.has(JPA_GENERATED_VALUE);
        if (property.has(GeneratedId.class) && !GENERATED_TYPES.contains(generatedType())) {
            throw new BadValueException("its id is a " + javaType().getSimpleName() + ", and only a long, int, UUID or"
                    + " String, or a class around one, is generated. Change the type, or remove @GeneratedId");
        }
    }

    /** A column is named after the parts that have siblings. So a class around one value adds nothing to the name. */
    private static Column columnOf(List<IdPart> path) {
        IdPart last = path.get(path.size() - 1);
        Codec codec = requireNonNull(last.codec());
        List<Property> naming = IntStream.range(1, path.size())
                .filter(i -> path.get(i - 1).parts().size() > 1)
                .mapToObj(i -> path.get(i).property())
                .toList();
        if (naming.isEmpty()) {
            return new Column(path.get(0).property().name(), codec, last.property());
        }
        String name = naming.stream().map(Property::name).collect(joining("_"));
        return new Column(name, codec, naming.get(naming.size() - 1));
    }

    /** Takes on the forms of a table that another program made. Only for an id that is not yet in use. */
    void adaptTo(LegacyFormats formats, String table) {
        columns =
                columns.stream().map(column -> formats.adaptKey(table, column)).toList();
        legacyForm = columns.stream().anyMatch(column -> column.codec().hasLegacyForm());
        whole = whole.withCodecsOf(columns.iterator());
        plain = whole.codec();
    }

    /** Whether its keys differ from those that it has in a table of our own. */
    public boolean hasLegacyForm() {
        return legacyForm;
    }

    public Property property() {
        return property;
    }

    /** The id's class, boxed. */
    public Class<?> javaType() {
        return ClassUtils.resolvePrimitiveIfNecessary(property.type().getRawClass());
    }

    /** The class of the value that is made for a missing id. A wrapped one is made only if the class asks for that. */
    public Class<?> generatedType() {
        if (wrapper != null && generated) {
            return columns.get(0).codec().type();
        }
        return ClassUtils.resolvePrimitiveIfNecessary(ValueClass.bareType(javaType()));
    }

    /** The id for a value of the {@link #generatedType}. */
    public Object fromGenerated(Object value) {
        return wrapper == null ? ValueClass.fit(value, javaType()) : wrapper.wrap(value);
    }

    /** Whether 0 and "" stand for an id that is yet to be generated. */
    public boolean isGenerated() {
        return generated;
    }

    /** Whether the key is 0 or "", which an id that nobody has set may be. */
    public boolean isBlank(@Nullable Object key) {
        boolean blank = (key instanceof Long number && number == 0) || "".equals(key);
        return blank && GENERATED_TYPES.contains(generatedType());
    }

    /** The key's columns. They come first in the table. */
    public List<Column> columns() {
        return columns;
    }

    public List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    /** For each column, the properties that lead from the model to its value. The first is the id itself. */
    public List<List<Property>> paths() {
        return paths;
    }

    public int width() {
        return columns.size();
    }

    /** Whether it is one integer, which SQLite uses as the row id. */
    public boolean isInteger() {
        return width() == 1 && columns.get(0).codec().storage() == StorageType.INTEGER;
    }

    /** The names of columns that refer to this id: the prefix alone, or followed by the name of each part. */
    public List<String> referringNames(String prefix) {
        if (width() == 1) {
            return List.of(prefix);
        }
        return columns.stream().map(column -> prefix + "_" + column.name()).toList();
    }

    public Object toKey(Object id) {
        if (plain != null) {
            return requireNonNull(plain.encode(coerce(id)));
        }
        if (!property.type().getRawClass().isInstance(id)) {
            throw wrongType(id);
        }
        Object[] parts = new Object[width()];
        whole.encode(id, parts, 0);
        return parts.length == 1 ? parts[0] : List.of(parts);
    }

    public Object fromKey(Object key) {
        if (plain != null) {
            return requireNonNull(plain.decode(key));
        }
        List<?> parts = width() == 1 ? List.of(key) : (List<?>) key;
        return requireNonNull(whole.decode(parts.iterator()));
    }

    /** Puts a key, or nulls, into consecutive places of a row. */
    public void spread(@Nullable Object key, @Nullable Object[] row, int offset) {
        if (columns.size() == 1) {
            row[offset] = key;
            return;
        }
        if (key == null) {
            Arrays.fill(row, offset, offset + columns.size(), null);
            return;
        }
        List<?> parts = (List<?>) key;
        for (int i = 0; i < columns.size(); i++) {
            row[offset + i] = parts.get(i);
        }
    }

    /** A key as statement arguments. */
    public @Nullable Object[] arguments(@Nullable Object key) {
        @Nullable Object[] arguments = new Object[width()];
        spread(key, arguments, 0);
        return arguments;
    }

    /** Takes a key from consecutive places of a row; null if any part is. */
    public @Nullable Object gather(@Nullable Object[] row, int offset) {
        return gather(row, offset, columns.size());
    }

    /** The same for a key of so many parts. */
    public static @Nullable Object gather(@Nullable Object[] row, int offset, int width) {
        if (width == 1) {
            return normal(row[offset]);
        }
        List<Object> parts = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            Object part = normal(row[offset + i]);
            if (part == null) {
                return null;
            }
            parts.add(part);
        }
        return parts;
    }

    /** The driver gives small integers as Integer, and a key must equal the one that its id has. */
    private static @Nullable Object normal(@Nullable Object stored) {
        if (stored instanceof Integer small) {
            return small.longValue();
        }
        if (stored instanceof Double real) {
            return TimeScale.compact(real);
        }
        return BinaryUuid.ifBytes(stored);
    }

    /** Lets {@code findById(7)} find a Long id. */
    private Object coerce(Object id) {
        Class<?> type = columns.get(0).codec().type();
        if (type.isInstance(id)) {
            return id;
        }
        boolean whole = id instanceof Integer || id instanceof Long || id instanceof Short || id instanceof Byte;
        if (whole && isInteger() && Number.class.isAssignableFrom(type)) {
            return ((Number) id).longValue();
        }
        Object fitted = ValueClass.fit(id, type);
        if (type.isInstance(fitted)) {
            return fitted;
        }
        throw wrongType(id);
    }

    private BadValueException wrongType(Object id) {
        return new BadValueException(
                "the id is a " + property.type().getRawClass().getSimpleName() + ", but a "
                        + id.getClass().getSimpleName() + " was given. Pass the id in its own type");
    }
}
