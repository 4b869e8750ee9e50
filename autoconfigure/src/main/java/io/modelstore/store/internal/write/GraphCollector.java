package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.SharedSaves;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.check.Overwrites;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.graph.GraphWalk;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.plan.Edits;
import io.modelstore.store.internal.plan.RowEncoder;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Turns a model and all it holds into nodes, with their ids and stored rows. */
final class GraphCollector implements GraphWalk.Visitor {

    private final TableGraph graph;
    private final StoredRows stored;
    private final SharedSaves rule;
    private final Ids.Sequence[] sequences;
    private final GraphWalk walk;
    private final @Nullable SaveLifecycle lifecycle;

    /** By table: the objects that this batch has met. */
    private final List<IdentityHashMap<Object, SaveNode>> seen = new ArrayList<>();

    /** Nodes without an id that so far only a {@code @Reference} holds. */
    private final Set<SaveNode> onlyReferenced = new LinkedHashSet<>();

    /** By table: objects that the store knows as they now are, so that later models can just link to them. */
    private final List<IdentityHashMap<Object, SaveNode>> settled = new ArrayList<>();

    private final SteadyModels steady = new SteadyModels();

    private List<SaveNode> fresh = new ArrayList<>();
    private int walks;

    GraphCollector(SaveScope scope, TableGraph graph, StoredRows stored, @Nullable SaveLifecycle lifecycle) {
        this.lifecycle = lifecycle;
        this.graph = graph;
        this.stored = stored;
        this.rule = scope.rules.sharedSaves();
        this.sequences = new Ids.Sequence[graph.tables.size()];
        for (TableSql table : graph.tables) {
            sequences[table.rank] = scope.rules.ids().sequence(scope.session, table);
            seen.add(new IdentityHashMap<>(4));
            settled.add(new IdentityHashMap<>(2));
        }
        this.walk = new GraphWalk(scope.rules.maxDepth(), this);
    }

    /** The model's node, and those that no earlier model has led to. */
    SavePlan collect(Object model) {
        fresh = new ArrayList<>();
        walks++;
        SaveNode root = newNode(graph.root, model);
        root.forced = true;
        walk.walk(root);
        if (!onlyReferenced.isEmpty()) {
            throw unsavedTarget(onlyReferenced.iterator().next());
        }
        for (Ids.Sequence sequence : sequences) {
            sequence.mark();
        }
        for (SaveNode node : fresh) {
            if (node.key == null && !(graph.derivesIds && DerivedIds.appliesTo(node.table.entity))) {
                generateId(node);
            }
        }
        if (graph.derivesIds) {
            DerivedIds.fill(fresh);
        }
        for (SaveNode node : fresh) {
            RowEncoder.encode(node);
        }
        return new SavePlan(graph, root, fresh, stored);
    }

    private static DataAccessException unsavedTarget(SaveNode node) {
        String reason = "it is a @Reference, and the " + node + " that it holds has no id. Save that first.";
        if (requireNonNull(node.heldBy).relation.isJpa()) {
            reason = "it does not cascade, and the " + node
                    + " that it holds has no id. Save that first, or add cascade = PERSIST.";
        }
        return new InvalidDataAccessApiUsageException("Cannot save " + node.place() + ": " + reason);
    }

    /** The node of a model that holds no others, ready to be written. */
    SaveNode collectRow(Object model) {
        SaveNode node = newNode(graph.root, model);
        node.forced = true;
        node.writesRow = true;
        expand(node);
        if (node.key == null) {
            generateId(node);
        }
        RowEncoder.encode(node);
        return node;
    }

    /** Takes back the ids that the last model was given. */
    void discardIds() {
        Arrays.stream(sequences).forEach(Ids.Sequence::reset);
    }

    /** Follows code that may have saved other models, and so have used up ids. */
    void lookForIdsAgain() {
        Arrays.stream(sequences).forEach(Ids.Sequence::lookAgain);
    }

    /** Has the objects met so far looked at anew, unless they are settled. */
    void startOver() {
        seen.replaceAll(objects -> objects.isEmpty() ? objects : new IdentityHashMap<>(objects.size()));
        steady.age();
    }

