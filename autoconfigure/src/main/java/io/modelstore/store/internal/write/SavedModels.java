package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.store.internal.graph.Baselines;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.plan.RowEncoder;
import io.modelstore.store.internal.plan.SaveNode;

/** Keeps {@link KnownModels} in step with a save, so that later edits are judged against what was saved. */
@SuppressWarnings("ReferenceEquality")
final class SavedModels {

    private SavedModels() {}

    /** Gives an object that the store knows its new baseline. False if it does not know the object that is given back. */
    static boolean renew(SaveScope scope, SaveNode node) {
        KnownModels.Entry entry = node.entry;
        if (entry == null || !node.speaks() || node.resultOrModel() != node.model) {
            return false;
        }
        if (node.edits == null || hasChanged(node)) {
            entry.baseline = baselineOf(node, scope);
        }
        return true;
    }

    private static boolean hasChanged(SaveNode node) {
        return !node.table.immutable && (node.writesAnything() || node.hasEditedEdge());
    }

    /**
     * Gets to know a saved bean, and a copy that the store has made with a new id. A record that the caller built whole
     * stays the caller's, and is written each time.
     */
    static boolean introduce(SaveScope scope, SaveNode node) {
        boolean fromStore =
                node.entry != null || node.hasGeneratedId || node.subtype().isMutable();
        if (!fromStore || !node.speaks() || !node.table.known.keepsNext(scope.session)) {
            return false;
        }
        Baseline baseline = baselineOf(node, scope);
        node.table.known.add(new KnownModels.Entry(requireNonNull(node.resultOrModel()), baseline));
        return true;
    }

    /** Has the two-way collections of a saved record stand for what they hold now. */
    static void renewCollections(SaveScope scope, SaveNode node) {
        if (!node.speaks() || !(node.writesAnything() || node.changes != null)) {
            return;
        }
        for (Object collection :
                Baselines.twoWayCollections(node.table, requireNonNull(node.resultOrModel()), node.edges)) {
            KnownModels.Entry entry = node.table.known.find(collection);
            if (entry != null) {
                entry.baseline = baselineOf(node, scope).after(entry.baseline.standing());
            }
        }
    }

    private static Baseline baselineOf(SaveNode node, SaveScope scope) {

        return Baselines.of(
                        node.table,
                        RowEncoder.asHeld(node),
                        node.edges,
                        scope.outcome(),
                        target -> ((SaveNode) target).resultOrModel())
                .after(node.baseline());
    }
}
