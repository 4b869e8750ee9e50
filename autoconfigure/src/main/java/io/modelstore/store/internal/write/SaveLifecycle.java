package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Refill;
import io.modelstore.store.internal.lifecycle.AuditProperty;
import io.modelstore.store.internal.lifecycle.Lifecycle;
import io.modelstore.store.internal.lifecycle.Phase;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs auditing and the callbacks for the models that a save writes. Only a graph that has either gets one. */
@SuppressWarnings("ReferenceEquality")
final class SaveLifecycle {

    /** What a save does to a row. */
    private enum Change {
        INSERT,
        UPDATE,
        /** The model was passed to the save, and equals its row. */
        NONE
    }

    private record Written(SaveNode node, Change change) {}

    private final SaveScope scope;
    private final TableGraph graph;
    private final StoredRows stored;
    private final Auditing auditing;
    private final SaveCallbacks callbacks;
    private final Runnable afterUserCode;
    private final boolean fillsIn;

    /** What the first callbacks made of each object, so that they run once even if the model is planned twice. */
    private final IdentityHashMap<Object, Object> prepared = new IdentityHashMap<>(4);

    private final List<Written> written = new ArrayList<>();
    private final Deque<Runnable> temporaryChanges = new ArrayDeque<>();
    private List<Object> sets = List.of();

    /** The step runs after code that may have saved other models. */
    SaveLifecycle(
            SaveScope scope,
            TableGraph graph,
            StoredRows stored,
            GraphSaver.Source source,
            Runnable afterUserCode,
            SaveCallbacks callbacks) {
        this.scope = scope;
        this.graph = graph;
        this.stored = stored;
        this.callbacks = callbacks;
        this.afterUserCode = afterUserCode;
        this.fillsIn = source != GraphSaver.Source.STREAM || graph.lifecycle().callsAfterSaves;
        this.auditing = new Auditing(scope, graph, this::afterAuditor, this::undoLater);
    }

    private void afterAuditor() {
        afterUserCode.run();
        stored.readAgain();
    }

    /** Whether the objects get their ids and versions. A callback after the save needs them even in a stream. */
    boolean fillsIn() {
        return fillsIn;
    }

    private void undoLater(Runnable step) {
        if (fillsIn) {
            scope.session.transaction().onRollback(step);
        } else {
            temporaryChanges.push(step);
        }
    }

    /** Precedes each model that is passed to the save. */
    void startModel() {
        auditing.startModel();
        if (!graph.isFlat()) {
            List<Object> own = new ArrayList<>(0);
            sets = own;
            // Registered first, so that it runs once the elements are as they were.
            undoLater(() -> own.forEach(Refill::rehash));
        }
    }

    /**
     * Runs the callbacks that may change anything, for a model that is sure to be written. It comes before the model's
     * properties are followed. True if they must be read again.
     */
    boolean prepare(SaveNode node) {
        Lifecycle lifecycle = lifecycleOf(node);
        if (!lifecycle.has(Phase.BEFORE_CONVERT) && !lifecycle.has(Phase.PRE_PERSIST)) {
            return false;
        }
        Object model = prepared.get(node.model());
        if (model == null) {
            if (!node.forced && (node.edits != null || !isNew(node))) {
                return false;
            }
            model = runFirstCallbacks(node, lifecycle);
            prepared.put(node.model(), model);
        }
        NodeUpdates.replace(node, model);
        return true;
    }

    private boolean isNew(SaveNode node) {
        return node.key == null || !stored.exists(node.table, node.key());
    }

    private Object runFirstCallbacks(SaveNode node, Lifecycle lifecycle) {
        node.result = callbacks.call(lifecycle, Phase.BEFORE_CONVERT, node.model());
        if (lifecycle.has(Phase.PRE_PERSIST) && isNew(node)) {
            // As with Spring Data JPA, whose listener precedes the entity's own methods.
            auditing.markCreated(node);
            callbacks.call(lifecycle, Phase.PRE_PERSIST, current(node));
        }
        return current(node);
    }

    /** Follows the planning, and precedes the checks. */
    void beforeWrite(SaveNode root, List<SaveNode> nodes) {
        if (!graph.isFlat()) {
            sets.addAll(WriteBack.setsIn(nodes));
        }
        for (SaveNode node : nodes) {
            boolean mayChange = node.writesRow || node.relinked || node.hasEditedEdge();
            if (node.speaks() && mayChange && lifecycleOf(node).concernsSaves()) {
                beforeWrite(node, root);
            }
        }
    }

