package io.modelstore.store.internal.sql;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.id.WrapperCodec;
import java.util.ArrayDeque;
import java.util.Date;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What a table's classes allow to happen to their objects. */
final class TypeTraits {

    private TypeTraits() {}

    /** Whether nothing that the store writes for such a model can change while the object lives. */
    static boolean isImmutable(EntityType entity) {
        return isRecord(entity) && isImmutable(entity.id()) && entity.slots().allMatch(TypeTraits::isImmutable);
    }

    private static boolean isRecord(EntityType entity) {
        return entity.subtypes().stream().allMatch(subtype -> subtype.type().isRecord());
    }

    private static boolean isImmutable(PropertyMapping slot) {
        Relation relation = slot.relation();
        if (relation != null) {
            // A bean's id can be changed, and with it the key that its holder stores.
            boolean keepsItsId = relation.is(Relation.Trait.LAZY) || isRecord(relation.target());
            return !relation.isMany()
                    && keepsItsId
                    && isImmutable(relation.target().id());
        }
        return switch (slot.kind()) {
            case PRESENCE -> slot.property().type().isRecordType();
            case VALUE -> isImmutable(requireNonNull(slot.codec()).unwrapped());
            default -> true;
        };
    }

    private static boolean isImmutable(IdType id) {
        return id.paths().stream()
                .flatMap(path -> path.stream().skip(1))
                .allMatch(part -> part.accessor().getDeclaringClass().isRecord());
    }

    private static boolean isImmutable(Codec codec) {
        Class<?> type = codec.type();
        if (codec instanceof WrapperCodec wrapper) {
            return type.isRecord() && isImmutable(wrapper.content());
        }
        return type.isEnum() || (Scalars.of(type) != null && !type.isArray() && !Date.class.isAssignableFrom(type));
    }

    /** Whether its models can lead to others of their table by properties that pass the test. */
    static boolean leadsToItself(EntityType entity, Predicate<PropertyMapping> follows) {
        Set<EntityType> reached = new HashSet<>();
        Deque<EntityType> next = new ArrayDeque<>(List.of(entity));
        while (!next.isEmpty()) {
            for (PropertyMapping slot : next.remove().slots().toList()) {
                Relation relation = slot.relation();
                boolean followed = relation != null && !relation.is(Relation.Trait.LAZY) && follows.test(slot);
                if (relation != null && followed && reached.add(relation.target())) {
                    next.add(relation.target());
                }
            }
        }
        return reached.contains(entity);
    }
}
