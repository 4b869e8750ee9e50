package io.modelstore.mapping.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.jpa.JpaNames;
import io.modelstore.mapping.internal.jpa.JpaRelation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;

/** The tables and columns that Hibernate, under Spring Boot's naming, gives one property's relation. */
final class JoinNames {

    private final EntityType holder;
    private final Property property;
    private final JpaRelation declared;
    private final EntityType target;

    JoinNames(EntityType holder, Property property, JpaRelation declared, EntityType target) {
        this.holder = holder;
        this.property = property;
        this.declared = declared;
        this.target = target;
    }

    /** The join table, or null if the relation needs none. */
    @Nullable
    String joinTable() {
        if (!declared.isToMany()
                || declared.mappedBy() != null
                || !declared.joinColumns().isEmpty()) {
            return null;
        }
        return Objects.requireNonNullElse(
                JpaNames.declaredBy(declared.joinTable()),
                JpaNames.physical(holder.table() + "_" + property.javaName()));
    }

    /** The name that a {@code @MapsId} of the class gives to the column of this part of its id; or null. */
    static @Nullable String ofIdColumn(BeanShapes shapes, BeanShape shape, List<Property> steps) {
        for (Property property : shape.properties()) {
            JpaRelation declared = JpaRelation.on(property.members());
            if (declared == null || !mapsTo(declared, steps)) {
                continue;
            }
            BeanShape target = shapes.find(property.type());
            Property id = target == null ? null : Hierarchy.idOf(target, null);
            if (id != null) {
                return nameOf(declared.joinColumns(), JpaNames.physical(property.javaName() + "_" + id.name()));
            }
        }
        return null;
    }

    /** Whether the relation gives its value to the id's column that these properties lead to. */
    static boolean mapsTo(JpaRelation declared, List<Property> steps) {
        return steps.stream()
                .skip(1)
                .map(Property::javaName)
                .collect(joining("."))
                .equals(declared.mapsId());
    }

    private static String nameOf(List<JpaAnnotation> joinColumns, String byDefault) {
        return joinColumns.stream()
                .flatMap(column -> Stream.ofNullable(JpaNames.declaredBy(column)))
                .findFirst()
                .orElse(byDefault);
    }

    Join join() {
        String name = property.javaName();
        String mappedBy = declared.mappedBy();
        if (!declared.isToMany() && mappedBy == null) {
            return Join.by(columns(declared.joinColumns(), name, target));
        }
        List<String> holderColumns = List.of();
        List<String> targetColumns = List.of();
        if (joinTable() != null) {
            holderColumns = columns(declared.joinTableColumns("joinColumns"), nameOfHolder(), holder);
            targetColumns = columns(declared.joinTableColumns("inverseJoinColumns"), name, target);
        } else if (mappedBy == null) {
            holderColumns = columns(declared.joinColumns(), name, holder);
        }
        if (!declared.isToMany()) {
            return new Join(holderColumns, targetColumns, mappedBy, Sort.unsorted(), null);
        }
        return new Join(
                holderColumns,
                targetColumns,
                mappedBy,
                declared.orderBy(target.id().property().javaName()),
                declared.orderColumn(name));
    }

    /** A join table calls the holder as the other end does or, if there is none, by its entity's name. */
    private String nameOfHolder() {
        return target.hierarchy().members().values().stream()
                .flatMap(shape -> shape.properties().stream())
                .filter(this::isOtherEnd)
                .map(Property::javaName)
                .findFirst()
                .orElseGet(() -> JpaNames.entity(holder.type().getRawClass()));
    }

    private boolean isOtherEnd(Property other) {
        JpaRelation end = JpaRelation.on(other.members());
        return end != null
                && property.javaName().equals(end.mappedBy())
                && new Container(other.type())
                        .elementType()
                        .isTypeOrSubTypeOf(holder.type().getRawClass());
    }

    /** The columns that refer to a model, in the order of its id's parts. */
    private static List<String> columns(List<JpaAnnotation> joinColumns, String prefix, EntityType referred) {
        List<String> id = referred.id().columnNames();
        List<String> names = new ArrayList<>();
        for (String part : id) {
            String byDefault = JpaNames.physical(prefix + "_" + part);
            List<JpaAnnotation> matching = joinColumns.stream()
                    .filter(column -> refersTo(column, part, id))
                    .toList();
            if (!joinColumns.isEmpty() && (matching.size() != 1 || joinColumns.size() != id.size())) {
                throw new BadValueException(
                        "its join columns must refer to the id of " + referred.name() + ", which is " + id
                                + ". Give it one @JoinColumn for each of those, with that referencedColumnName");
            }
            names.add(nameOf(matching, byDefault));
        }
        return List.copyOf(names);
    }

    private static boolean refersTo(JpaAnnotation column, String part, List<String> id) {
        String referenced = column.text("referencedColumnName");
        if (referenced.isEmpty()) {
            return id.size() == 1;
        }
        return JpaNames.physical(referenced).equalsIgnoreCase(part);
    }
}
