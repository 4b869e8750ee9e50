package io.modelstore.store.internal;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.write.Ids;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the ids and models that a table's callers pass into the keys of its rows. */
final class TableKeys {

    private final TableSql root;
    private final EntityType entity;

    TableKeys(TableSql root) {
        this.root = root;
        this.entity = root.entity;
    }

    /** A key as the table really has it, which in one of another program's making may be bytes or a number. */
    Object storedIn(TableGraph graph, Object key) {
        return storedIn(graph.root.entity, key);
    }

    Object storedIn(EntityType stored, Object key) {
        if (!stored.id().hasLegacyForm()) {
            return key;
        }
        try {
            return stored.id().toKey(entity.id().fromKey(key));
        } catch (BadValueException e) {
            throw Failures.misuse(entity, "the id cannot be used: " + e.getMessage() + ".");
        }
    }

    List<Object> allStoredIn(TableGraph graph, Collection<Object> keys) {
        return keys.stream().map(key -> storedIn(graph, key)).toList();
    }

    Object ofId(@Nullable Object id) {
        if (id == null) {
            throw Failures.misuse(entity, "the id is null. Pass the id of a saved model.");
        }
        try {
            return entity.id().toKey(id);
        } catch (BadValueException e) {
            throw Failures.misuse(entity, e.getMessage() + ".");
        }
    }

    /** Null for a model that has no id yet. */
    @Nullable
    Object ofModel(Object model) {
        try {
            Object id = entity.idOf(model);
            if (id == null) {
                return null;
            }
            Object key = ofId(id);
            boolean unset = Ids.isUnset(entity.id(), key, () -> root.known.baselineOf(model));
            return unset ? null : key;
        } catch (BadValueException e) {
            throw Failures.misuse(entity, e.getMessage() + ".");
        }
    }
}
