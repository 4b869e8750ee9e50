package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.check.Overwrites;
import io.modelstore.store.internal.check.ReadOnlyValues;
import io.modelstore.store.internal.check.RequiredValues;
import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.check.UnsavedEdits;
import io.modelstore.store.internal.check.Versions;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.plan.Batch;
import io.modelstore.store.internal.plan.RowEncoder;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.plan.SavePlanner;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.twoway.BorrowedEndPlanner;
import io.modelstore.store.internal.twoway.ManyToManyPlanner;
import io.modelstore.store.internal.twoway.OneToManyPlanner;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Saves models of one table, with all they hold, inside a write transaction. Each model is collected into nodes, planned,
 * checked and queued; rows are written in batches.
 */
@SuppressWarnings("ReferenceEquality")
public final class GraphSaver {

    /** What the caller knows of the models it passes and wants of them. */
    public enum Source {
        /** They do not change during the save, so an object that several of them share is looked at once. */
        COLLECTION,
        /** They may be made, or changed, between one and the next. */
        ITERATOR,
        /** Like ITERATOR, and nothing is given back or filled in. */
        STREAM,
        /** They come out of JSON, and may be stale copies: one that differs from its stored row is refused. */
        MIGRATION
    }

    private final SaveScope scope;
    private final TableGraph graph;
    private final Source source;
    private final Batch batch;
    private final StoredRows stored;
    private final GraphCollector collector;
    private final Overwrites overwrites;
    private final SaveCallbacks callbacks;
    /** Null unless some class has callbacks or audit properties. */
    private final @Nullable SaveLifecycle lifecycle;

    private final boolean fillsIn;
    /** True where no callback and no other model's save can change a row between its reading and its turn. */
    private final boolean checksVersionsTogether;

    /** They take effect once the rows of their models are written. */
    private final List<SavePlan.Departure> departures = new ArrayList<>(0);

    private boolean batchHasEarlierModels;

    public GraphSaver(SaveScope scope, TableGraph graph, Source source) {
        this.scope = scope;
        this.graph = graph;
        this.source = source;
        this.batch = new Batch(graph);
        this.stored = new StoredRows(scope.session, graph.models, scope.postponed, batch, this::flush);
        this.callbacks = new SaveCallbacks(scope.session, stored, this::flush);
        boolean hasLifecycle = source != Source.MIGRATION && graph.lifecycle().concernsSaves;
        this.lifecycle =
                hasLifecycle ? new SaveLifecycle(scope, graph, stored, source, this::lookForIdsAgain, callbacks) : null;
        this.fillsIn = lifecycle == null ? source != Source.STREAM : lifecycle.fillsIn();
        this.checksVersionsTogether =
                graph.versioned && graph.isFlat() && lifecycle == null && source == Source.COLLECTION;
        this.collector = new GraphCollector(scope, graph, stored, lifecycle);
        this.overwrites =
                new Overwrites(scope.rules.sharedSaves(), scope.rules.recentOrphans(), scope.rules.warnings());
    }

    /** Hears of the models that come next. Their rows are locked and read together, where that pays. */
    public void expect(List<?> models) {
        if (models.size() < 2) {
            return;
        }
        if (checksVersionsTogether) {
            expectVersions(models);
        } else if (scope.session.isRemote() && (scope.session.noticesEachUse() || !graph.lifecycle().callsOnSaves)) {
            stored.lookAhead(graph, () -> KeyScout.keysIn(graph, models));
        }
    }

    private void expectVersions(List<?> models) {
        EntityType entity = graph.root.entity;
        List<Object> keys = new ArrayList<>(models.size());
        for (Object model : models) {
            if (!entity.type().getRawClass().isInstance(model)) {
                break;
            }
            try {
                Object id = entity.idOf(model);
                if (id != null) {
                    keys.add(entity.id().toKey(id));
                }
            } catch (RuntimeException unsavable) {
                // Its own save fails in the same way, and says why.
                break;
            }
        }
        stored.expect(graph.root, keys);
    }

    /** Queues a model and returns it with its ids and versions filled in. */
    public Object add(Object model, SaveCall call) {
        stored.startModel();
        if (lifecycle == null) {
            return requireNonNull(addGraph(model, call).resultOrModel());
        }
        try {
            lifecycle.startModel();
            SaveNode root = addGraph(model, call);
            // A callback may read the store, and must find all that has been saved before it.
            if (graph.lifecycle().callsAfterSaves) {
                startNewBatch();
            } else if (graph.lifecycle().callsOnSaves) {
                sealOrWrite();
            }
            return lifecycle.finishModel(root);
        } finally {
            lifecycle.takeBackTemporaryChanges();
        }
    }

    private void lookForIdsAgain() {
        collector.lookForIdsAgain();
    }

