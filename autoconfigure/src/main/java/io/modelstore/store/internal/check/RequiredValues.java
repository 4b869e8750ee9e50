package io.modelstore.store.internal.check;

import io.modelstore.mapping.internal.ColumnRules;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.StoredRows;
import org.springframework.dao.DataIntegrityViolationException;

/** Refuses a null where JPA's annotations forbid one. */
public final class RequiredValues {

    private RequiredValues() {}

    /** Checks a node whose row is about to be written. */
    public static void check(SaveNode node, StoredRows stored) {
        EntityType entity = node.table.entity;
        if (!entity.hasRules()) {
            return;
        }
        for (PropertyMapping slot : node.subtype().slots()) {
            if (slot.kind() != PropertyMapping.Kind.VALUE || node.row[slot.column()] != null) {
                continue;
            }
            ColumnRules rules = entity.rulesOf(slot.column());
            if (!rules.nullable() && isWritten(node, rules, stored)) {
                throw new DataIntegrityViolationException("Cannot save " + node + ": its " + slot.path()
                        + " is null, which its annotations forbid. Give it a value.");
            }
        }
    }

    private static boolean isWritten(SaveNode node, ColumnRules rules, StoredRows stored) {
        boolean isNew = node.hasGeneratedId || !stored.exists(node.table, node.key());
        return isNew ? rules.insertable() : rules.updatable();
    }
}
