package io.modelstore.store.internal.sql;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The upper tables of a graph, which a load can read one after the other, since none leads back to an earlier one. They
 * have no subtypes, maps, two-way relations or relations of JPA's.
 *
 * @param targetsFirst the tables, each after the others that it holds; empty unless the root is such a table
 * @param holders for each, the others that hold it
 */
public record TableTree(List<TableSql> targetsFirst, Map<TableSql, List<TableSql>> holders) {

    static TableTree of(TableGraph graph) {
        List<TableSql> tables = reachedFrom(graph, graph.root);
        for (TableSql table : List.copyOf(tables)) {
            if (!isPlain(table) || !hasOnlyChains(graph, table)) {
                // What such a table holds goes with it, so that each id still has one object.
                tables.removeAll(reachedFrom(graph, table));
            }
        }
        Map<TableSql, List<TableSql>> holders = new HashMap<>();
        for (TableSql table : tables) {
            holders.put(
                    table,
                    tables.stream()
                            .filter(other -> heldBy(graph, other).contains(table))
                            .toList());
        }
        return new TableTree(List.copyOf(tables), holders);
    }

    public boolean contains(TableSql table) {
        return holders.containsKey(table);
    }

    /** Those of these tables that no other of them holds. */
    public List<TableSql> topmost(List<TableSql> tables) {
        return tables.stream()
                .filter(table -> Collections.disjoint(requireNonNull(holders.get(table)), tables))
                .toList();
    }

    /** A table may lead to itself only directly, and only for records, of which no save makes a cycle. */
    private static boolean hasOnlyChains(TableGraph graph, TableSql table) {
        if (!table.recursive) {
            return true;
        }
        return table.immutable
                && heldBy(graph, table).stream()
                        .noneMatch(target -> reachedFrom(graph, target).contains(table));
    }

    private static boolean isPlain(TableSql table) {
        EntityType entity = table.entity;
        return entity.typeColumn() < 0
                && entity.allRelations().stream().allMatch(relation -> isPlain(entity, relation));
    }

    private static boolean isPlain(EntityType holder, Relation relation) {
        boolean ownForm = !relation.isJpa() && !relation.is(Relation.Trait.MAPPED);
        return ownForm && relation.mapKey() == null && holder.twoWayOf(relation) == null;
    }

    /** The tables that a load of this one reads, with targets before their holders. */
    private static List<TableSql> reachedFrom(TableGraph graph, TableSql table) {
        List<TableSql> targetsFirst = new ArrayList<>();
        visit(graph, table, new HashSet<>(), targetsFirst);
        return targetsFirst;
    }

    private static void visit(TableGraph graph, TableSql table, Set<TableSql> entered, List<TableSql> targetsFirst) {
        if (entered.add(table)) {
            heldBy(graph, table).forEach(target -> visit(graph, target, entered, targetsFirst));
            targetsFirst.add(table);
        }
    }

    /** The other tables whose models it holds. */
    private static List<TableSql> heldBy(TableGraph graph, TableSql table) {
        return table.entity.allRelations().stream()
                .filter(relation -> !relation.is(Relation.Trait.LAZY))
                .map(relation -> graph.of(relation.target()))
                .filter(target -> !target.equals(table))
                .toList();
    }
}