    void keepIfSteady(SaveNode node) {
        if (graph.twoWays.isEmpty()) {
            steady.offer(node);
        }
    }

    /** Follows the deletion of orphans. */
    void forgetSteady() {
        steady.clear();
    }

    void forget(SaveNode node) {
        seen.get(node.table.rank).remove(node.model);
        if (lifecycle != null) {
            seen.get(node.table.rank).remove(node.result);
        }
    }

    void settle(SaveNode node) {
        settled.get(node.table.rank).put(node.model, node);
    }

    private SaveNode newNode(TableSql table, Object model) {
        SaveNode node = new SaveNode(table);
        node.model = model;
        node.walk = walks;
        read(node, model);
        if (!graph.isFlat()) {
            seen.get(table.rank).put(model, node);
        }
        return node;
    }

    /** Takes the node's values and id from its model, or from what a callback has made of that. */
    private void read(SaveNode node, Object model) {
        TableSql table = node.table;
        try {
            SubtypeMapping subtype = table.entity.subtypeOf(model.getClass());
            node.subtype = subtype;
            node.values = subtype.valuesOf(model);
            Object id = node.values[subtype.idSlot()];
            if (id != null && !(graph.derivesIds && DerivedIds.isIncomplete(table.entity, model))) {
                node.key = table.entity.id().toKey(id);
            }
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, null, e);
        }
        // The model passed to a save is written wherever it came from, and an immutable one has no baseline to renew.
        if (!graph.isFlat() || !table.immutable || Overwrites.concernsARow(node)) {
            recall(node);
        }
        if (Ids.isUnset(table.entity.id(), node.key, node::baseline)) {
            node.key = null;
        }
    }

    private void readAgain(SaveNode node) {
        Object model = requireNonNull(node.result);
        node.key = null;
        node.edits = null;
        read(node, model);
        if (!graph.isFlat()) {
            // What a copy holds may point back to the copy.
            seen.get(node.table.rank).put(model, node);
        }
    }

    private static void recall(SaveNode node) {
        node.entry = node.table.known.find(node.model());
        Baseline baseline = node.baseline();
        if (baseline != null && baseline.isOf(node.table.entity.id(), node.key)) {
            node.edits = new Edits(node, baseline);
        }
    }

    @Override
    public void expand(Node opened) {
        SaveNode node = (SaveNode) opened;
        if (lifecycle != null && lifecycle.prepare(node)) {
            readAgain(node);
        }
        if (node.key instanceof Long id) {
            sequences[node.table.rank].saw(id);
        }
        int[] relationSlots = node.subtype().relationSlots();
        if (relationSlots.length == 0) {
            return;
        }
        node.edges = new Edge[relationSlots.length];
        for (int i = 0; i < relationSlots.length; i++) {
            PropertyMapping slot = node.subtype().slots()[relationSlots[i]];
            node.edges[i] = new Edge(relationSlots[i], requireNonNull(slot.relation()));
            try {
                fill(node, node.edges[i], node.values[relationSlots[i]]);
            } catch (RuntimeException e) {
                throw Failures.unsavable(node, slot, e);
            }
        }
        if (node.edits == null && node.key != null && !graph.twoWays.isEmpty()) {
            recallCollections(node);
        }
    }

    private void recallCollections(SaveNode node) {
        Map<Edge, Edits> known = new HashMap<>();
        for (Edge edge : node.edges) {
            Object collection = node.values[edge.slot];
            if (collection == null || !edge.relation.isMany() || !node.isTwoWay(edge)) {
                continue;
            }
            Baseline baseline = node.table.known.baselineOf(collection);
            if (baseline != null && isSameModel(node, baseline) && stored.exists(node.table, node.key())) {
                known.put(edge, new Edits(node, baseline));
            }
        }
        node.collectionEdits = known;
    }

    private static boolean isSameModel(SaveNode node, Baseline baseline) {
        int typeColumn = node.table.entity.typeColumn();
        boolean sameSubtype = typeColumn < 0 || node.subtype().name().equals(baseline.row[typeColumn]);
        return sameSubtype && baseline.isOf(node.table.entity.id(), node.key);
    }

    @Override
    public void finish(Node node) {
        fresh.add((SaveNode) node);
    }

    @Override
    public DataAccessException failure(String reason) {
        return new InvalidDataAccessApiUsageException("Cannot save " + graph.root.entity + ": " + reason + ".");
    }

    private void fill(SaveNode holder, Edge edge, @Nullable Object value) {
        Relation relation = edge.relation;
        if (value == ObjectAccessor.Missing.VALUE) {
            return;
        }
        TableSql table = graph.of(relation.target());
        if (!relation.isMany()) {
            edge.targets.add(target(holder, edge, table, relation.container().unwrap(value)));
        } else if (value != null) {
            for (Object element : relation.container().elements(value)) {
                if (element == null && !relation.hasLinkTable()) {
                    String kind = relation.isJpa() ? "JPA relation" : "@MappedBy collection";
                    throw new BadValueException("it holds a null, which a " + kind + " cannot keep. Take it out");
                }
                edge.targets.add(target(holder, edge, table, element));
            }
            Codec keyCodec = relation.mapKey();
            if (keyCodec != null) {
                ((Map<?, ?>) value).keySet().forEach(key -> edge.mapKeys.add(keyCodec.encode(key)));
            }
        }
    }

    private @Nullable SaveNode target(SaveNode holder, Edge edge, TableSql table, @Nullable Object element) {
        if (element == null) {
            return null;
        }
        Relation relation = edge.relation;
        if (element instanceof Ref<?> ref) {
            return SaveNode.linkTo(table, relation.keyOf(ref));
        }
        boolean reference = relation.is(Trait.REFERENCE) && (rule != SharedSaves.ALWAYS || relation.isJpa());
        boolean ownedByRoot = relation.is(Trait.OWNED) && !reference && (holder.forced || holder.owner != null);
        SaveNode node = met(table, element, ownedByRoot);
        if (node == null && reference) {
            node = onlyLinked(table, element);
        } else if (node == null && relation.is(Trait.INSERT_ONLY)) {
            node = onlyLinkedIfStored(table, element);
        }
        if (node == null) {
            node = newNode(table, element);
            node.holder = holder;
            node.heldBy = edge;
            if (reference) {
                onlyReferenced.add(node);
            }
        } else if (!reference && !onlyReferenced.isEmpty()) {
            onlyReferenced.remove(node);
        }
        if (relation.is(Trait.OWNED) && node.owner == null && node.walk == walks && !node.forced) {
            node.owner = holder;
        }
        return node;
    }

    /** What the saved model owns is judged again, even if an earlier model has only linked to it. */
    private @Nullable SaveNode met(TableSql table, Object model, boolean ownedByRoot) {
        SaveNode node = seen.get(table.rank).get(model);
        if (node == null && !settled.get(table.rank).isEmpty()) {
            node = settled.get(table.rank).get(model);
        }
        if (node == null) {
            node = steady.find(table, model);
        }
        boolean metInEarlierWalk = node != null && node.walk != walks;
        return ownedByRoot && metInEarlierWalk ? null : node;
    }

    private @Nullable SaveNode onlyLinkedIfStored(TableSql table, Object model) {
        SaveNode node = onlyLinked(table, model);
        if (node == null || !stored.exists(table, node.key())) {
            return null;
        }
        return node;
    }

    /** A node that stands for the model's row, or null if the model has no id yet. */
    private static @Nullable SaveNode onlyLinked(TableSql table, Object model) {
        IdType idType = table.entity.id();
        Object id = table.entity.idOf(model);
        if (id == null || DerivedIds.isIncomplete(table.entity, model)) {
            return null;
        }
        Object key = idType.toKey(id);
        if (Ids.isUnset(idType, key, () -> table.known.baselineOf(model))) {
            return null;
        }
        SaveNode node = SaveNode.linkTo(table, key);
        node.model = model;
        return node;
    }

    private void generateId(SaveNode node) {
        try {
            Object id = sequences[node.table.rank].next();
            node.key = node.table.entity.id().toKey(id);
            node.hasGeneratedId = true;
            node.change(node.subtype().idSlot(), id);
        } catch (BadValueException e) {
            throw Failures.unsavable(node, null, e);
        }
    }
}
