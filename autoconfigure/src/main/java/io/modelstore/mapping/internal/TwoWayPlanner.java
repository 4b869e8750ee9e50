package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Relation.Trait;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs the ends of declared two-way relations, once all the tables that a model leads to are known. */
final class TwoWayPlanner {

    private TwoWayPlanner() {}

    static void plan(EntityType holder) {
        Map<Relation, List<Relation>> endsByWayBack = new LinkedHashMap<>();
        for (PropertyMapping slot : holder.slots().toList()) {
            Relation end = slot.relation();
            if (end == null) {
                continue;
            }
            Relation wayBack = wayBack(holder, slot, end);
            if (wayBack != null) {
                List<Relation> ends = endsByWayBack.computeIfAbsent(wayBack, first -> new ArrayList<>());
                if (!ends.contains(end)) {
                    ends.add(end);
                }
            }
        }
        endsByWayBack.forEach((wayBack, ends) -> {
            TwoWay twoWay = new TwoWay(holder, List.copyOf(ends), ends.get(0).target(), wayBack);
            holder.twoWays().add(twoWay);
            ends.forEach(end -> holder.markEnd(end, twoWay));
            twoWay.member().markEnd(wayBack, twoWay);
        });
        holder.slots().forEach(slot -> checkJpa(holder, slot));
    }

    private static void checkJpa(EntityType holder, PropertyMapping slot) {
        Relation end = slot.relation();
        try {
            if (end != null && end.isJpa()) {
                JpaEnds.check(holder, end);
            }
        } catch (BadValueException e) {
            throw EntityResolver.unmappable(holder.name() + "." + slot.path(), e);
        }
    }

    private static @Nullable Relation wayBack(EntityType holder, PropertyMapping slot, Relation end) {
        if (end.is(Trait.MAPPED)) {
            try {
                return ofMapped(holder, slot, end);
            } catch (BadValueException e) {
                throw EntityResolver.unmappable(holder.name() + "." + slot.path(), e);
            }
        }
        JsonManagedReference managed = slot.property().annotation(JsonManagedReference.class);
        if (managed == null || end.is(Trait.LAZY) || end.isJpa()) {
            return null;
        }
        return backReference(holder, end, managed.value());
    }

    private static Relation ofMapped(EntityType holder, PropertyMapping slot, Relation end) {
        Join join = end.join();
        if (join == null) {
            return mappedBy(
                    holder,
                    end,
                    "@MappedBy",
                    requireNonNull(slot.property().annotation(MappedBy.class)).value());
        }
        if (join.mappedBy() == null) {
            return JpaEnds.byJoinColumn(holder, slot, end);
        }
        return mappedBy(holder, end, "mappedBy", join.mappedBy());
    }

    private static Relation mappedBy(EntityType holder, Relation end, String marker, String name) {
        EntityType member = end.target();
        PropertyMapping slot = member.slot(name)
                .orElseThrow(() -> new BadValueException(marker + " names '" + name + "', which " + member.name()
                        + " lacks. " + EntityResolver.withoutStop(Suggestions.forName(name, member.paths()))));
        Relation wayBack = slot.relation();
        String named = marker + " names " + member.name() + "." + name;
        if (wayBack == null || !wayBack.target().equals(holder)) {
            throw new BadValueException(named + ", which does not refer to table " + holder.table() + ". Declare it as "
                    + holder.name() + " or Ref<" + holder.name() + ">, or as a collection of those");
        }
        if (wayBack.is(Trait.MAPPED)) {
            throw new BadValueException(
                    named + ", which is " + marker + " too, so neither is stored. Keep it on one side");
        }
        for (SubtypeMapping subtype : member.subtypes()) {
            if (subtype.has(wayBack) != end.elementType().isAssignableFrom(subtype.type())) {
                throw new BadValueException(named + ", but the subtypes that have it are not those that the collection"
                        + " can hold, as with " + subtype.name() + ". Declare the elements as the type that has it");
            }
        }
        return wayBack;
    }

    /** The back reference of this name, if every element has it and it leads to the holder's table. */
    private static @Nullable Relation backReference(EntityType holder, Relation end, String name) {
        for (PropertyMapping slot : end.target().slots().toList()) {
            JsonBackReference back = slot.property().annotation(JsonBackReference.class);
            Relation wayBack = slot.relation();
            if (back == null || wayBack == null || !back.value().equals(name)) {
                continue;
            }
            boolean everyElementHasIt = end.target().subtypes().stream()
                    .filter(subtype -> end.elementType().isAssignableFrom(subtype.type()))
                    .allMatch(subtype -> subtype.has(wayBack));
            if (everyElementHasIt && !wayBack.isMany() && wayBack.target().equals(holder)) {
                return wayBack;
            }
        }
        return null;
    }
}
