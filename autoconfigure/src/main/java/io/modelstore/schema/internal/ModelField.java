package io.modelstore.schema.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import io.modelstore.mapping.internal.jpa.JpaEnumCodec;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.convert.JsonTree;
import io.modelstore.schema.internal.convert.RemovedMembers;
import io.modelstore.schema.internal.convert.ValueShape;
import io.modelstore.schema.internal.convert.ValueShapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One property of a table as its class wants it.
 *
 * @param stored what the file is to record
 * @param column its first column
 * @param relation the models it holds
 * @param shape its structure as JSON
 * @param fallbacks for each subtype that has it, what a row from before it existed reads as, in stored form
 * @param aliases the names it may have had
 */
public record ModelField(
        StoredField stored,
        Column column,
        @Nullable Relation relation,
        ValueShape shape,
        Map<String, @Nullable Object> fallbacks,
        List<String> aliases) {

    public String name() {
        return stored.name();
    }

    public @Nullable Object fallback(SubtypeMapping subtype) {
        return fallbacks.get(subtype.name());
    }

    /** The column's DEFAULT. It has none if the subtypes that share it disagree. */
    public @Nullable Object columnDefault() {
        if (fallbacks.isEmpty()) {
            return null;
        }
        Object first = fallbacks.values().iterator().next();
        return fallbacks.values().stream().allMatch(other -> Objects.deepEquals(first, other)) ? first : null;
    }

    public static List<ModelField> of(Models models, EntityType entity) {
        ValueShapes shapes = new ValueShapes(models);
        Map<Integer, ModelField> byColumn = new TreeMap<>();
        IdType id = entity.id();
        for (int i = 0; i < id.width(); i++) {
            Column column = id.columns().get(i);
            List<String> path = id.paths().get(i).stream().map(Property::name).toList();
            ValueShape shape = new ValueShape(column.codec().kind());
            if (column.codec() instanceof JpaEnumCodec constants) {
                shape.numbers.putAll(constants.numbers());
            }
            byColumn.put(i, plain(Role.ID, column, path, shape));
        }
        if (entity.typeColumn() >= 0) {
            Column column = entity.columns().get(entity.typeColumn());
            byColumn.put(
                    entity.typeColumn(), plain(Role.SUBTYPE, column, List.of(column.name()), new ValueShape("text")));
        }
        entity.slots()
                .filter(slot -> slot.hasColumn() && !slot.borrowsColumn())
                .forEach(slot -> byColumn.computeIfAbsent(slot.column(), index -> of(shapes, entity, slot)));
        byColumn.replaceAll((index, field) -> field.placedIn(shapes, entity, index));
        return List.copyOf(byColumn.values());
    }

    /** Adds what depends on the whole table, since subtypes share columns. */
    private ModelField placedIn(ValueShapes shapes, EntityType entity, int index) {
        boolean isId = stored.role() == Role.ID;
        Map<String, List<String>> paths = new TreeMap<>();
        Map<String, @Nullable Object> ownFallbacks = new HashMap<>();
        List<String> allAliases = new ArrayList<>(aliases);
        for (SubtypeMapping subtype : entity.subtypes()) {
            if (stored.role() == Role.SUBTYPE) {
                paths.put(subtype.name(), stored.path());
            }
            for (PropertyMapping slot : subtype.slots()) {
                if (!isId && slot.column() == index && !slot.borrowsColumn()) {
                    paths.put(subtype.name(), path(subtype, slot));
                    ownFallbacks.put(subtype.name(), fallbackOf(shapes, subtype, slot));
                    allAliases.addAll(aliases(name(), slot.property()));
                }
                if (slot.column() == index && hasOwnColumn(entity, slot)) {
                    allAliases.addAll(slot.property().namesWithoutJpa());
                }
            }
        }
        StoredField.Builder placed = stored.toBuilder();
        if (!isId && entity.typeColumn() >= 0) {
            placed.subtypes = paths;
        }
        if (isId && !entity.table().equalsIgnoreCase(entity.name())) {
            placed.namedTable = true;
        }
        Codec key = keyCodec();
        if (key != null) {
            placed.constants = EnumKeys.constantsOf(key);
        }
        return new ModelField(
                placed.build(),
                column,
                relation,
                shape,
                ownFallbacks,
                allAliases.stream()
                        .filter(alias -> !alias.equalsIgnoreCase(name()))
                        .distinct()
                        .toList());
    }

    /** Whether the property is the model's own, and so had a column of its name before JPA's annotations applied. */
    private static boolean hasOwnColumn(EntityType entity, PropertyMapping slot) {
        return !slot.path().contains(".")
                && !slot.borrowsColumn()
                && (slot.kind() != PropertyMapping.Kind.ID || entity.id().width() == 1);
    }

    private @Nullable Object fallbackOf(ValueShapes shapes, SubtypeMapping subtype, PropertyMapping slot) {
        // Any value in its columns would make an embedded object of a null.
        if (subtype.isInEmbedded(slot) || column.codec() instanceof ConvertedCodec) {
            return null;
        }
        if (stored.role() == Role.VALUE && column.codec() instanceof JpaEnumCodec constants) {
            return shapes.defaultOf(subtype, slot, constants);
        }
        if (stored.role() == Role.VALUE) {
            return toStored(shapes.defaultOf(subtype, slot), column.codec());
        }
        return stored.hasLinks() ? 0L : null;
    }

    /** The codec of a part of the id, or of the keys in a link table. */
    @Nullable
    Codec keyCodec() {
        if (relation != null) {
            return relation.mapKey();
        }
        return stored.role() == Role.ID ? column.codec() : null;
    }

    /** Whether every value that a recorded field of the same form can hold means the same here. */
    public boolean holdsAllOf(StoredField other) {
        return stored.role() != Role.VALUE || shape.holdsAllOf(ValueShape.fromJson(other.shape()));
    }

    /** What the file is to record, with the JSON members that the recorded field has and the class lacks. */
    public StoredField recordAfter(@Nullable StoredField before) {
        if (before == null || !before.json() || !stored.json()) {
            return stored;
        }
        return stored.withShape(RemovedMembers.carry(before.shape(), shape));
    }

    public boolean hasAlias(String other) {
        return aliases.stream().anyMatch(other::equalsIgnoreCase);
    }

    /** Whether the class gives the field as a former name, or is the older one from which the field was renamed. */
    public boolean isRenameOf(StoredField other) {
        return hasAlias(other.name()) || other.formerly().contains(name());
    }

    private static ModelField of(ValueShapes shapes, EntityType entity, PropertyMapping slot) {
        Column column = entity.columns().get(slot.column());
        List<String> path = entity.subtypes().stream()
                .filter(subtype -> Arrays.asList(subtype.slots()).contains(slot))
                .map(subtype -> path(subtype, slot))
                .findFirst()
                .orElseThrow();
        if (slot.kind() == PropertyMapping.Kind.PRESENCE) {
            return plain(Role.PRESENCE, column, path, new ValueShape("boolean"));
        }
        Relation relation = slot.relation();
        if (relation == null) {
            ValueShape shape = shapes.of(slot.property(), column.codec());
            // Inside an embedded object that is null, even a primitive is NULL.
            shape.primitive &= entity.subtypes().stream().noneMatch(subtype -> subtype.isInEmbedded(slot));
            return plain(Role.VALUE, column, path, shape);
        }
        StoredField.Builder stored = new StoredField.Builder(
                relation.name(), roleOf(relation), path, keyShapeOf(relation).toJson());
        stored.columns = entity.columnsOf(slot).stream().map(Column::name).toList();
        stored.target = relation.target().table();
        stored.loaded = !relation.isDeferred();
        stored.mappedAs = mappedAs(entity, relation);
        if (relation.is(Relation.Trait.OWNED)) {
            stored.owned = true;
        }
        return new ModelField(
                stored.build(),
                column,
                relation,
                shapes.of(slot.property().type()),
                Map.of(),
                aliases(relation.name(), column.property()));
    }

    private static Role roleOf(Relation relation) {
        if (!relation.isMany()) {
            return Role.ONE;
        }
        if (relation.mapKey() != null) {
            return Role.MAP;
        }
        return relation.container().isSet() ? Role.SET : Role.LIST;
    }

    private static ValueShape keyShapeOf(Relation relation) {
        Codec mapKey = relation.mapKey();
        if (mapKey == null) {
            return new ValueShape(ValueShape.ANY);
        }
        return new ValueShape(mapKey.kind());
    }

    private static @Nullable String mappedAs(EntityType entity, Relation relation) {
        TwoWay twoWay = entity.twoWayOf(relation);
        if (twoWay == null || !twoWay.memberEnd().equals(relation)) {
            return null;
        }
        return twoWay.holderEnds().stream()
                .filter(end -> end.is(Relation.Trait.MAPPED))
                .map(Relation::name)
                .findFirst()
                .orElse(null);
    }

    private static ModelField plain(Role role, Column column, List<String> path, ValueShape shape) {
        StoredField.Builder stored = new StoredField.Builder(column.name(), role, path, shape.toJson());
        stored.json = column.codec().kind().equals(JsonCodec.KIND);
        List<String> order = column.codec().unwrapped().order();
        if (!order.equals(order.stream().sorted().toList())) {
            stored.order = order;
        }
        Property property = column.property();
        if (property != null && property.isVersion()) {
            stored.version = true;
        }
        return new ModelField(stored.build(), column, null, shape, Map.of(), aliases(column.name(), property));
    }

    private static List<String> path(SubtypeMapping subtype, PropertyMapping slot) {
        return Arrays.stream(subtype.slots())
                .filter(outer -> outer.equals(slot) || slot.path().startsWith(outer.path() + "."))
                .map(outer -> outer.property().name())
                .toList();
    }

    /** Inside an unwrapped object, an alias gets the same prefix and suffix as the name. */
    private static List<String> aliases(String name, @Nullable Property property) {
        if (property == null || !name.contains(property.name())) {
            return List.of();
        }
        int at = name.lastIndexOf(property.name());
        String prefix = name.substring(0, at);
        String suffix = name.substring(at + property.name().length());
        return property.aliases().stream().map(alias -> prefix + alias + suffix).toList();
    }

    /** A JSON value as a column with this codec holds it. Throws if the codec could not read it. */
    static @Nullable Object toStored(@Nullable Object tree, Codec columnCodec) {
        Codec codec = columnCodec.unwrapped();
        if (tree == null) {
            return null;
        }
        if (codec.kind().equals(JsonCodec.KIND)) {
            return JsonTree.write(tree);
        }
        if (codec instanceof ConvertedCodec converted) {
            return converted.requireItsOwn(requireNonNull(toStored(tree, converted.column())));
        }
        if (codec instanceof JpaEnumCodec constants && constants.numbers().containsKey(tree)) {
            return constants.numbers().get(tree);
        }
        Object scalar = JsonTree.toScalar(tree, codec.storage());
        if (codec.storage() == StorageType.TEXT) {
            return scalar;
        }
        return codec.encode(codec.decode(scalar));
    }
}