    private SaveNode addGraph(Object model, SaveCall call) {
        if (graph.isFlat() && !graph.versioned && source != Source.MIGRATION) {
            return addRow(collector.collectRow(model), call);
        }
        SavePlan plan = plan(model);
        if (checksVersionsTogether) {
            stored.supplyExpected(plan.root);
        }
        if (lifecycle != null) {
            lifecycle.beforeWrite(plan.root, plan.nodes);
        }
        boolean partial = plan.hasPartialWrites();
        if (partial && !stored.looksAhead()) {
            flush();
        }
        for (SaveNode node : plan.nodes) {
            check(plan, node, call);
        }
        if (graph.hasJpaRelations) {
            UnsavedEdits.report(plan, scope.rules.warnings());
        }
        plan.root.isInserted = call == SaveCall.INSERT && source != Source.MIGRATION;
        if ((partial || batch.hasSealed()) && changesAWaitingRow(plan)) {
            flush();
        }
        queue(plan, call);
        if (fillsIn) {
            WriteBack.apply(plan.nodes, scope.session.transaction());
        }

        if (!graph.twoWays.isEmpty()) {
            FormerPartners.follow(scope, plan);
            LinkedMembers.follow(scope, plan);
            plan.nodes.forEach(node -> SavedModels.renewCollections(scope, node));
        }
        for (SaveNode node : plan.nodes) {
            remember(node);
        }
        batchHasEarlierModels = true;
        boolean writesEachModel = (graph.versioned && !checksVersionsTogether) || source == Source.MIGRATION;
        queueDepartures(plan);
        if (batch.isFull() || (partial && mayFreeAValue(plan))) {
            startNewBatch();
        } else if (partial || writesEachModel) {
            sealOrWrite();
        }
        scope.jpaSteps.note(plan);
        finishEarlyIfDue();
        return plan.root;
    }

    /** A batch has an order of its own, which is as good as that of the models only while they change different rows. */
    private boolean changesAWaitingRow(SavePlan plan) {
        if (batch.isEmpty()) {
            return false;
        }
        boolean byNode = Stream.concat(plan.nodes.stream().filter(SaveNode::writesAnything), plan.others.stream())
                .anyMatch(node -> batch.hasWaiting(node.table, node.key()));
        return byNode || plan.departures.stream().anyMatch(child -> batch.hasWaiting(child.table(), child.key()));
    }

    /**
     * Single columns are written after whole rows. In another program's table, the next model's row may need a unique
     * reference that such a column gives up, and no null can stand in for it.
     */
    private boolean mayFreeAValue(SavePlan plan) {
        return !graph.formats.tables().isEmpty()
                && Stream.concat(plan.nodes.stream(), plan.others.stream())
                        .anyMatch(node -> node.patch.keySet().stream().anyMatch(node.table::isReference));
    }

    private void queueDepartures(SavePlan plan) {
        departures.addAll(plan.departures);
        if (stored.looksAhead()) {
            // A node that writes nothing marks the row as one that is about to change.
            plan.departures.forEach(child -> enqueue(SaveNode.linkTo(child.table(), child.key())));
        }
    }

    private void enqueue(SaveNode node) {
        batch.add(node);
        stored.noteQueued(node);
    }

    /** The short way for a model that is one row and has no version: there is nothing to plan. */
    private SaveNode addRow(SaveNode node, SaveCall call) {
        if (lifecycle != null) {
            lifecycle.beforeWrite(node, List.of(node));
        }
        if (Overwrites.concernsARow(node)) {
            overwrites.check(new SavePlan(graph, node, List.of(node), stored), node, call);
        }
        validate(node);
        node.isInserted = call == SaveCall.INSERT;
        if (batch.hasSealed() && batch.hasWaiting(node.table, node.key())) {
            flush();
        }
        enqueue(node);
        if (node.changes != null && fillsIn) {
            WriteBack.apply(List.of(node), scope.session.transaction());
        }
        remember(node);
        if (batch.isFull()) {
            startNewBatch();
            finishEarlyIfDue();
        }
        return node;
    }

    private void finishEarlyIfDue() {
        if (source == Source.MIGRATION || (source == Source.STREAM && scope.isFull())) {
            startNewBatch();
            scope.finish();
            collector.forgetSteady();
        }
    }

    public void flush() {
        if (!batch.isEmpty()) {
            stored.whileWriting(new BatchWriter(scope, graph, batch, stored)::write);
        }
        if (!departures.isEmpty()) {
            departures.forEach(this::depart);
            departures.clear();
        }
    }

    /** Has the next model planned as if this one were written. Where it saves round trips, the writing itself waits. */
    private void sealOrWrite() {
        if (!stored.looksAhead()) {
            startNewBatch();
            return;
        }
        batch.seal();
        collector.startOver();
        batchHasEarlierModels = false;
    }

    private void startNewBatch() {
        flush();
        batch.clear();
        collector.startOver();
        batchHasEarlierModels = false;
    }

