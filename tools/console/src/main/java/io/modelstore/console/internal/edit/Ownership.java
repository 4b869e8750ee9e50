package io.modelstore.console.internal.edit;

import io.modelstore.mapping.internal.Pairs;
import io.modelstore.schema.internal.RecordedRelation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Deletes a model as the library does: it leaves its owners, and takes along the children that have no other. */
final class Ownership {

    private record Child(RecordedRelation relation, List<@Nullable Object> id) {}

    private final Catalog catalog;
    private final Deque<Child> released = new ArrayDeque<>();

    Ownership(Catalog catalog) {
        this.catalog = catalog;
    }

    void delete(String table, StoredRow row) {
        // Children may point back to an owner that goes before them. The commit checks what is left, and ends this.
        catalog.session.execute("PRAGMA defer_foreign_keys = ON");
        List<@Nullable Object> id = row.get(catalog.idOf(table));
        for (RecordedRelation relation : catalog.relationsTo(table)) {
            if (relation.owned()) {
                leave(relation, id);
            }
        }
        remove(table, row);
        deleteOrphans();
    }

    void deleteIfOrphan(RecordedRelation relation, List<@Nullable Object> id) {
        if (relation.owned()) {
            released.add(new Child(relation, id));
            deleteOrphans();
        }
    }

    private void leave(RecordedRelation relation, List<@Nullable Object> id) {
        Pairs pairs = relation.pairs();
        Rules rules = catalog.rules(pairs.table());
        for (StoredRow pair : rules.rows.where(pairs.targetColumns(), id, Integer.MAX_VALUE)) {
            if (rules instanceof LinkRules links) {
                links.unlink(pair);
            } else if (rules instanceof ModelRules owners) {
                Map<String, @Nullable Object> cleared = new HashMap<>();
                pairs.targetColumns().forEach(column -> cleared.put(column, null));
                owners.withNextVersion(pair, cleared);
            }
        }
    }

    private void remove(String table, StoredRow row) {
        for (RecordedRelation relation : catalog.relationsOf(table)) {
            if (relation.owned()) {
                catalog.targets(relation, row.get(relation.holderId()))
                        .forEach(child -> released.add(new Child(relation, child)));
            }
        }
        catalog.rows(table).delete(row);
    }

    private void deleteOrphans() {
        while (!released.isEmpty()) {
            Child child = released.remove();
            String table = child.relation.target();
            boolean isHeld = catalog.relationsTo(table).stream()
                    .filter(RecordedRelation::owned)
                    .map(RecordedRelation::pairs)
                    .anyMatch(pairs -> catalog.rows(pairs.table()).count(pairs.targetColumns(), child.id) > 0);
            if (!isHeld) {
                catalog.modelRow(table, child.id).ifPresent(row -> remove(table, row));
            }
        }
    }
}
