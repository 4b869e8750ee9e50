package io.modelstore.schema.internal.plan;

import io.modelstore.SchemaMismatchException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import java.util.stream.Stream;

/** Stops an entity on a table of Hibernate's if some of its data is where the store would not look. */
final class JpaCheck {

    private JpaCheck() {}

    static void requireNothingHidden(StoredTable stored, EntityType entity) {
        entity.slots()
                .filter(slot -> slot.property().appliedJpa("ElementCollection") != null)
                .findFirst()
                .ifPresent(slot -> {
                    throw hidden(
                            entity,
                            "the @ElementCollection " + slot.path(),
                            "Make its elements entities in a @OneToMany, or move them into a column");
                });
        for (SubtypeMapping subtype : entity.subtypes()) {
            if (!JpaAnnotation.findAll(subtype.type(), "SecondaryTable").isEmpty()) {
                throw hidden(entity, "its @SecondaryTable", "Map that table as an entity in a @OneToOne");
            }
        }
        if (hasSubclassRows(stored, entity)) {
            throw hidden(entity, "its subclasses", "Give each subclass a table of its own, under a @MappedSuperclass");
        }
    }

    private static boolean hasSubclassRows(StoredTable stored, EntityType entity) {
        Class<?> type = entity.type().getRawClass();
        // An entity that says nothing of its subclasses gets Hibernate's default column for their names.
        boolean namesSubclasses = JpaAnnotation.isOn(type, "Entity")
                && entity.columnIndex("dtype") < 0
                && stored.table.columns().stream()
                        .anyMatch(column -> column.name().equalsIgnoreCase("dtype"));
        return namesSubclasses
                || Stream.of("Inheritance", "DiscriminatorColumn").anyMatch(name -> JpaAnnotation.isOn(type, name));
    }

    private static SchemaMismatchException hidden(EntityType entity, String what, String remedy) {
        return new SchemaMismatchException(
                entity + " would not show what the file holds for " + what + ", which ModelStore does not map.",
                remedy + ". A Migration bean can move the data.");
    }
}
