package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.GeneratedId;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.OptionalCodec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.json.JsonCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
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
    private final List<Column> columns;
    private final @Nullable BeanShape compound;
    private final boolean generated;

    IdType(Property property, BeanShapes shapes, Codecs codecs) {
        this.property = property;
        this.compound = property.type().isRecordType() ? shapes.find(property.type()) : null;
        this.columns = columnsOf(property, compound, codecs);
        if (columns.isEmpty() || !columns.stream().map(Column::codec).allMatch(IdType::canIdentify)) {
            throw new BadValueException("a " + property.type().getRawClass().getSimpleName() + " cannot be an id. Use"
                    + " an integer, a type stored as text, or a record of those");
        }
        this.generated = property.has(GeneratedId.class) || property.has(JPA_GENERATED_VALUE);
        if (property.has(GeneratedId.class) && !GENERATED_TYPES.contains(javaType())) {
            throw new BadValueException("its id is a " + javaType().getSimpleName() + ", and only a long, int, UUID or"
                    + " String is generated. Change the type, or remove @GeneratedId");
        }
    }

    private static List<Column> columnsOf(Property id, @Nullable BeanShape compound, Codecs codecs) {
        if (compound == null) {
            return List.of(new Column(id.name(), codecs.forType(id.type()), id));
        }
        List<Property> parts = compound.properties();
        if (parts.size() == 1) {
            // A record around one value gives its column the name of the id.
            Property part = parts.get(0);
            return List.of(new Column(id.name(), codecs.forType(part.type()), part));
        }
        return parts.stream()
                .map(part -> new Column(part.name(), codecs.forType(part.type()), part))
                .toList();
    }

    private static boolean canIdentify(Codec codec) {
        return (codec.storage() == StorageType.INTEGER || codec.storage() == StorageType.TEXT)
                && !codec.kind().equals(JsonCodec.KIND)
                && !(codec instanceof OptionalCodec);
    }

    public Property property() {
        return property;
    }

    /** The id's class, boxed. */
    public Class<?> javaType() {
        return ClassUtils.resolvePrimitiveIfNecessary(property.type().getRawClass());
    }

    /** Whether 0 and "" stand for an id that is yet to be generated. */
    public boolean isGenerated() {
        return generated;
    }

    /** Whether the key is 0 or "", which an id that nobody has set may be. */
    public boolean isBlank(@Nullable Object key) {
        boolean blank = (key instanceof Long number && number == 0) || "".equals(key);
        return blank && GENERATED_TYPES.contains(javaType());
    }

    /** The key's columns. They come first in the table. */
    public List<Column> columns() {
        return columns;
    }

    public List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    /** Whether it is a record, whose components are the columns. */
    public boolean isRecord() {
        return compound != null;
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
        if (compound == null) {
            return requireNonNull(columns.get(0).codec().encode(coerce(id)));
        }
        if (!property.type().getRawClass().isInstance(id)) {
            throw wrongType(id);
        }
        Object[] parts = new Object[width()];
        for (int i = 0; i < parts.length; i++) {
            Property part = compound.properties().get(i);
            Object stored = columns.get(i).codec().encode(part.get(id));
            if (stored == null) {
                throw new BadValueException("the part '" + part.javaName() + "' of the id is null. Give it a value");
            }
            parts[i] = stored;
        }
        return parts.length == 1 ? parts[0] : List.of(parts);
    }

    public Object fromKey(Object key) {
        if (compound == null) {
            return requireNonNull(columns.get(0).codec().decode(key));
        }
        @Nullable Object[] parts = new Object[width()];
        spread(key, parts, 0);
        for (int i = 0; i < parts.length; i++) {
            parts[i] = columns.get(i).codec().decode(parts[i]);
        }
        return compound.build(parts);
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

    /** The driver gives small integers as Integer. */
    private static @Nullable Object normal(@Nullable Object stored) {
        if (stored instanceof Integer small) {
            return small.longValue();
        }
        return stored;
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
        throw wrongType(id);
    }

    private BadValueException wrongType(Object id) {
        return new BadValueException(
                "the id is a " + property.type().getRawClass().getSimpleName() + ", but a "
                        + id.getClass().getSimpleName() + " was given. Pass the id in its own type");
    }
}
