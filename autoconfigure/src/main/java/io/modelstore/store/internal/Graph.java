package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.Dialect;
import io.modelstore.mapping.internal.EntityType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** A model's table and every table it leads to, with their SQL, in the order in which they can be written. */
final class Graph {

    final TableSql root;
    final List<TableSql> tables = new ArrayList<>();
    final boolean versioned;
    /** Whether some relation holds models of the root's own table. */
    final boolean leadsBackToRoot;

    final Dialect dialect;

    private final IdentityHashMap<EntityType, TableSql> byEntity = new IdentityHashMap<>();

    Graph(EntityType rootType, Dialect dialect) {
        this.dialect = dialect;
        Set<EntityType> entered = new HashSet<>();
        rootType.reachable().forEach(entity -> addTargetsFirst(entity, entered));
        this.root = of(rootType);
        this.leadsBackToRoot = tables.stream()
                .flatMap(table -> table.entity.relations().stream())
                .anyMatch(relation -> relation.target().equals(rootType));
        this.versioned = tables.stream()
                .flatMap(table -> table.entity.variants().stream())
                .anyMatch(variant -> variant.versionSlot() >= 0);
    }

    private void addTargetsFirst(EntityType entity, Set<EntityType> entered) {
        if (entered.add(entity)) {
            entity.relations().stream()
                    .filter(relation -> !relation.isDeferred())
                    .forEach(relation -> addTargetsFirst(relation.target(), entered));
            TableSql table = new TableSql(entity, tables.size(), dialect);
            tables.add(table);
            byEntity.put(entity, table);
        }
    }

    TableSql of(EntityType entity) {
        return requireNonNull(byEntity.get(entity));
    }

    /** Whether a model is one row and nothing more. */
    boolean isFlat() {
        return root.entity.relations().isEmpty();
    }
}
