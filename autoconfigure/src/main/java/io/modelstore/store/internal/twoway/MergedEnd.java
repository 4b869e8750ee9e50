package io.modelstore.store.internal.twoway;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.plan.MissingTarget;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What one holder's stored end of a two-way relation is to hold: the caller's changes, and what others did meanwhile. */
final class MergedEnd {

    private final SavePlan plan;
    private final TableSql table;
    private final Relation end;
    private final Object holder;
    private final List<Link> stored;
    private List<Link> links;
    private boolean isNull;

    MergedEnd(SavePlan plan, TableSql table, Relation end, Object holder) {
        this.plan = plan;
        this.table = table;
        this.end = end;
        this.holder = holder;
        boolean isNew = plan.copiesOf(table, holder).stream().anyMatch(node -> node.hasGeneratedId);
        this.stored = isNew ? List.of() : plan.stored.links(table, end, holder);
        this.links = new ArrayList<>(stored);
    }

    /** Takes the caller's order. Members that have left meanwhile stay out, and those that have joined come last. */
    void apply(EndChange change) {
        isNull = change.isNull();
        if (!change.edited) {
            return;
        }
        Set<Object> present = Link.targetsOf(links);
        Set<Object> listed = Link.targetsOf(change.now);
        List<Link> merged = new ArrayList<>();
        for (Link link : change.now) {
            if (link.target() == null || present.contains(link.target()) || change.added.contains(link.target())) {
                merged.add(link);
            }
        }
        for (Link link : links) {
            if (link.target() != null && !listed.contains(link.target()) && !change.removed.contains(link.target())) {
                merged.add(link);
            }
        }
        links = merged;
    }

    Set<Object> members() {
        return Link.targetsOf(links);
    }

    void removeIf(Predicate<Object> leaves) {
        links.removeIf(link -> link.target() != null && leaves.test(link.target()));
    }

    /** Adds a member that only the other end names. */
    void append(Object member) {
        if (end.mapKey() != null) {
            throw plan.refusal(end.target().name() + " " + member + " is to join " + describe()
                    + ", which is a map and needs a key for it. Put it into that map too");
        }
        links.add(new Link(member, null));
    }

    void write() {
        if (!end.isMany() && links.size() > 1) {
            throw plan.refusal(describe() + " holds one " + end.target().name() + ", but " + members()
                    + " are all to have it. Point all but one of them elsewhere");
        }
        if (end.mapKey() != null && links.stream().map(Link::mapKey).distinct().count() < links.size()) {
            throw plan.refusal(describe() + " has got another entry under the same key since it was loaded. Load it"
                    + " again and repeat the change");
        }
        boolean changed = !Link.same(end, links, stored);
        boolean writesRow = plan.writesWhole(table, holder);
        if (!changed && !writesRow) {
            return;
        }
        if (!writesRow && !plan.stored.exists(table, holder)) {
            throw MissingTarget.failure(end.target().name(), table.entity, holder);
        }
        for (SaveNode node : plan.writersOf(table, holder)) {
            if (end.hasJoinTable()) {
                node.setLinks(end, links);
            } else if (end.isMany()) {
                node.setLinks(end, links);
                node.setColumn(end.column(), storedSize());
            } else {
                node.setReference(end, onlyMember());
            }
        }
    }

    /** Null stands for a collection that is null. */
    private @Nullable Long storedSize() {
        if (isNull && links.isEmpty()) {
            return null;
        }
        return (long) links.size();
    }

    private @Nullable Object onlyMember() {
        return links.isEmpty() ? null : links.get(0).target();
    }

    private String describe() {
        return table.entity.name() + " " + holder + " ." + end.name();
    }
}
