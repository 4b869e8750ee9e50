package io.modelstore.store.internal.check;

import io.modelstore.SharedSaves;
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.domain.Persistable;

/** Warns of writes that are allowed, but are more often a mistake that costs a stored row. */
public final class Overwrites {

    private static final String NOT_NEW = " says that it is new, but the table has this id.";

    private final SharedSaves rule;
    private final RecentOrphans recentOrphans;
    private final LossWarnings warnings;

    public Overwrites(SharedSaves rule, RecentOrphans recentOrphans, LossWarnings warnings) {
        this.rule = rule;
        this.recentOrphans = recentOrphans;
        this.warnings = warnings;
    }

    /** Whether there is anything to check for a model that holds no others. */
    public static boolean concernsARow(SaveNode node) {
        return node.table.persistable || node.table.entity.id().isBlank(node.key);
    }

    /** Checks a node whose row is about to be written whole. */
    public void check(SavePlan plan, SaveNode node, SaveCall call) {
        if (node.hasGeneratedId) {
            return;
        }
        boolean root = node.equals(plan.root);
        boolean meant = root && (call == SaveCall.INSERT || call == SaveCall.UPDATE);
        if (!meant && claimsToBeNew(node)) {
            if (root && call == SaveCall.REPOSITORY) {
                requireNew(plan, node);
            } else {
                checkClaimToBeNew(plan, node);
            }
        }
        if (node.edits == null && !meant && node.table.entity.id().isBlank(node.key)) {
            checkBlankId(plan, node);
        }
        if (node.edits == null && node.subtype().isMutable()) {
            checkEmptyMappedEnds(plan, node);
        }
        if (!root && node.deletedSince) {
            checkPutBack(plan, node);
        } else if (!node.forced && node.entry == null && node.table.known.isIncomplete()) {
            checkUnknownOrigin(plan, node);
        }
    }

    private static boolean claimsToBeNew(SaveNode node) {
        return node.table.persistable
                && node.model instanceof Persistable<?> model
                && model.isNew()
                && !wasLoaded(node);
    }

    private static boolean wasLoaded(SaveNode node) {
        return node.edits != null && node.edits.wasLoaded();
    }

    private static void requireNew(SavePlan plan, SaveNode node) {
        if (plan.stored.lockedRow(node.table, node.key()).length > 0) {
            throw new DuplicateKeyException(
                    "Cannot save " + node + NOT_NEW + " Give it another id, or have isNew() return false.");
        }
    }

    private void checkClaimToBeNew(SavePlan plan, SaveNode node) {
        String topic = "new " + node.place();
        if (warnings.hears(topic) && plan.stored.differsFrom(node)) {
            warnings.report(
                    topic,
                    node + NOT_NEW + " Saving it overwrites that row. Use insert, or have isNew() return false.",
                    DuplicateKeyException::new);
        }
    }

    private void checkBlankId(SavePlan plan, SaveNode node) {
        String id = node.table.entity.name() + "."
                + node.table.entity.id().property().javaName();
        String topic = "blank id " + id;
        if (warnings.hears(topic) && plan.stored.differsFrom(node)) {
            String blank = node.key instanceof Long ? "0" : "empty";
            warnings.report(
                    topic,
                    id + " is " + blank + ", which is an ordinary id, so"
                            + " the save replaces the other row that has it. Mark the id @GeneratedId to get a new one each time,"
                            + " or use update.");
        }
    }

    /** A bean that a form or a request body has filled has an empty collection where nothing was said of it. */
    private void checkEmptyMappedEnds(SavePlan plan, SaveNode node) {
        for (Edge edge : node.edges) {
            boolean emptied =
                    edge.relation.is(Relation.Trait.MAPPED) && edge.targets.isEmpty() && node.values[edge.slot] != null;
            if (emptied
                    && plan.departures.stream()
                            .anyMatch(departure -> departure.holder().equals(node.rowId()))) {
                String property = node.table.entity.name() + "." + edge.relation.name();
                warnings.report(
                        "emptied " + property,
                        property + " is empty in a " + node
                                + " that did not come from the store, so the save takes all its members out. Set it to null to leave them; to remove them, load the holder and clear it.");
            }
        }
    }

    private void checkPutBack(SavePlan plan, SaveNode node) {
        if (plan.root.deletedSince || recentOrphans.isMoving(node)) {
            return;
        }
        SaveNode owner = node.owner;
        if (owner == null || !node.forced || plan.stored.exists(owner.table, owner.key())) {
            warnings.report(
                    "put back " + node.place(),
                    node.place() + " holds " + node + ", which has been deleted since"
                            + " it was loaded, so the save inserts it again. Load the holder anew, or insert the model by itself first.");
        }
    }

    private void checkUnknownOrigin(SavePlan plan, SaveNode node) {
        String topic = "origin " + node.place();
        if (rule == SharedSaves.CHANGED && warnings.hears(topic) && plan.stored.differsFrom(node)) {
            warnings.report(
                    topic,
                    node.place() + " holds " + node + ", which differs from its row and may be a stale copy: many"
                            + " were loaded before any class was known to hold them. Writing it would put that state back. Call"
                            + " store.table(…) for the holder before loading, or mark the property @Reference.");
        }
    }
}
