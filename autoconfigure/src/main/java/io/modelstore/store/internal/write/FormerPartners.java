package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells the objects that a save has parted from their partners. The saved graph no longer reaches them, and saving one
 * later would otherwise repeat the parting, or undo it.
 */
@SuppressWarnings("ReferenceEquality")
final class FormerPartners {

    private FormerPartners() {}

    static void follow(SaveScope scope, SavePlan plan) {
        for (SaveNode node : plan.nodes) {
            Baseline before = node.baseline();
            if (before == null || !node.speaks() || !node.hasEditedEdge()) {
                continue;
            }
            for (Baseline.Partner partner : before.partners) {
                Object model = partner.get();
                Edge edge = node.edges[partner.edge];
                if (model != null && !edge.keys().contains(partner.key)) {
                    part(scope, plan, node, edge.relation, model, partner.key);
                }
            }
        }
    }

    private static void part(SaveScope scope, SavePlan plan, SaveNode node, Relation end, Object model, Object key) {
        TableSql table = plan.graph.of(end.target());
        KnownModels.Entry entry = table.known.find(model);
        if (entry == null) {
            return;
        }
        Baseline before = entry.baseline.standing();
        boolean inGraph = plan.copiesOf(table, key).stream().anyMatch(copy -> copy.model == model);
        if (before == null || before.isImmutable() || inGraph) {
            return;
        }
        TwoWay twoWay = requireNonNull(node.table.entity.twoWayOf(end));
        if (twoWay.memberEnd().is(Relation.Trait.BORROWS_COLUMNS)) {
            return;
        }
        List<Relation> otherEnds = otherEnds(twoWay, end);
        SubtypeMapping subtype = table.entity.subtypeOf(model.getClass());
        Baseline after = null;
        for (int edge = 0; edge < subtype.relationSlots().length; edge++) {
            int slot = subtype.relationSlots()[edge];
            Relation otherEnd = requireNonNull(subtype.slots()[slot].relation());
            boolean wayBack = otherEnd == twoWay.memberEnd();
            if (otherEnds.contains(otherEnd) && letsGo(scope, subtype, slot, model, node, wayBack)) {
                if (after == null) {
                    after = copy(before, scope);
                }
                forget(after, edge, otherEnd, node.key());
                entry.baseline = after;
            }
        }
    }

    private static List<Relation> otherEnds(TwoWay twoWay, Relation end) {
        if (twoWay.memberEnd().equals(end)) {
            return twoWay.holderEnds();
        }
        return List.of(twoWay.memberEnd());
    }

    static Baseline copy(Baseline before, SaveScope scope) {
        Baseline copy = new Baseline(before.row.clone(), before.elements.clone(), scope.outcome()).after(before);
        copy.partners = new ArrayList<>(before.partners);
        return copy;
    }

    /** Whether the object's own end is without the node, or could be made so. Only a single way back is cleared. */
    private static boolean letsGo(
            SaveScope scope, SubtypeMapping subtype, int slot, Object model, SaveNode node, boolean wayBack) {
        Relation end = requireNonNull(subtype.slots()[slot].relation());
        Object value = subtype.valuesOf(model)[slot];
        if (value == null || value == ObjectAccessor.Missing.VALUE) {
            return true;
        }
        if (!holds(end, value, node)) {
            return true;
        }
        Property property = subtype.slots()[slot].property();
        Object owner = subtype.layout().ownerOf(model, slot);
        if (!wayBack || end.isMany() || owner == null || !property.canBeSetLater()) {
            return false;
        }
        ObjectAccessor.setInPlace(owner, property, end.container().wrap(null), scope.session.transaction()::onRollback);
        return true;
    }

    private static boolean holds(Relation end, Object value, SaveNode node) {
        if (!end.isMany()) {
            return standsFor(end.container().unwrap(value), node);
        }
        return Arrays.stream(end.container().elements(value)).anyMatch(element -> standsFor(element, node));
    }

    private static boolean standsFor(@Nullable Object element, SaveNode node) {
        if (element == null) {
            return false;
        }
        if (element == node.model) {
            return true;
        }
        Object id = element instanceof Ref<?> ref ? ref.id() : node.table.entity.idOf(element);
        return id != null && node.table.entity.id().toKey(id).equals(node.key);
    }

    private static void forget(Baseline baseline, int edge, Relation end, Object key) {
        baseline.partners.removeIf(partner -> partner.edge == edge && partner.key.equals(key));
        Baseline.Elements elements = baseline.elements[edge];
        if (elements == null) {
            if (key.equals(end.target().id().gather(baseline.row, end.column()))) {
                end.target().id().spread(null, baseline.row, end.column());
            }
            return;
        }
        List<@Nullable Object> keys = new ArrayList<>();
        List<@Nullable Object> mapKeys = new ArrayList<>();
        for (int i = 0; i < elements.keys().length; i++) {
            if (!key.equals(elements.keys()[i])) {
                keys.add(elements.keys()[i]);
                if (!elements.mapKeys().isEmpty()) {
                    mapKeys.add(elements.mapKeys().get(i));
                }
            }
        }
        baseline.elements[edge] = new Baseline.Elements(keys.toArray(), mapKeys);
    }
}
