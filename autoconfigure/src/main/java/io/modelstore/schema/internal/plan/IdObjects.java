package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.FieldChange;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.convert.JsonTree;
import io.modelstore.schema.internal.convert.ValueShape;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Ids that were stored as objects, in JSON or in a table of their own, and become the values they wrap. */
final class IdObjects {

    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");

    private IdObjects() {}

    /** The store's own queries follow the change, but it cannot see all SQL that reads the file. */
    static void warnOfOtherReaders(EntityType entity, StoredField before, ModelField after) {
        boolean wasObject = before.refers()
                || (before.json() && !ValueShape.fromJson(before.shape()).holdsWrappedIds());
        if (!wasObject || after.stored().refers() || !after.shape().holdsWrappedIds()) {
            return;
        }
        String readers = "Views, triggers and other programs that read them as JSON objects";
        if (before.refers()) {
            readers = "Table " + before.target()
                    + " keeps its rows and gets no new ones from here, so queries that join it";
        }
        LOG.warn(entity.name() + "." + after.name() + " now holds its ids as plain values. " + readers
                + " must change.");
    }

    /** A table that another program made has no record, so its rows have to tell whether they hold objects. */
    static void planForLegacyTable(
            StoredTable stored, Models models, TablePlan plan, StoredField before, ModelField field) {
        if (field.stored().role() != StoredField.Role.VALUE
                || field.stored().json()
                || field.shape().wraps.isEmpty()) {
            return;
        }
        // A range, so that an index can answer it.
        String column = "t." + quote(before.name());
        String start = "{" + JsonTree.write(field.shape().wraps.get(0));
        String holdsObject = column + " >= " + SqlText.literal(start + ":") + " AND " + column + " < "
                + SqlText.literal(start + ";");
        if (!stored.hasRows(holdsObject)) {
            return;
        }
        StoredField asJson = StoredField.unknown(before.name(), /* json= */ true);
        FieldChange change = new FieldChange(
                stored.session, stored.editor, models, plan.entity, asJson, field, /* sameColumnType= */ true);
        plan.changes.add(change);
        change.prepare(plan.entity.id().columnNames(), holdsObject);
        plan.blockingStep("convert " + field.name() + " to its new type");
    }
}