    private void beforeWrite(SaveNode node, SaveNode root) {
        NodeUpdates updates = new NodeUpdates(graph, node);
        if (node.writtenBy != null) {
            auditing.copy(node.writtenBy, node);
            updates.refresh();
            return;
        }
        @Nullable Object[] row = node.hasGeneratedId ? SaveNode.NOTHING : stored.lockedRow(node.table, node.key());
        List<AuditProperty> renewable = List.of();
        Change change = Change.INSERT;
        if (row.length > 0) {
            renewable = auditing.carryOver(node, row);
            updates.refresh();
            change = differs(node, row) ? Change.UPDATE : Change.NONE;
        }
        if (change == Change.NONE && node != root) {
            return;
        }
        runLastSteps(new Written(node, change), renewable, updates);
        updates.refresh();
        written.add(new Written(node, change));
    }

    private boolean differs(SaveNode node, @Nullable Object[] row) {
        int version = node.subtype().versionSlot();
        Set<Integer> ignored =
                version < 0 ? Set.of() : Set.of(node.subtype().slots()[version].column());
        // To Hibernate, other elements make an update of their holder only if its version rises.
        boolean relinked = node.relinked && (version >= 0 || !isJpaEntity(node));
        return !node.writesRow || relinked || !stored.holdsSame(node, row, ignored);
    }

    private boolean isJpaEntity(SaveNode node) {
        return graph.models.shapes().jpa().maps(node.subtype().type());
    }

    private void runLastSteps(Written write, List<AuditProperty> renewable, NodeUpdates updates) {
        SaveNode node = write.node;
        if (!prepared.containsKey(node.model())) {
            call(Phase.BEFORE_CONVERT, node, updates);
            if (write.change == Change.INSERT) {
                call(Phase.PRE_PERSIST, node, updates);
            }
        }
        // Hibernate leaves an unchanged entity alone, while Spring Data's other stores count every save.
        boolean countsEverySave = !isJpaEntity(node);
        if (write.change == Change.INSERT) {
            auditing.markCreated(node);
        } else if (write.change == Change.UPDATE || countsEverySave) {
            auditing.markModified(node, renewable);
        }
        if (write.change == Change.UPDATE) {
            call(Phase.PRE_UPDATE, node, updates);
        }
        if (node.hasGeneratedId && lifecycleOf(node).has(Phase.BEFORE_SAVE)) {
            int id = node.subtype().idSlot();
            Map<Integer, @Nullable Object> newId = Map.of(id, requireNonNull(node.values[id]));
            node.result = node.subtype().layout().change(current(node), newId, this::undoLater);
        }
        call(Phase.BEFORE_SAVE, node, updates);
    }

    private void call(Phase phase, SaveNode node, NodeUpdates updates) {
        if (lifecycleOf(node).has(phase)) {
            Object id = node.table.entity.idOf(current(node));
            NodeUpdates.replace(node, callbacks.call(lifecycleOf(node), phase, current(node)));
            updates.requireSameId(id);
        }
    }

    /** Follows each model, once its rows are written if there are callbacks. Returns what the save gives back. */
    Object finishModel(SaveNode root) {
        Object result = current(root);
        for (Written write : written) {
            Lifecycle lifecycle = lifecycleOf(write.node);
            if (write.change != Change.NONE) {
                callbacks.call(
                        lifecycle,
                        write.change == Change.INSERT ? Phase.POST_PERSIST : Phase.POST_UPDATE,
                        current(write.node));
            }
            Object after = callbacks.call(lifecycle, Phase.AFTER_SAVE, current(write.node));
            if (write.node == root) {
                result = after;
            }
        }
        if (!fillsIn) {
            takeBackTemporaryChanges();
            written.forEach(write -> followInBaseline(write.node));
        }
        if (graph.lifecycle().callsOnSaves) {
            afterUserCode.run();
        }
        written.clear();
        prepared.clear();
        return result;
    }

    /** A stream fills nothing in, so that a rollback need not keep its objects. Its rows have their values by now. */
    void takeBackTemporaryChanges() {
        while (!temporaryChanges.isEmpty()) {
            temporaryChanges.pop().run();
        }
    }

    /** The old values that such an object has again must not pass for edits by the program. */
    private void followInBaseline(SaveNode node) {
        Baseline baseline = node.baseline();
        if (baseline == null || baseline.isImmutable() || current(node) != node.model) {
            return;
        }
        @Nullable Object[] values = node.subtype().valuesOf(node.model());
        for (AuditProperty property : lifecycleOf(node).audited()) {
            PropertyMapping slot = node.subtype().slots()[property.slot()];
            Object value = property.valueIn(node.model());
            if (slot.relation() != null) {
                slot.relation()
                        .target()
                        .id()
                        .spread(NodeUpdates.keyOf(slot.relation(), value), baseline.row, slot.column());
            } else if (value != null) {
                baseline.row[slot.column()] = slot.encode(values[property.slot()]);
            }
        }
    }

    private Lifecycle lifecycleOf(SaveNode node) {
        return graph.lifecycle().of(node.subtype());
    }

    private static Object current(SaveNode node) {
        return requireNonNull(node.resultOrModel());
    }
}
