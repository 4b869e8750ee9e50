package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.jpa.JpaRelation;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.springframework.data.domain.Sort;

/** Finds, or makes, the way back of a JPA relation that its targets' table keeps. */
final class JpaEnds {

    private JpaEnds() {}

    /**
     * The way back of a one-way collection with a join column. If no property of the elements has those columns, they
     * are added behind the others, for the models of this graph alone.
     */
    static Relation byJoinColumn(EntityType holder, PropertyMapping slot, Relation end) {
        EntityType member = end.target();
        List<String> columns = requireNonNull(end.join()).holderColumns();
        for (Relation relation : member.relations()) {
            if (relation.isForeignKey()
                    && relation.target().equals(holder)
                    && folded(relation.targetColumns()).equals(folded(columns))) {
                return relation;
            }
        }
        int first = placeColumns(holder, member, columns);
        Set<Trait> traits = EnumSet.of(Trait.HIDDEN);
        if (requireNonNull(JpaRelation.on(slot.property().members())).isRequired()) {
            traits.add(Trait.REQUIRED);
        }
        Relation wayBack = new Relation(
                String.join(", ", columns),
                holder,
                holder.type().getRawClass(),
                new Container(holder.type()),
                first,
                null,
                null,
                traits,
                Join.by(columns));
        member.add(wayBack);
        return wayBack;
    }

    /** Gives the index of the first. A read-only property of the elements may show the column already. */
    private static int placeColumns(EntityType holder, EntityType member, List<String> columns) {
        int shown = member.columnIndex(columns.get(0));
        if (shown >= 0 && columns.size() == 1 && member.rulesOf(shown).isReadOnly()) {
            member.dropRules(shown);
            return shown;
        }
        int first = member.columns().size();
        for (int i = 0; i < columns.size(); i++) {
            if (member.columnIndex(columns.get(i)) >= 0) {
                throw new BadValueException(
                        "its join column " + columns.get(i) + " is also written by a property of " + member.name()
                                + ". Give that @Column(insertable = false, updatable = false), or make it a @ManyToOne to "
                                + holder.name());
            }
            member.columns()
                    .add(new Column(columns.get(i), holder.id().columns().get(i).codec(), null));
        }
        return first;
    }

    private static List<String> folded(List<String> names) {
        return names.stream().map(SqlText::fold).toList();
    }

    /** Checks what can be judged only once the targets' table is known. */
    static void check(EntityType holder, Relation end) {
        Join join = requireNonNull(end.join());
        for (Sort.Order order : join.orderBy()) {
            if (end.is(Trait.LAZY)) {
                throw new BadValueException("a collection of Refs has no rows to sort by. Remove its @OrderBy");
            }
            if (end.target().columnsAt(order.getProperty()).isEmpty()) {
                throw new BadValueException("its @OrderBy names '" + order.getProperty() + "', which is no column of "
                        + end.target().name() + ". "
                        + EntityResolver.withoutStop(Suggestions.forName(
                                order.getProperty(), end.target().paths())));
            }
        }
        TwoWay twoWay = holder.twoWayOf(end);
        if (twoWay == null || !end.is(Trait.MAPPED)) {
            return;
        }
        if (twoWay.isManyToMany() && (join.orderColumn() != null || !end.isMany())) {
            throw new BadValueException(
                    "it is the inverse of a collection, and so can neither be a single model nor have an @OrderColumn. Declare it as a plain @ManyToMany");
        }
        if (join.orderColumn() != null && twoWay.memberEnd().is(Trait.BORROWS_COLUMNS)) {
            throw new BadValueException(
                    "its other end only reads its column, so no @OrderColumn can be kept. Use @OrderBy");
        }
        if (join.orderColumn() != null
                && folded(end.target().columnNames()).contains(SqlText.fold(join.orderColumn()))) {
            throw new BadValueException("its @OrderColumn is also a property of "
                    + end.target().name() + ". Use @OrderBy with that property, or remove the property");
        }
    }
}
