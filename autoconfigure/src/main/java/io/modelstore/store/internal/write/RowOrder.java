package io.modelstore.store.internal.write;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Orders the rows of a batch whose tables point to themselves or each other, so that targets are there in time. */
final class RowOrder {

    /** A reference that closes a cycle of new rows. It is set once they are all written. */
    record LateReference(SaveNode node, Relation relation) {}

    private record Visit(SaveNode node, Iterator<Relation> references) {}

    /** By table, in the order of writing. Each node has its round. */
    final List<List<SaveNode>> nodes = new ArrayList<>();

    final List<LateReference> late = new ArrayList<>();

    private final Session session;
    private final TableGraph graph;
    private final List<Map<Object, SaveNode>> writers = new ArrayList<>();
    private final List<List<Relation>> references = new ArrayList<>();
    private final Set<SaveNode> entered = new HashSet<>();
    private final Set<SaveNode> placed = new HashSet<>();

    RowOrder(Session session, TableGraph graph, List<List<SaveNode>> waiting) {
        this.session = session;
        this.graph = graph;
        for (TableSql table : graph.tables) {
            Map<Object, SaveNode> byKey = new LinkedHashMap<>();
            waiting.get(table.rank).stream()
                    .filter(node -> node.writesRow)
                    .forEach(node -> byKey.put(node.key(), node));
            writers.add(byKey);
            references.add(graph.checkedAtOnce(table.entity));
            nodes.add(new ArrayList<>());
        }
        List<SaveNode> order = targetsFirst(
                writers.stream().flatMap(byKey -> byKey.values().stream()).toList(), relation -> true);
        if (graph.hasJpaRelations) {
            // A cycle is to be broken at a reference that may be null for a while.
            order = targetsFirst(order, relation -> relation.is(Relation.Trait.REQUIRED));
        }
        order.forEach(this::place);
    }

    private List<SaveNode> targetsFirst(List<SaveNode> starts, Predicate<Relation> follows) {
        List<SaveNode> order = new ArrayList<>(starts.size());
        entered.clear();
        starts.forEach(start -> addWithTargets(start, follows, order));
        return order;
    }

    private void addWithTargets(SaveNode start, Predicate<Relation> follows, List<SaveNode> order) {
        Deque<Visit> path = new ArrayDeque<>(2);
        enter(start, path);
        while (!path.isEmpty()) {
            Visit current = path.element();
            if (current.references.hasNext()) {
                Relation relation = current.references.next();
                SaveNode target = targetOf(current.node, relation);
                if (target != null && follows.test(relation)) {
                    enter(target, path);
                }
            } else {
                order.add(path.pop().node);
            }
        }
    }

    private void enter(SaveNode node, Deque<Visit> path) {
        if (entered.add(node)) {
            path.push(new Visit(node, references.get(node.table.rank).iterator()));
        }
    }

    private @Nullable SaveNode targetOf(SaveNode node, Relation relation) {
        Object key = relation.target().id().gather(node.row, relation.column());
        if (key == null) {
            return null;
        }
        return writers.get(graph.of(relation.target()).rank).get(key);
    }

    /** Each round writes the tables in the order of their ranks. */
    private static int firstRoundAfter(SaveNode target, TableSql table) {
        boolean writtenLaterInARound = target.table.rank > table.rank;
        return writtenLaterInARound ? target.round + 1 : target.round;
    }

    private void place(SaveNode node) {
        for (Relation relation : references.get(node.table.rank)) {
            SaveNode target = targetOf(node, relation);
            if (target == null || target.equals(node)) {
                continue;
            }
            if (placed.contains(target)) {
                node.round = Math.max(node.round, firstRoundAfter(target, node.table));
            } else if (target.hasGeneratedId || !target.table.hasRow(session, target.key())) {
                late.add(new LateReference(node, relation));
            }
        }
        placed.add(node);
        nodes.get(node.table.rank).add(node);
    }
}
