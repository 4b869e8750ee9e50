package io.modelstore.schema.internal.postgres;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.TablePlan;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps one store from changing a table back that a later version of its class has changed, and may still be using. */
final class LaterClasses {

    private static final String HOW_TO_GO_BACK = "To go back to this version, start it once with"
            + " modelstore.roll-back=true, or StoreSettings.rollBack. Instances of the later one may then stop.";

    /** The versions that this store has replaced itself. It has both classes, and may go to and fro. */
    private final Set<EarlierVersions.Entry> replacedHere = ConcurrentHashMap.newKeySet();

    /** Precedes each change of a table. */
    void beforeChange(Session session, String table) {
        new EarlierVersions(session, table).addPresent().ifPresent(replacedHere::add);
    }

    /** Follows the changes that make a table fit this class. */
    void afterChange(Session session, Models models, EntityType entity) {
        EarlierVersions earlier = new EarlierVersions(session, entity.table());
        if (!earlier.isEmpty()) {
            earlier.withClassOf(versionOf(models, entity)).ifPresent(earlier::dropFrom);
        }
    }

    /** Whether the table has moved on from this class. Throws if the class cannot use it as it is. */
    boolean haveChanged(Session session, Models models, EntityType entity) {
        EarlierVersions earlier = new EarlierVersions(session, entity.table());
        if (earlier.isEmpty()) {
            return false;
        }
        TableVersion wanted = versionOf(models, entity);
        EarlierVersions.Entry own = earlier.withClassOf(wanted).orElse(null);
        if (own == null || replacedHere.contains(own)) {
            return false;
        }
        Optional<TableVersion> present = TableVersion.ofTable(session, entity.table());
        if (present.filter(wanted::hasSameClassAs).isPresent()) {
            return false;
        }
        String cause = "The table " + entity.table() + " has been changed for a later version of " + entity;
        if (present.isEmpty()
                || !OlderClasses.stillFit(own.version().fields(), present.get().fields())) {
            throw new SchemaMismatchException(
                    cause + ", and this version would misread it. Nothing was changed.",
                    "Start the later version instead. " + HOW_TO_GO_BACK);
        }
        models.warnings()
                .note(
                        "later class of " + entity.table(),
                        cause + ". This version uses it as it is, with the indexes of the later one and not its own. "
                                + HOW_TO_GO_BACK);
        return true;
    }

    private static TableVersion versionOf(Models models, EntityType entity) {
        return TableVersion.ofClass(new TablePlan(entity, ModelField.of(models, entity), TablePlan.Purpose.CHECK));
    }
}
