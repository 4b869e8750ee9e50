package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.TableMapping;
import io.modelstore.internal.value.BadValueException;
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
 * @param column the first column of the foreign key or, for many, the one that tells null from empty; -1 if it has none
 * @param linkTable the table of links, for many, unless it is mapped
 * @param mapKey how a map's keys are stored
 * @param traits how they are treated
 * @param join what JPA's annotations say of its columns, or null if it has none of those
 */
public record Relation(
        String name,
        EntityType target,
        Class<?> elementType,
        Container container,
        int column,
        @Nullable String linkTable,
        @Nullable Codec mapKey,
        Set<Trait> traits,
        @Nullable Join join) {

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
        MAPPED,
        /** Its targets are deleted with the holder, whoever else has them, but not when they are taken out of it. */
        CASCADES_DELETE,
        /** A single reference that may not be null. */
        REQUIRED,
        /** The way back of a one-way collection: columns of the table that no property of its class has. */
        HIDDEN,
        /** No target has two holders. */
        EXCLUSIVE,
        /** Its foreign key is read from columns that the id or a plain property writes. */
        BORROWS_COLUMNS,
        /** The target's id becomes the holder's own, or a part of that. */
        GIVES_ID
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isMany() {
        return container.holdsMany();
    }

    /** Whether it is a foreign key in the holder's own row. */
    public boolean isForeignKey() {
        return !isMany() && !is(Trait.MAPPED);
    }

    /** Whether a save puts the target's key into the holder's row. */
    public boolean writesForeignKey() {
        return isForeignKey() && !is(Trait.BORROWS_COLUMNS);
    }

    /** Whether JPA's annotations declare it. */
    public boolean isJpa() {
        return join != null;
    }

    /** Whether it is kept in a link table of our own form, with positions. */
    public boolean hasLinkTable() {
        return linkTable != null && join == null;
    }

    /** Whether it is kept in a table of JPA's form, which has just the two keys. */
    public boolean hasJoinTable() {
        return linkTable != null && join != null;
    }

    /** The column with each element's position that {@code @OrderColumn} names, or null. */
    public @Nullable String orderColumn() {
        return join == null ? null : join.orderColumn();
    }

    /** The link table of a relation to many. */
    public String links() {
        return requireNonNull(linkTable);
    }

    /** The columns that hold the target's key, in the holder's table or in the link table. */
    public List<String> targetColumns() {
        if (join != null) {
            return join.targetColumns();
        }
        String prefix = isMany() ? "target" : name;
        return target.id().referringNames(prefix);
    }

    /** Whether the target may be written after the row that points to it. */
    public boolean isDeferred() {
        return is(Trait.LAZY) || is(Trait.BACK);
    }

    /** The key that a {@link Ref} in this property is stored as. */
    public Object keyOf(Ref<?> ref) {
        String table = target.table();
        if (ref.mapping().type() != elementType
                || !ref.mapping().tableName().orElse(table).equalsIgnoreCase(table)) {
            throw new BadValueException("it would come back as a Ref to " + elementType.getSimpleName() + " in table "
                    + table + ". Make the Ref with that type and table");
        }
        return target.id().toKey(ref.id());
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
