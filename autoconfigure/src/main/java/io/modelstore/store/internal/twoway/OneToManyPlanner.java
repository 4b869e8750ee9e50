package io.modelstore.store.internal.twoway;

import io.modelstore.Ref;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.plan.Edits;
import io.modelstore.store.internal.plan.LinkEdit;
import io.modelstore.store.internal.plan.MissingTarget;
import io.modelstore.store.internal.plan.Renumbering;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each member of a two-way relation one holder, going by the end that changed, and has both ends say so. */
public final class OneToManyPlanner {

    /** What the graph says of one member. */
    private static final class Claims {
        /** The holders that it is to have, with null for none. More than one is a contradiction. */
        final Set<@Nullable Object> wanted = new LinkedHashSet<>();

        final Set<Object> removedFrom = new LinkedHashSet<>();

        boolean leaves(Object holder) {
            if (wanted.isEmpty()) {
                return removedFrom.contains(holder);
            }
            return !wanted.contains(holder);
        }

        /** The holder that the member ends up with, given the one that it has. */
        @Nullable
        Object holderAfter(@Nullable Object before) {
            if (!wanted.isEmpty()) {
                return wanted.iterator().next();
            }
            if (removedFrom.contains(before)) {
                return null;
            }
            return before;
        }
    }

    private final SavePlan plan;
    private final TwoWay twoWay;
    private final Relation wayBack;
    private final TableSql holderTable;
    private final TableSql memberTable;
    private final List<SaveNode> holders;
    private final List<SaveNode> members;
    private final Map<Object, List<EndChange>> changesByHolder = new LinkedHashMap<>();
    private final Map<Object, Claims> claims = new LinkedHashMap<>();
    private final Map<Object, Object> storedHolders = new HashMap<>();

    public OneToManyPlanner(SavePlan plan, TwoWay twoWay) {
        this.plan = plan;
        this.twoWay = twoWay;
        this.wayBack = twoWay.memberEnd();
        this.holderTable = plan.graph.of(twoWay.holder());
        this.memberTable = plan.graph.of(twoWay.member());
        this.holders = plan.speakingIn(holderTable);
        this.members = plan.speakingIn(memberTable);
    }

    public void plan() {
        Set<Object> notKeptUp = EndChange.notKeptUp(plan, members, List.of(wayBack), twoWay.holderEnds());
        holders.forEach(holder -> hearHolder(holder, !notKeptUp.contains(holder.key())));
        readStoredHolders();
        Set<Object> listed = new HashSet<>();
        changesByHolder
                .values()
                .forEach(changes -> changes.forEach(change -> listed.addAll(Link.targetsOf(change.now))));
        members.forEach(member -> hearMember(member, listed.contains(member.key())));
        claims.forEach(this::requireAgreement);
        displaceSingleMembers();
        for (SaveNode member : members) {
            if (member.writesRow && (member.edge(wayBack) != null || wayBack.is(Relation.Trait.HIDDEN))) {
                member.setReference(wayBack, storedHolders.get(member.key()));
            }
        }
        claims.forEach(this::writeWayBack);
        writeHolderEnds();
        twoWay.holderEnds().stream().filter(end -> end.orderColumn() != null).forEach(this::planPositions);
    }

    /** A list that has been edited, joined or left is numbered anew. */
    private void planPositions(Relation end) {
        Map<Object, Set<Object>> joining = new LinkedHashMap<>();
        claims.forEach((member, of) -> {
            Object before = storedHolders.get(member);
            Object after = of.holderAfter(before);
            if (!Objects.equals(before, after)) {
                Stream.of(before, after)
                        .filter(Objects::nonNull)
                        .forEach(holder -> joining.computeIfAbsent(holder, first -> new LinkedHashSet<>())
                                .add(member));
            }
        });
        joining.forEach((holder, movers) ->
                plan.renumberings.add(new Renumbering(holderTable, end, holder, List.of(), movers)));
        changesByHolder.forEach((holder, changes) -> changes.stream()
                .filter(change -> change.edited && change.end.equals(end))
                .forEach(change -> plan.renumberings.add(
                        new Renumbering(holderTable, end, holder, List.copyOf(Link.targetsOf(change.now)), Set.of()))));
    }

    private Claims claimsOf(Object member) {
        return claims.computeIfAbsent(member, first -> new Claims());
    }

