package io.modelstore.store.internal.update;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import io.modelstore.store.internal.graph.Failures;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** What an update writes to the rows of one class. It checks all that can be checked without the database. */
final class Assignments {

    final SubtypeMapping subtype;
    /** Stored values, by the index of their column. */
    final Map<Integer, @Nullable Object> columns = new TreeMap<>();
    /** The plain values as a loaded model is to have them, by the index of their slot. */
    final Map<Integer, @Nullable Object> expected = new TreeMap<>();
    /** The keys of the models that references are set to. */
    final Map<PropertyMapping, Object> targets = new LinkedHashMap<>();
    /** The unwrapped objects that a row must have, since only a part of each is set. */
    final Set<PropertyMapping> neededObjects = new LinkedHashSet<>();

    private final EntityType entity;

    Assignments(EntityType entity, SubtypeMapping subtype, Map<String, ?> values) {
        this.entity = entity;
        this.subtype = subtype;
        values.forEach((name, value) -> {
            PropertyMapping slot = SettableProperties.find(entity, subtype, name);
            set(slot, value);
            neededObjects.addAll(objectsAround(slot));
        });
    }

    Optional<PropertyMapping> version() {
        int index = subtype.versionSlot();
        return index < 0 ? Optional.empty() : Optional.of(subtype.slots()[index]);
    }

    /** Fills in an audit property, unless the caller has set it. Like a save, it creates the objects around it. */
    void setUnlessGiven(PropertyMapping slot, Object value) {
        if (!columns.containsKey(slot.column()) && entity.rulesOf(slot.column()).updatable()) {
            set(slot, value);
            objectsAround(slot).forEach(object -> columns.put(object.column(), object.encode(true)));
        }
    }

    private List<PropertyMapping> objectsAround(PropertyMapping slot) {
        return Arrays.stream(subtype.slots())
                .filter(object -> object.encloses(slot) && object.hasColumn())
                .toList();
    }

    private void set(PropertyMapping slot, @Nullable Object value) {
        try {
            SettableProperties.require(entity, slot);
            switch (slot.kind()) {
                case RELATION -> setReference(slot, requireNonNull(slot.relation()), value);
                case PRESENCE -> setObject(slot, GivenValues.fit(slot.property().type(), value));
                default -> setValue(slot, GivenValues.fit(slot.property().type(), value));
            }
        } catch (RuntimeException e) {
            throw Failures.unsettable(entity, slot, e);
        }
    }

    private void setValue(PropertyMapping slot, @Nullable Object value) {
        Object stored = slot.encode(value);
        if (stored == null && !entity.rulesOf(slot.column()).nullable()) {
            throw nullForbidden(slot);
        }
        put(slot.column(), stored);
        // What an AttributeConverter alters, or another program's column loses, is reported by its codec.
        Codec codec = requireNonNull(slot.codec()).unwrapped();
        if (codec instanceof ConvertedCodec || codec.hasLegacyForm()) {
            return;
        }
        if (!subtype.isSameValue(value, slot.decode(stored))) {
            throw new BadValueException("the value would not come back equal. Pass it, and all that it holds, in the"
                    + " types that the property declares");
        }
        expected.put(Arrays.asList(subtype.slots()).indexOf(slot), value);
    }

    private void setReference(PropertyMapping slot, Relation relation, @Nullable Object value) {
        Object key = GivenValues.keyOf(relation, value);
        if (key != null) {
            targets.put(slot, key);
        } else if (relation.is(Relation.Trait.REQUIRED)) {
            throw nullForbidden(slot);
        }
        @Nullable Object[] parts = relation.target().id().arguments(key);
        for (int i = 0; i < parts.length; i++) {
            put(slot.column() + i, parts[i]);
        }
    }

    /** An unwrapped or embedded object is set by setting each of its parts. */
    private void setObject(PropertyMapping slot, @Nullable Object object) {
        if (object != null && !slot.property().type().hasRawClass(object.getClass())) {
            throw new BadValueException("a " + object.getClass().getSimpleName()
                    + " would lose its own properties. Pass the type that the property declares");
        }
        if (slot.hasColumn()) {
            put(slot.column(), slot.encode(object == null ? null : true));
        }
        for (PropertyMapping part : subtype.slots()) {
            if (object == null && slot.encloses(part)) {
                clear(part);
            } else if (object != null && isDirectlyIn(slot, part)) {
                set(part, part.property().get(object));
            }
        }
    }

    private static boolean isDirectlyIn(PropertyMapping object, PropertyMapping part) {
        return object.encloses(part)
                && part.path().lastIndexOf('.') == object.path().length();
    }

    private void clear(PropertyMapping part) {
        SettableProperties.require(entity, part);
        for (int i = 0; i < entity.columnsOf(part).size(); i++) {
            put(part.column() + i, null);
        }
    }

    private void put(int column, @Nullable Object stored) {
        if (columns.containsKey(column)) {
            throw new BadValueException("two of the names set it. Leave one out");
        }
        columns.put(column, stored);
    }

    private DataIntegrityViolationException nullForbidden(PropertyMapping slot) {
        return new DataIntegrityViolationException("Cannot update " + entity.name() + "." + slot.path()
                + ": its annotations forbid null. Give it a value.");
    }
}
