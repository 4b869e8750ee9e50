package io.modelstore.schema.internal.plan;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredField;
import java.util.List;

/** Stops a collection that a table of another program's making ties to its elements without our link table. */
final class LegacyCheck {

    private LegacyCheck() {}

    /** A new list would read as empty, although the rows that the user means by it are there. */
    static void requireAddable(Session session, SchemaEditor editor, EntityType entity, ModelField field) {
        if (!field.stored().hasLinks()) {
            return;
        }
        String target = field.stored().target();
        List<ForeignKey> toTarget = editor.foreignKeysTo(session, target);
        for (ForeignKey toHolder : editor.foreignKeysTo(session, entity.table())) {
            boolean targetPointsBack = Names.same(toHolder.table(), target);
            boolean isJoinTable = !Names.same(toHolder.table(), entity.table())
                    && toTarget.stream().anyMatch(key -> key.table().equals(toHolder.table()) && !key.equals(toHolder));
            if (targetPointsBack || isJoinTable) {
                throw unusable(entity, field);
            }
        }
    }

    static void requireUsable(EntityType entity, StoredField column, ModelField field) {
        if (field.stored().hasLinks() && !column.hasLinks()) {
            throw unusable(entity, field);
        }
    }

    private static SchemaMismatchException unusable(EntityType entity, ModelField field) {
        return new SchemaMismatchException(
                entity.name() + "." + field.name() + " needs a link table, but " + entity.table()
                        + ", which ModelStore did not create, is tied to "
                        + field.stored().target() + " in another way.",
                "Give the other model a reference or Ref to " + entity.name()
                        + ", and name it in a @MappedBy on this property.");
    }
}