    private void hearHolder(SaveNode holder, boolean keptUp) {
        List<EndChange> changes = twoWay.holderEnds().stream()
                .map(end -> new EndChange(plan, holder, end, keptUp))
                .toList();
        changesByHolder
                .computeIfAbsent(holder.key(), first -> new ArrayList<>())
                .addAll(changes);
        Set<Object> held = new HashSet<>();
        changes.forEach(change -> held.addAll(Link.targetsOf(change.now)));
        for (EndChange change : changes) {
            change.added.forEach(member -> claimsOf(member).wanted.add(holder.key()));
            change.removed.stream()
                    .filter(member -> !held.contains(member))
                    .forEach(member -> claimsOf(member).removedFrom.add(holder.key()));
            holder.relinked |= !change.added.isEmpty() || !change.removed.isEmpty();
        }
    }

    private void readStoredHolders() {
        Set<Object> keys = new LinkedHashSet<>(claims.keySet());
        for (SaveNode member : members) {
            if (member.hasGeneratedId) {
                keys.remove(member.key());
            } else if (member.edits == null || member.writesRow || member.edits.hasEditedEdge()) {
                keys.add(member.key());
            }
        }
        List<SaveNode> written = members.stream()
                .filter(member -> member.writesRow && !member.hasGeneratedId)
                .toList();
        plan.readAhead(memberTable, written);
        for (SaveNode member : written) {
            if (takeHolderFromStoredRow(member)) {
                keys.remove(member.key());
            }
        }
        storedHolders.putAll(plan.stored.references(memberTable, wayBack, keys));
    }

    /** False unless the row that was read ahead shows the member to be new, or to have the holder that it names. */
    private boolean takeHolderFromStoredRow(SaveNode member) {
        if (member.storedRow == null) {
            return false;
        }
        if (member.storedRow.length == 0) {
            return true;
        }
        Object named = twoWay.holder().id().gather(member.row, wayBack.column());
        if (named == null || !named.equals(twoWay.holder().id().gather(member.storedRow, wayBack.column()))) {
            return false;
        }
        storedHolders.put(member.key(), named);
        return true;
    }

    private void hearMember(SaveNode member, boolean listed) {
        Edge edge = member.edge(wayBack);
        if (edge == null) {
            return;
        }
        Object now = edge.targetKey(0);
        boolean differsFromStored = !Objects.equals(now, storedHolders.get(member.key()));
        boolean claimed;
        if (member.edits == null) {
            // An end that was never set does not contradict the one that was. Nor does Jackson ever set a back
            // reference.
            boolean unset = now == null && (listed || wayBack.is(Relation.Trait.BACK));
            Edits earlier = member.editsBeforePutBack;
            boolean leftOver = listed && earlier != null && !earlier.isEdited(edge);
            claimed = differsFromStored && !unset && !leftOver;
        } else if (member.edits.isEdited(edge)) {
            claimed = true;
        } else {
            // The model passed to the save is written as it is, unless its holder's end says otherwise.
            boolean holderAgrees = SaveNode.targetsOf(edge).stream()
                    .allMatch(holder ->
                            holder.subtype == null || EndChange.isHeldBy(holder, twoWay.holderEnds(), member));
            claimed =
                    member.equals(plan.root) && differsFromStored && holderAgrees && !claims.containsKey(member.key());
        }
        if (claimed) {
            claimsOf(member.key()).wanted.add(now);
        }
    }

    private void requireAgreement(Object member, Claims of) {
        if (of.wanted.size() > 1 || of.removedFrom.stream().anyMatch(of.wanted::contains)) {
            Set<@Nullable Object> named = new LinkedHashSet<>(of.wanted);
            named.addAll(of.removedFrom);
            throw plan.refusal(twoWay + " were both changed, and disagree on which of "
                    + twoWay.holder().name() + " " + named + " has "
                    + twoWay.member().name() + " " + member + ". Change one end only, or make them agree");
        }
    }

    /** Where a holder has room for one member, a new one takes the place of the old. */
    private void displaceSingleMembers() {
        Relation end = twoWay.holderEnds().get(0);
        if (end.isMany() || twoWay.holderEnds().size() > 1) {
            return;
        }
        for (Object holder : wantedHolders()) {
            for (Object occupant : Link.targetsOf(plan.stored.links(holderTable, end, holder))) {
                if (claimsOf(occupant).wanted.isEmpty()) {
                    claimsOf(occupant).removedFrom.add(holder);
                    storedHolders.putAll(plan.stored.references(memberTable, wayBack, List.of(occupant)));
                }
            }
        }
    }

