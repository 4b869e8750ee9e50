package io.modelstore.mapping.internal;

import java.util.List;

/**
 * A relation that both of its sides have a property for.
 *
 * @param holder the side with {@code @JsonManagedReference} or {@code @MappedBy}
 * @param holderEnds its properties; several may share one way back
 * @param member the side that points back
 * @param memberEnd its property, which is a collection if the relation is many to many
 */
public record TwoWay(EntityType holder, List<Relation> holderEnds, EntityType member, Relation memberEnd) {

    public boolean isManyToMany() {
        return memberEnd.isMany();
    }

    public boolean isOwned() {
        return holderEnds.stream().anyMatch(end -> end.is(Relation.Trait.OWNED));
    }

    /** The holder's ends that have links or a column of their own. */
    public List<Relation> storedHolderEnds() {
        return holderEnds.stream().filter(end -> !end.is(Relation.Trait.MAPPED)).toList();
    }

    @Override
    public String toString() {
        return holder.name() + "." + holderEnds.get(0).name() + " and " + member.name() + "." + memberEnd.name();
    }
}