    private SavePlan plan(Object model) {
        SavePlan plan = collector.collect(model);
        SavePlanner.plan(plan, scope.rules.sharedSaves(), scope.rules.warnings());
        for (TwoWay twoWay : graph.twoWays) {
            if (twoWay.isManyToMany()) {
                new ManyToManyPlanner(plan, twoWay).plan();
            } else if (twoWay.memberEnd().is(Relation.Trait.BORROWS_COLUMNS)) {
                new BorrowedEndPlanner(plan, twoWay).plan();
            } else {
                new OneToManyPlanner(plan, twoWay).plan();
            }
        }
        SaveNode conflict = findConflict(plan);
        if (conflict == null) {
            return plan;
        }
        if (!batchHasEarlierModels) {
            throw plan.refusal("it holds two different copies of " + conflict + ", and one would overwrite the other."
                    + " Make them equal, or give them different ids");
        }
        // It may differ from an earlier model's copy only. Write that one first, as single saves would.
        startNewBatch();
        collector.discardIds();
        return plan(model);
    }

    /** Lets one node write each row, and returns a node that differs from the one that does. */
    private @Nullable SaveNode findConflict(SavePlan plan) {
        if (graph.isFlat()) {
            return null;
        }
        for (SaveNode node : plan.nodes) {
            if (node.writesRow) {
                node.writtenBy = batch.of(node.table).byKey.putIfAbsent(node.key(), node);
                if (node.writtenBy != null && !RowEncoder.sameContent(node.writtenBy, node)) {
                    return node;
                }
            } else if (!node.links.isEmpty()
                    && plan.copiesOf(node.table, node.key()).stream()
                            .anyMatch(copy -> !RowEncoder.sameLinks(copy, node))) {
                return node;
            }
        }
        return null;
    }

    private void check(SavePlan plan, SaveNode node, SaveCall call) {
        if (source == Source.MIGRATION) {
            if (stored.differsFrom(node)) {
                throw new BadValueException("it holds a copy of " + node + " that differs from another with that id");
            }
        } else {
            if (node.writesRow) {
                overwrites.check(plan, node, call);
            }
            if (graph.versioned) {
                Versions.advance(plan, node, call, scope.rules.recentOrphans());
            }
        }
        validate(node);
    }

    private void validate(SaveNode node) {
        if (node.speaks() && (node.writesRow || node.hasEditedEdge())) {
            Object model = requireNonNull(node.resultOrModel());
            if (batch.hasSealed()) {
                callbacks.validate(scope.rules.validator(), model);
            } else {
                scope.rules.validator().accept(model);
            }
        }
        try {
            if (node.writesRow) {
                node.subtype().checkRoundTrip(requireNonNull(node.resultOrModel()), node.values);
            }
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, null, e);
        }
        if (node.writesRow) {
            RequiredValues.check(node, stored);
            ReadOnlyValues.check(node, stored, scope.rules.warnings());
        }
    }

    private void queue(SavePlan plan, SaveCall call) {
        for (SaveNode other : plan.others) {
            Versions.advance(plan, other, call, scope.rules.recentOrphans());
        }
        plan.others.forEach(this::enqueue);
        for (SaveNode node : plan.nodes) {
            scope.keep(node);
            if (node.writtenBy != null) {
                queueLinksOnly(node, node.writtenBy);
            } else if (node.writesAnything()) {
                enqueue(node);
            } else {
                batch.countLinked();
            }
        }
        if (!graph.isFlat()) {
            LoadChecks.request(scope, plan);
        }
    }

    /** Two copies may agree on their row while only the second has an edited collection. */
    private void queueLinksOnly(SaveNode node, SaveNode writer) {
        if (!writer.links.keySet().containsAll(node.links.keySet())) {
            SaveNode rest = SaveNode.linkTo(node.table, node.key());
            node.links.forEach(rest::setLinks);
            enqueue(rest);
        }
    }

    private void depart(SavePlan.Departure departure) {
        if (departure.wayBack().is(Relation.Trait.BORROWS_COLUMNS)) {
            scope.remove(graph, departure.table(), departure.key(), departure.holder());
            return;
        }
        if (!departure.wayBack().isMany()) {
            scope.postponed.putReference(departure.table(), departure.key(), departure.wayBack(), null);
        }
        if (departure.orphaned()) {
            scope.release(graph, departure.table(), departure.key(), departure.holder());
        }
    }

    private void remember(SaveNode node) {
        boolean givenBack = source == Source.COLLECTION || source == Source.ITERATOR;
        boolean known = SavedModels.renew(scope, node) || (givenBack && SavedModels.introduce(scope, node));
        if (graph.isFlat()) {
            return;
        }
        // A record without an id is a new row each time it is saved, just as with single saves.
        boolean reusable = source == Source.COLLECTION && node.resultOrModel() == node.model;
        boolean inFile = node.writesRow || (node.speaks() && !node.deletedSince);
        if (!reusable || !inFile) {
            collector.forget(node);
            if (source != Source.COLLECTION && lifecycle == null) {
                collector.keepIfSteady(node);
            }
        } else if (known) {
            collector.settle(node);
        }
    }
}
