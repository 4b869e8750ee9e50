package io.modelstore.mapping.internal;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.JpaRelation;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;

/** Turns JPA's annotations on a property into a relation. */
final class JpaRelationPlanner {

    private final LossWarnings warnings;
    private final EntityType entity;

    /** Adds a column of this name and codec to the holder's table, and gives its index. */
    private final ToIntBiFunction<String, Codec> addColumn;

    JpaRelationPlanner(LossWarnings warnings, EntityType entity, ToIntBiFunction<String, Codec> addColumn) {
        this.warnings = warnings;
        this.entity = entity;
        this.addColumn = addColumn;
    }

    /** The traits are those that ModelStore's own annotations give the property. */
    Relation plan(
            Property property,
            String name,
            JpaRelation declared,
            EntityType target,
            Class<?> element,
            Set<Trait> traits) {
        Container container = new Container(property.type());
        declared.requireSupported();
        requireFittingType(declared, container, element);
        container.requireBuildable();
        report(entity.name() + "." + property.javaName(), declared);

        JoinNames names = new JoinNames(entity, property, declared, target);
        Join join = names.join();
        String joinTable = names.joinTable();
        addCascades(declared, traits);
        if (declared.isExclusive()) {
            traits.add(Trait.EXCLUSIVE);
        }
        if (joinTable != null) {
            return new Relation(name, target, element, container, -1, joinTable, null, traits, join);
        }
        if (declared.isToMany() || join.mappedBy() != null) {
            traits.add(Trait.MAPPED);
            return new Relation(name, target, element, container, -1, null, null, traits, join);
        }
        if (declared.isReadOnly()) {
            int borrowed = borrowedColumn(property, declared, join.targetColumns(), traits);
            if (borrowed >= 0) {
                return new Relation(name, target, element, container, borrowed, null, null, traits, join);
            }
        }
        if (declared.isRequired()) {
            traits.add(Trait.REQUIRED);
        }
        List<String> columns = join.targetColumns();
        int[] indexes = IntStream.range(0, columns.size())
                .map(i -> addColumn.applyAsInt(
                        columns.get(i), target.id().columns().get(i).codec()))
                .toArray();
        if (declared.isUnique()) {
            entity.jpaIndexes().add(new EntityType.Index(columns, /* unique= */ true));
        }
        // Whether it may be null is judged at the end of a save, and so is no rule of the column.
        ColumnRules rules = new ColumnRules(
                /* nullable= */ true,
                /* unique= */ false,
                /* insertable= */ true,
                declared.isUpdatable() || declared.isReadOnly());
        Arrays.stream(indexes).forEach(index -> entity.setRules(index, rules));
        String stem = columns.size() == 1 ? columns.get(0) : name;
        return new Relation(stem, target, element, container, indexes[0], null, null, traits, join);
    }

    /** The first of the columns that the id or a plain property has for the relation; -1 if there are none. */
    private int borrowedColumn(Property property, JpaRelation declared, List<String> columns, Set<Trait> traits) {
        int first = entity.columnIndex(columns.get(0));
        if (first < 0 && declared.mapsId() == null) {
            String place = entity.name() + "." + property.javaName();
            warnings.report(
                    "read-only " + place,
                    place
                            + " is neither insertable nor updatable, but no other property of its class has its column, so a save writes it all the same. Keep it set to the right model, and remove those attributes.");
            return -1;
        }
        boolean inStep = first >= 0
                && IntStream.range(0, columns.size()).allMatch(i -> entity.columnIndex(columns.get(i)) == first + i);
        if (!inStep
                || (declared.mapsId() != null
                        && (columns.size() > 1 || first >= entity.id().width()))) {
            throw new BadValueException(
                    "it is to share the columns " + columns
                            + ", but those are not its class's own, side by side and in that order. A @MapsId must name a part of the id, and refer to an id of one value");
        }
        if (traits.contains(Trait.OWNED)) {
            throw new BadValueException(
                    "it shares its columns, and so cannot let go of its target. Replace orphanRemoval with cascade = REMOVE");
        }
        // Its columns are never to be cleared for the relation's sake, not even for a while.
        traits.addAll(List.of(Trait.BORROWS_COLUMNS, Trait.REQUIRED));
        if (declared.mapsId() != null) {
            traits.add(Trait.GIVES_ID);
        }
        return first;
    }

    private static void requireFittingType(JpaRelation declared, Container container, Class<?> element) {
        if (container.kind() == Container.Kind.MAP) {
            throw new BadValueException("a " + declared + " cannot be a Map here. Declare a List or Set");
        }
        if (container.holdsMany() != declared.isToMany()) {
            throw new BadValueException("its type does not suit " + declared
                    + ". Use @OneToMany or @ManyToMany for a collection, and @ManyToOne or @OneToOne for one model");
        }
        Class<?> named = declared.targetEntity();
        if (named != null && named != element) {
            throw new BadValueException("its targetEntity is not the type that it is declared to hold. Declare it with "
                    + named.getSimpleName());
        }
    }

    private static void addCascades(JpaRelation declared, Set<Trait> traits) {
        if (!declared.cascades("MERGE")) {
            traits.add(declared.cascades("PERSIST") ? Trait.INSERT_ONLY : Trait.REFERENCE);
        }
        if (declared.removesOrphans()) {
            traits.add(Trait.OWNED);
        } else if (declared.cascades("REMOVE")) {
            traits.add(Trait.CASCADES_DELETE);
        }
    }

    private void report(String property, JpaRelation declared) {
        List<String> ignored = declared.ignored();
        String unapplied = property + " has " + String.join(", ", ignored)
                + ", which ModelStore does not apply. Remove that, or see to it in the table's definition or in your code.";
        if (!ignored.stream().allMatch(JpaRelation::isHarmless)) {
            warnings.report("JPA relation " + property, unapplied);
        } else if (!ignored.isEmpty()) {
            warnings.note("JPA relation " + property, unapplied);
        }
        if (declared.isLazy()) {
            warnings.note(
                    "lazy " + property,
                    property + " is a lazy " + declared
                            + ", but is loaded with its holder, along with all that it leads to. Say fetch = EAGER if that is fine; if it is too much, replace it with a finder or a Ref.");
        }
    }
}
