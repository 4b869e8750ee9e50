package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Layout;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Slot;
import io.modelstore.mapping.internal.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Saves models of one table, with all they hold, inside a write transaction. Rows are written in batches. */
final class GraphSaver {

    /** What the caller knows of the models it passes and wants of them. */
    enum Source {
        /** They do not change during the save, so an object that several of them share is looked at once. */
        COLLECTION,
        /** They may be made, or changed, between one and the next. */
        ITERATOR,
        /** Like ITERATOR, and nothing is given back or filled in. */
        STREAM,
        /** They come out of JSON, and may be stale copies: one that differs from its stored row is refused. */
        MIGRATION
    }

    private final Session session;
    private final Graph graph;
    private final Source source;
    private final Consumer<Object> validator;
    private final Ids.Sequence[] sequences;
    private final List<Node> fresh = new ArrayList<>();
    private final DepthFirst walker;
    private Batch batch;

    GraphSaver(Session session, Graph graph, Source source, Ids ids, int maxDepth, Consumer<Object> validator) {
        this.validator = validator;
        this.session = session;
        this.graph = graph;
        this.source = source;
        this.batch = new Batch(graph);
        this.sequences = new Ids.Sequence[graph.tables.size()];
        Arrays.setAll(sequences, rank -> ids.sequence(session, graph.tables.get(rank).entity));
        this.walker = new DepthFirst(
                maxDepth,
                this::expand,
                fresh::add,
                reason -> new InvalidDataAccessApiUsageException(
                        "Cannot save " + graph.root.entity + ": " + reason + "."));
    }

    /** Queues a model and returns it with its ids and versions filled in. Inserting keeps the version it brings. */
    Object add(Object model, boolean inserting) {
        Node root = collect(model);
        Node conflict = claimKeys();
        if (conflict != null && !batch.isEmpty()) {
            // It may differ from an earlier model's copy only. Write that one first, as single saves would.
            flush();
            Arrays.stream(sequences).forEach(Ids.Sequence::reset);
            root = collect(model);
            conflict = claimKeys();
        }
        if (conflict != null) {
            throw new InvalidDataAccessApiUsageException("Cannot save " + root + ": it holds two different copies of "
                    + conflict + ", and one would overwrite the other. Make them equal, or give them different ids.");
        }
        for (Node node : fresh) {
            if (source == Source.MIGRATION && Versions.wouldChange(session, node)) {
                throw new BadValueException("it holds a copy of " + node + " that differs from another with that id");
            }
            if (graph.versioned && source != Source.MIGRATION) {
                Versions.advance(session, node, node == root, inserting);
            }
            validator.accept(node.model());
            prove(node);
            if (node.writtenBy == null) {
                batch.add(node);
            }
        }
        if (source != Source.STREAM) {
            WriteBack.apply(fresh, session.transaction());
        }
        forgetWhatMayChange();
        if (graph.versioned || source == Source.MIGRATION || batch.isFull()) {
            flush();
        }
        return root.result != null ? root.result : model;
    }

    void flush() {
        if (!batch.isEmpty()) {
            new BatchWriter(session, graph, batch).write();
            batch = new Batch(graph);
        }
    }

    private Node collect(Object model) {
        fresh.clear();
        Node root = graph.isFlat() ? newNode(graph.root, model) : nodeFor(graph.root, model);
        walker.walk(root);
        for (Ids.Sequence sequence : sequences) {
            sequence.mark();
        }
        for (Node node : fresh) {
            if (node.key == null) {
                generateId(node);
            }
        }
        for (Node node : fresh) {
            RowEncoder.encode(node);
        }
        return root;
    }

    private Node nodeFor(TableSql table, Object model) {
        return batch.of(table).byIdentity.computeIfAbsent(model, unseen -> newNode(table, unseen));
    }