    private Set<Object> wantedHolders() {
        Set<Object> wanted = new LinkedHashSet<>();
        claims.values()
                .forEach(of -> of.wanted.stream().filter(Objects::nonNull).forEach(wanted::add));
        return wanted;
    }

    private void writeWayBack(Object member, Claims of) {
        Object before = storedHolders.get(member);
        Object after = of.holderAfter(before);
        if (after != null && !after.equals(before)) {
            if (before != null && !twoWay.member().rulesOf(wayBack.column()).updatable()) {
                throw plan.refusal(twoWay.member().name() + " " + member + " is to move to "
                        + twoWay.holder().name() + " " + after + ", but its " + wayBack.name()
                        + " is not updatable. Give that holder a new "
                        + twoWay.member().name());
            }
            requireMemberAndHolder(member, after);
            for (SaveNode node : plan.writersOf(memberTable, member)) {
                node.setReference(wayBack, after);
                // No copy of a member can hold an outdated value of a column that its class lacks.
                node.relinked |= !wayBack.is(Relation.Trait.HIDDEN);
            }
        } else if (after == null) {
            depart(member, before, of);
        }
        if (after == null || !of.wanted.isEmpty()) {
            for (SaveNode copy : plan.copiesOf(memberTable, member)) {
                pointObjectTo(copy, after);
            }
        }
    }

    /** Changing a row that is not there would do nothing, and say nothing. */
    private void requireMemberAndHolder(Object member, Object holder) {
        if (!isWrittenOrStored(memberTable, member)) {
            throw MissingTarget.failure(
                    twoWay.holder().name() + "." + twoWay.holderEnds().get(0).name(), twoWay.member(), member);
        }
        boolean writtenWhole = plan.writesWhole(memberTable, member);
        if (!writtenWhole && !isWrittenOrStored(holderTable, holder)) {
            throw MissingTarget.failure(twoWay.member().name() + "." + wayBack.name(), twoWay.holder(), holder);
        }
    }

    private boolean isWrittenOrStored(TableSql table, Object key) {
        return plan.writesWhole(table, key) || plan.stored.exists(table, key);
    }

    private void depart(Object member, @Nullable Object before, Claims of) {
        Object holder = before;
        if (holder == null && !of.removedFrom.isEmpty()) {
            holder = of.removedFrom.iterator().next();
        }
        // A stale holder may take out one that another save has set free, and that is no longer its to delete.
        if (holder == null || (before == null && !isListedInFile(holder, member))) {
            return;
        }
        boolean isRoot = plan.root.table.equals(memberTable) && plan.root.key().equals(member);
        // JPA's orphan is one that its holder has let go of, and not one that has only stopped pointing to it.
        boolean letGo = !wayBack.isJpa() || !of.removedFrom.isEmpty();
        boolean orphaned = twoWay.isOwned() && !isRoot && letGo;
        plan.departures.add(new SavePlan.Departure(memberTable, member, wayBack, holderTable.rowId(holder), orphaned));
        if (!orphaned && !wayBack.is(Relation.Trait.HIDDEN)) {
            // Only objects in the graph can learn of a new version. One that is not may be next in the same save.
            plan.copiesOf(memberTable, member).stream().filter(SaveNode::speaks).forEach(node -> node.relinked = true);
        }
    }

    private boolean isListedInFile(Object holder, Object member) {
        return twoWay.storedHolderEnds().stream()
                .anyMatch(end -> plan.stored
                        .holders(holderTable, end, memberTable, List.of(member))
                        .containsKey(holder));
    }

    /** The object's own end follows, or saving it next would take it back. */
    private void pointObjectTo(SaveNode member, @Nullable Object holder) {
        Edge edge = member.edge(wayBack);
        if (edge == null
                || Objects.equals(edge.targetKey(0), holder)
                || member.values[edge.slot] == ObjectAccessor.Missing.VALUE) {
            return;
        }
        SaveNode target = objectOf(holder);
        if (wayBack.is(Relation.Trait.LAZY)) {
            SaveNode row = holder == null ? null : SaveNode.linkTo(holderTable, holder);
            edge.pointTo(row);
            member.change(
                    edge.slot,
                    edge.assemble(node ->
                            Ref.to(wayBack.refMapping(), twoWay.holder().id().fromKey(node.key()))));
        } else if (member.slotOf(edge).property().canBeSetLater() && (holder == null || target != null)) {
            edge.pointTo(target);
            edge.late = true;
            edge.redirected = true;
        }
    }

