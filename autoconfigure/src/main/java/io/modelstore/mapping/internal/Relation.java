package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.TableMapping;
import io.modelstore.internal.value.Codec;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A property that holds other models.
 *
 * @param name its column's name
 * @param target the table they live in
 * @param elementType their declared class
 * @param container how the property holds them
 * @param column the first column of the foreign key or, for many, the one that tells null from empty; -1 if it is mapped
 * @param linkTable the table of links, for many, unless it is mapped
 * @param mapKey how a map's keys are stored
 * @param traits how they are treated
 */
public record Relation(
        String name,
        EntityType target,
        Class<?> elementType,
        Container container,
        int column,
        @Nullable String linkTable,
        @Nullable Codec mapKey,
        Set<Trait> traits) {

    /** Ways in which a relation departs from a shared, loaded reference. */
    public enum Trait {
        /** Deleted with the holder. */
        OWNED,
        /** Inserted if missing, never overwritten. */
        INSERT_ONLY,
        /** Held as a {@link Ref}: neither saved nor loaded. */
        LAZY,
        /** Points back to a parent, which may be written after it. */
        BACK,
        /** Only linked: the target is never written through it. */
        REFERENCE,
        /** Has no column or link table, since the targets' own property says who holds them. */
        MAPPED
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isMany() {
        return container.holdsMany();
    }

    /** The link table of a relation to many. */
    public String links() {
        return requireNonNull(linkTable);
    }

    /** The columns that hold the target's key, in the holder's table or in the link table. */
    public List<String> targetColumns() {
        String prefix = isMany() ? "target" : name;
        return target.id().referringNames(prefix);
    }

    /** Whether the target may be written after the row that points to it. */
    public boolean isDeferred() {
        return is(Trait.LAZY) || is(Trait.BACK);
    }

    /** The mapping with which a loaded {@link Ref} finds its target. */
    public TableMapping<?> refMapping() {
        TableMapping<?> mapping = target.mapping();
        if (mapping.type() == elementType) {
            return mapping;
        }
        TableMapping<?> subtype = TableMapping.of(elementType).table(target.table());
        Optional<String> id = mapping.idProperty();
        if (id.isPresent()) {
            return subtype.id(id.get());
        }
        return subtype;
    }
}
