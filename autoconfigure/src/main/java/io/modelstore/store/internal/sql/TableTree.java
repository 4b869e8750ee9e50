package io.modelstore.store.internal.sql;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The upper tables of a graph, whose rows a load can read in one go each, since no row leads back to them. They have no
 * subtypes, maps, two-way relations or relations of JPA's.
 *
 * @param targetsFirst the tables, each after those that it holds; empty unless the root is such a table
 * @param levels the same from the root down, each table below all that hold it
 */
public record TableTree(List<TableSql> targetsFirst, List<List<TableSql>> levels) {

    static TableTree of(TableGraph graph) {
        List<TableSql> tables = reachedFrom(graph, graph.root);
        for (TableSql table : List.copyOf(tables)) {
            if (!isPlain(table)) {
                // What such a table holds goes with it, so that each id still has one object.
                tables.removeAll(reachedFrom(graph, table));
            }
        }
        return new TableTree(List.copyOf(tables), levelsOf(graph, tables));
    }

    public boolean contains(TableSql table) {
        return targetsFirst.contains(table);
    }

    private static boolean isPlain(TableSql table) {
        EntityType entity = table.entity;
        return !table.recursive
                && entity.typeColumn() < 0
                && entity.allRelations().stream().allMatch(relation -> isPlain(entity, relation));
    }

    private static boolean isPlain(EntityType holder, Relation relation) {
        boolean ownForm = !relation.isJpa() && !relation.is(Relation.Trait.MAPPED);
        return ownForm && relation.mapKey() == null && holder.twoWayOf(relation) == null;
    }

    private static List<List<TableSql>> levelsOf(TableGraph graph, List<TableSql> targetsFirst) {
        List<List<TableSql>> levels = new ArrayList<>();
        Map<TableSql, Integer> depths = new HashMap<>();
        for (int i = targetsFirst.size() - 1; i >= 0; i--) {
            TableSql table = targetsFirst.get(i);
            int depth = depths.getOrDefault(table, 0);
            if (depth == levels.size()) {
                levels.add(new ArrayList<>());
            }
            levels.get(depth).add(table);
            heldBy(graph, table).forEach(target -> depths.merge(target, depth + 1, Math::max));
        }
        return levels;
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

    private static List<TableSql> heldBy(TableGraph graph, TableSql table) {
        return table.entity.allRelations().stream()
                .filter(relation -> !relation.is(Relation.Trait.LAZY))
                .map(relation -> graph.of(relation.target()))
                .toList();
    }
}
