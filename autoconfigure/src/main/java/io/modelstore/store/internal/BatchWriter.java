package io.modelstore.store.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** Writes one batch: the rows, then the links that changed, and last it deletes the children that lost their owner. */
final class BatchWriter {

    private final Session session;
    private final Graph graph;
    private final Batch batch;
    private final Deleter orphans;

    BatchWriter(Session session, Graph graph, Batch batch) {
        this.session = session;
        this.graph = graph;
        this.batch = batch;
        this.orphans = new Deleter(session, graph);
    }

    void write() {
        forEachRelation(this::noteOwnedTargets);
        for (int round = 0; round <= batch.lastRound(); round++) {
            for (TableSql table : graph.tables) {
                writeRows(table, round);
            }
        }
        forEachRelation(this::writeLinks);
        forEachRelation(this::requireRefTargets);
        orphans.deleteReleased();
    }

    private void forEachRelation(BiConsumer<TableSql, Relation> step) {
        for (TableSql table : graph.tables) {
            if (!batch.of(table).nodes.isEmpty()) {
                table.entity.relations().forEach(relation -> step.accept(table, relation));
            }
        }
    }

    private void noteOwnedTargets(TableSql table, Relation relation) {
        if (relation.is(Relation.Trait.OWNED) && !relation.isMany()) {
            orphans.releaseTargets(
                    table,
                    relation,
                    batch.of(table).nodes.stream().map(Node::key).toList());
        }
    }

    private void writeRows(TableSql table, int round) {
        List<Node> nodes = batch.of(table).nodes;
        List<@Nullable Object[]> rows = new ArrayList<>(nodes.size());
        for (Node node : nodes) {
            if (node.round == round) {
                rows.add(node.row);
            }
        }
        try {
            table.upsert(session, rows);
        } catch (DataIntegrityViolationException e) {
            throw Failures.constraint(table.entity, e);
        }
    }

    private void writeLinks(TableSql table, Relation relation) {
        if (relation.isMany()) {
            LinkChanges changes = new LinkChanges(session, table, relation, batch.of(table).nodes);
            changes.write();
            if (relation.is(Relation.Trait.OWNED)) {
                orphans.release(relation.target(), changes.droppedTargets());
            }
        }
    }

    /** SQLite checks these keys only at the commit, and then cannot say which one failed. */
    private void requireRefTargets(TableSql table, Relation relation) {
        if (!relation.is(Relation.Trait.LAZY)) {
            return;
        }
        List<Object> keys = batch.of(table).nodes.stream()
                .flatMap(node -> Stream.ofNullable(node.edge(relation)))
                .flatMap(edge -> edge.targets.stream())
                .filter(Objects::nonNull)
                .map(Node::key)
                .distinct()
                .toList();
        EntityType target = relation.target();
        List<Object> missing =
                Keys.filter(session, keys, target.table(), target.id().columnNames(), false);
        if (!missing.isEmpty()) {
            throw new DataIntegrityViolationException("Cannot save " + table.entity.name() + "." + relation.name()
                    + ": it refers to " + target + " " + missing.get(0) + ", which does not exist. Save that first.");
        }
    }
}