    private static Node newNode(TableSql table, Object model) {
        Node node = new Node(table);
        node.model = model;
        try {
            Variant variant = table.entity.variantOf(model.getClass());
            node.variant = variant;
            node.values = variant.valuesOf(model);
            Object id = node.values[variant.idSlot()];
            node.key = id == null ? null : table.entity.id().toKey(id);
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, null, e);
        }
        return node;
    }

    private void expand(Node node) {
        if (node.key instanceof Long id) {
            sequences[node.table.rank].saw(id);
        }
        int[] relationSlots = node.variant().relationSlots();
        if (relationSlots.length == 0) {
            return;
        }
        node.edges = new Edge[relationSlots.length];
        for (int i = 0; i < relationSlots.length; i++) {
            Slot slot = node.variant().slots()[relationSlots[i]];
            node.edges[i] = new Edge(relationSlots[i], requireNonNull(slot.relation()));
            try {
                fill(node.edges[i], node.values[relationSlots[i]]);
            } catch (RuntimeException e) {
                throw Failures.unsavable(node, slot, e);
            }
        }
    }

    private void fill(Edge edge, @Nullable Object value) {
        Relation relation = edge.relation;
        if (value == Layout.Missing.VALUE) {
            return;
        }
        TableSql table = graph.of(relation.target());
        if (!relation.isMany()) {
            edge.targets.add(target(relation, table, relation.container().unwrap(value)));
        } else if (value != null) {
            for (Object element : relation.container().elements(value)) {
                edge.targets.add(target(relation, table, element));
            }
            Codec keyCodec = relation.mapKey();
            if (keyCodec != null) {
                ((Map<?, ?>) value).keySet().forEach(key -> edge.mapKeys.add(keyCodec.encode(key)));
            }
        }
    }

    private @Nullable Node target(Relation relation, TableSql table, @Nullable Object element) {
        if (element == null) {
            return null;
        }
        if (element instanceof Ref<?> ref) {
            return Node.stub(table, keyOf(ref, relation));
        }
        if (!relation.is(Relation.Trait.INSERT_ONLY)
                || batch.of(table).byIdentity.containsKey(element)) {
            return nodeFor(table, element);
        }
        Object id = table.entity.idOf(element);
        Node known = id == null ? null : existing(table, table.entity.id().toKey(id));
        if (known == null) {
            return nodeFor(table, element);
        }
        known.model = element;
        return known;
    }

    private static Object keyOf(Ref<?> ref, Relation relation) {
        String table = relation.target().table();
        if (ref.mapping().type() != relation.elementType()
                || !ref.mapping().tableName().orElse(table).equalsIgnoreCase(table)) {
            throw new BadValueException(
                    "it would come back as a Ref to " + relation.elementType().getSimpleName() + " in table " + table
                            + ". Make the Ref with that type and table");
        }
        return relation.target().id().toKey(ref.id());
    }

    /** A stub for a row that is stored or queued, or null. */
    private @Nullable Node existing(TableSql table, Object key) {
        Batch.Part part = batch.of(table);
        Node stub = Node.stub(table, key);
        stub.writtenBy = part.byKey.get(key);
        if (stub.writtenBy != null || part.stored.contains(key)) {
            return stub;
        }
        if (session.number(table.existsByKey, table.entity.id().arguments(key)) == 0) {
            return null;
        }
        part.stored.add(key);
        return stub;
    }

    private void generateId(Node node) {
        try {
            Object id = sequences[node.table.rank].next();
            node.key = node.table.entity.id().toKey(id);
            node.change(node.variant().idSlot(), id);
        } catch (BadValueException e) {
            throw Failures.unsavable(node, null, e);
        }
    }

    /** Lets one node write each row, and returns a node that differs from the one that does. */
    private @Nullable Node claimKeys() {
        if (graph.isFlat()) {
            // One statement upserts its rows in order.
            return null;
        }
        for (Node node : fresh) {
            Node first = batch.of(node.table).byKey.putIfAbsent(node.key(), node);
            if (first != null && !RowEncoder.sameContent(first, node)) {
                return node;
            }
            node.writtenBy = first;
            node.round = round(node);
        }
        return null;
    }

    /** A row goes in no earlier than the rows that its own columns point to. */
    private static int round(Node node) {
        int round = 0;
        for (Edge edge : node.edges) {
            Node target = edge.relation.isMany() || edge.relation.isDeferred() || edge.targets.isEmpty()
                    ? null
                    : edge.targets.get(0);
            if (target != null) {
                Node writer = target.writtenBy != null ? target.writtenBy : target;
                round = Math.max(round, writer.round + (writer.table.rank > node.table.rank ? 1 : 0));
            }
        }
        return round;
    }

    private static void prove(Node node) {
        try {
            node.variant().proveRebuildable(node.model(), node.values);
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, null, e);
        }
    }

    /** A record without an id is a new row each time it is saved, just as with single saves. */
    private void forgetWhatMayChange() {
        if (graph.isFlat()) {
            return;
        }
        for (Node node : fresh) {
            if (source != Source.COLLECTION || node.changes != null) {
                batch.of(node.table).byIdentity.remove(node.model);
            }
        }
    }
}