    /** The node of an object in the graph that is this holder, if there is one. */
    private @Nullable SaveNode objectOf(@Nullable Object holder) {
        if (holder == null) {
            return null;
        }
        return plan.copiesOf(holderTable, holder).stream()
                .filter(copy -> copy.model != null)
                .findFirst()
                .orElse(null);
    }

    private void writeHolderEnds() {
        List<Relation> ends = twoWay.storedHolderEnds();
        if (ends.isEmpty()) {
            return;
        }
        Map<Object, List<Object>> joining = new LinkedHashMap<>();
        claims.forEach((member, of) -> of.wanted.stream()
                .filter(Objects::nonNull)
                .forEach(holder -> joining.computeIfAbsent(holder, first -> new ArrayList<>())
                        .add(member)));
        Set<Object> affected = new LinkedHashSet<>(joining.keySet());
        changesByHolder.forEach((holder, changes) -> {
            if (changes.stream().anyMatch(change -> change.edited || change.node.writesRow)) {
                affected.add(holder);
            }
        });
        List<Object> movers = claims.keySet().stream()
                .filter(member -> plan.copiesOf(memberTable, member).stream().noneMatch(node -> node.hasGeneratedId))
                .toList();
        Map<Object, Set<Object>> linked = new LinkedHashMap<>();
        for (Relation end : ends) {
            plan.stored
                    .holders(holderTable, end, memberTable, movers)
                    .forEach((holder, held) -> linked.computeIfAbsent(holder, first -> new LinkedHashSet<>())
                            .addAll(held));
        }
        affected.addAll(linked.keySet());
        for (Object holder : affected) {
            List<Object> joiners = joining.getOrDefault(holder, List.of());
            if (needsMerge(holder, ends)) {
                writeHolderEnds(holder, ends, joiners);
            } else {
                editLinks(holder, ends.get(0), joiners, linked.getOrDefault(holder, Set.of()));
            }
        }
    }

    /** False if members only join and leave a plain collection, which can then be of any length at no cost. */
    private boolean needsMerge(Object holder, List<Relation> ends) {
        boolean onePlainCollection =
                ends.size() == 1 && ends.get(0).isMany() && ends.get(0).mapKey() == null;
        if (!onePlainCollection || plan.writesWhole(holderTable, holder)) {
            return true;
        }
        return changesByHolder.getOrDefault(holder, List.of()).stream().anyMatch(change -> change.edited);
    }

    private void editLinks(Object holder, Relation end, List<Object> joiners, Set<Object> linked) {
        List<Object> joining =
                joiners.stream().filter(member -> !linked.contains(member)).toList();
        List<Object> leaving = linked.stream()
                .filter(member -> claimsOf(member).leaves(holder))
                .toList();
        if (joining.isEmpty() && leaving.isEmpty()) {
            return;
        }
        if (!plan.stored.exists(holderTable, holder)) {
            throw MissingTarget.failure(twoWay.member().name() + "." + wayBack.name(), twoWay.holder(), holder);
        }
        SaveNode node = plan.writersOf(holderTable, holder).get(0);
        node.linkEdits = new ArrayList<>(node.linkEdits);
        node.linkEdits.add(new LinkEdit(end, joining, leaving));
    }

    private void writeHolderEnds(Object holder, List<Relation> ends, List<Object> joining) {
        List<MergedEnd> merged = new ArrayList<>();
        Set<Object> held = new HashSet<>();
        for (Relation end : ends) {
            MergedEnd one = new MergedEnd(plan, holderTable, end, holder);
            changesByHolder.getOrDefault(holder, List.of()).stream()
                    .filter(change -> change.end.equals(end))
                    .forEach(one::apply);
            one.removeIf(
                    member -> claims.containsKey(member) && claimsOf(member).leaves(holder));
            held.addAll(one.members());
            merged.add(one);
        }
        for (Object member : joining) {
            if (!held.contains(member)) {
                if (ends.size() > 1) {
                    throw plan.refusal(twoWay.member().name() + " " + member + " points to "
                            + twoWay.holder().name() + " "
                            + holder + ", which could hold it in any of "
                            + ends.stream().map(Relation::name).toList()
                            + ". Add it to one of those too");
                }
                merged.get(0).append(member);
            }
        }
        merged.forEach(MergedEnd::write);
    }
}
