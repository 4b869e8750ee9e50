package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.UsedRows;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.plan.Batch;
import io.modelstore.store.internal.plan.LinkEdit;
import io.modelstore.store.internal.plan.ManyRows;
import io.modelstore.store.internal.plan.MissingTarget;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.plan.UnknownData;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;

/** Writes one batch: whole rows, then single columns, then the links that changed. */
final class BatchWriter {

    private final SaveScope scope;
    private final Session session;
    private final TableGraph graph;

    private final StoredRows stored;

    /** By table. */
    private final List<List<SaveNode>> nodes;

    /** Rows that are written without some of their references, by node. */
    private final Map<SaveNode, @Nullable Object[]> incomplete = new HashMap<>();

    BatchWriter(SaveScope scope, TableGraph graph, Batch batch, StoredRows stored) {
        this.scope = scope;
        this.session = scope.session;
        this.graph = graph;

        this.stored = stored;
        this.nodes = batch.takeWaiting();
    }

    void write() {
        for (TableSql table : graph.tables) {
            if (!nodes.get(table.rank).isEmpty()) {
                session.transaction().markWritten(table.folded);
                scope.noteWritten(table);
                noteKeys(table);
            }
            new UnknownData(graph.models, table).keep(session, nodes.get(table.rank));
            if (!graph.isFlat()) {
                scope.sharedChildren.inspect(table, nodes.get(table.rank), stored);
            }
        }
        forEachRelation(this::releaseReplacedChildren);
        if (scope.hasPostponed()) {
            nodes.forEach(list -> list.forEach(scope::overtake));
        }
        forEachRelation(this::postponeMissingReferences);
        writeRows();
        for (TableSql table : graph.tables) {
            writeParts(table);
        }
        forEachRelation(this::writeLinks);
    }

    /** Writes single columns and single links. */
    private void writeParts(TableSql table) {
        if (session.isRemote()) {
            List<SaveNode> partial = nodes.get(table.rank).stream()
                    .filter(node -> !node.patch.isEmpty() || !node.linkEdits.isEmpty())
                    .toList();
            // Two nodes for one row must keep their order.
            if (partial.size() > 1
                    && partial.stream().map(SaveNode::key).distinct().count() == partial.size()) {
                patchTogether(table, partial);
                table.entity.relations().forEach(relation -> editLinksTogether(table, relation, partial));
                return;
            }
        }
        for (SaveNode node : nodes.get(table.rank)) {
            update(node, node.patch);
            for (LinkEdit edit : node.linkEdits) {
                LinkChanges.apply(session, node, edit);
            }
        }
    }

    private void editLinksTogether(TableSql table, Relation relation, List<SaveNode> holders) {
        Map<Object, LinkEdit> edits = new LinkedHashMap<>();
        for (SaveNode holder : holders) {
            // A plan has at most one for each end.
            holder.linkEdits.stream()
                    .filter(edit -> edit.relation().equals(relation))
                    .forEach(edit -> edits.put(holder.key(), edit));
        }
        if (!edits.isEmpty()) {
            new LinkEditGroup(session, table, relation, edits).write(graph.of(relation.target()));
        }
    }

    private void patchTogether(TableSql table, List<SaveNode> partial) {
        Map<Object, Map<Integer, @Nullable Object>> patches = new LinkedHashMap<>();
        partial.stream().filter(node -> !node.patch.isEmpty()).forEach(node -> patches.put(node.key(), node.patch));
        Set<Object> written = Set.copyOf(ManyRows.updateWhatFits(session, table, patches));
        partial.stream().filter(node -> !written.contains(node.key())).forEach(node -> update(node, node.patch));
    }

    private void noteKeys(TableSql table) {
        UsedRows used = session.transaction().usedRows();
        if (used != null) {
            nodes.get(table.rank).forEach(node -> used.noteWritten(table.entity.table(), node.key()));
        }
    }

    private void forEachRelation(BiConsumer<TableSql, Relation> step) {
        for (TableSql table : graph.tables) {
            if (!nodes.get(table.rank).isEmpty()) {
                table.entity.relations().forEach(relation -> step.accept(table, relation));
            }
        }
    }

    /** The holder's end of a two-way relation has released its children already, as the plan's departures. */
    private static boolean releasesChildren(TableSql table, Relation relation) {
        TwoWay twoWay = table.entity.twoWayOf(relation);
        return relation.is(Trait.OWNED) && (twoWay == null || twoWay.memberEnd().equals(relation));
    }

    private void releaseReplacedChildren(TableSql table, Relation relation) {
        if (relation.isMany() || !releasesChildren(table, relation)) {
            return;
        }
        Map<Object, SaveNode> holders = new HashMap<>();
        nodes.get(table.rank).stream()
                .filter(node -> node.changesRow() && !node.hasGeneratedId)
                .forEach(node -> holders.put(node.key(), node));
        stored.references(table, relation, holders.keySet()).forEach((holder, child) -> {
            if (!child.equals(referenceIn(requireNonNull(holders.get(holder)), relation))) {
                scope.release(graph, graph.of(relation.target()), child, table.rowId(holder));
            }
        });
    }

    private static @Nullable Object referenceIn(SaveNode node, Relation relation) {
        if (!node.writesRow) {
            return null;
        }
        return relation.target().id().gather(node.row, relation.column());
    }

    /** The keys that only a later model of the save can still bring. */
    private Set<Object> expectMissing(TableSql table, Relation relation, Stream<@Nullable Object> keys) {
        if (!relation.is(Trait.LAZY) && !relation.is(Trait.REFERENCE)) {
            return Set.of();
        }
        Set<Object> absent = stored.absent(
                graph.of(relation.target()),
                keys.filter(Objects::nonNull).distinct().toList());
        String place = table.entity.name() + "." + relation.name();
        absent.forEach(key -> scope.expect(new MissingTarget(place, graph.of(relation.target()), key)));
        return absent;
    }

    private void postponeMissingReferences(TableSql table, Relation relation) {
        if (relation.isMany()) {
            return;
        }
        List<SaveNode> holders = nodes.get(table.rank);
        Set<Object> absent = expectMissing(table, relation, holders.stream().map(node -> referenceIn(node, relation)));
        if (absent.isEmpty()
                || !relation.writesForeignKey()
                || !graph.checkedAtOnce(table.entity).contains(relation)) {
            return;
        }
        for (SaveNode node : holders) {
            Object target = referenceIn(node, relation);
            if (target != null && absent.contains(target)) {
                leaveOut(node, relation);
                scope.postponed.putReference(table, node.key(), relation, target);
            }
        }
    }

    private void leaveOut(SaveNode node, Relation relation) {
        relation.target()
                .id()
                .spread(null, incomplete.computeIfAbsent(node, first -> node.row.clone()), relation.column());
    }

    private void writeRows() {
        if (!graph.needsRowOrder) {
            graph.tables.forEach(table -> upsert(table, nodes.get(table.rank)));
            return;
        }
        RowOrder order = new RowOrder(session, graph, nodes);
        order.late.forEach(late -> leaveOut(late.node(), late.relation()));
        Map<Integer, List<SaveNode>> byRoundAndTable = new TreeMap<>();
        for (TableSql table : graph.tables) {
            for (SaveNode node : order.nodes.get(table.rank)) {
                byRoundAndTable
                        .computeIfAbsent(node.round * graph.tables.size() + table.rank, first -> new ArrayList<>())
                        .add(node);
            }
        }
        byRoundAndTable.values().forEach(rows -> upsert(rows.get(0).table, rows));
        for (RowOrder.LateReference late : order.late) {
            Map<Integer, @Nullable Object> columns = new TreeMap<>();
            for (int i = 0; i < late.relation().target().id().width(); i++) {
                columns.put(
                        late.relation().column() + i,
                        late.node().row[late.relation().column() + i]);
            }
            // A clash on a unique index may have postponed the NULL that stood in for it.
            if (scope.postponed.has(late.node().rowId(), late.relation().column())) {
                columns.forEach((column, value) ->
                        scope.postponed.put(late.node().table, late.node().key(), column, value));
            } else {
                update(late.node(), columns);
            }
        }
    }

    private void upsert(TableSql table, List<SaveNode> written) {
        List<@Nullable Object[]> rows = new ArrayList<>(written.size());
        BitSet newRows = new BitSet();
        for (SaveNode node : written) {
            if (node.changesRow()) {
                if (node.hasGeneratedId || node.isInserted) {
                    newRows.set(rows.size());
                }
                rows.add(incomplete.isEmpty() ? node.row : incomplete.getOrDefault(node, node.row));
            }
        }
        if (rows.isEmpty()) {
            return;
        }
        try {
            try {
                table.locks().attempt(session, () -> table.upsert(session, rows, newRows));
            } catch (DuplicateKeyException clash) {
                new UniqueClashes(scope, table).upsert(rows, newRows, graph);
            }
        } catch (DataIntegrityViolationException e) {
            throw Failures.constraint(table.entity, e);
        }
    }

    private void update(SaveNode node, Map<Integer, @Nullable Object> columns) {
        if (columns.isEmpty()) {
            return;
        }
        try {
            try {
                node.table.locks().attempt(session, () -> node.table.update(session, node.key(), columns));
            } catch (DuplicateKeyException clash) {
                new UniqueClashes(scope, node.table).update(node.key(), columns, clash);
            }
        } catch (DataIntegrityViolationException e) {
            throw Failures.constraint(node.table.entity, e);
        }
    }

    private void writeLinks(TableSql table, Relation relation) {
        if (!relation.isMany()) {
            return;
        }
        List<SaveNode> holders = new ArrayList<>(nodes.get(table.rank));
        holders.removeIf(node -> !node.links.containsKey(relation));
        if (holders.isEmpty()) {
            return;
        }
        if (relation.hasJoinTable() || scope.hasPostponed()) {
            Stream<@Nullable Object> targets = holders.stream().flatMap(node -> targets(node, relation));
            writeOrPostponeLinks(table, relation, holders, expectMissing(table, relation, targets));
            return;
        }
        // The target of a link that stays need not be looked up, which would cost more than reading the links.
        LinkChanges changes = new LinkChanges(session, table, relation, holders);
        Set<Object> absent = expectMissing(table, relation, changes.placedTargets());
        if (!absent.isEmpty() && !relation.isDeferred()) {
            writeOrPostponeLinks(table, relation, holders, absent);
            return;
        }
        for (SaveNode holder : holders) {
            scope.dropLinksToPostponedRows(holder, relation);
            scope.dropPostponedLinks(holder, relation);
        }
        writeAndRelease(table, relation, changes);
    }

    private void writeOrPostponeLinks(TableSql table, Relation relation, List<SaveNode> holders, Set<Object> absent) {
        List<SaveNode> ready = new ArrayList<>(holders.size());
        for (SaveNode holder : holders) {
            leaveOutPostponedRows(table, relation, holder);
            boolean waits = !absent.isEmpty()
                    && !relation.isDeferred()
                    && targets(holder, relation).anyMatch(absent::contains);
            if (waits) {
                scope.postponeLinks(holder, relation, () -> writeLinks(table, relation, List.of(holder)));
            } else {
                scope.dropPostponedLinks(holder, relation);
                ready.add(holder);
            }
        }
        if (!ready.isEmpty()) {
            writeLinks(table, relation, ready);
        }
    }

    /** The other links are written now, so that the children which they let go of make room. */
    private void leaveOutPostponedRows(TableSql table, Relation relation, SaveNode holder) {
        if (!scope.hasPostponed()) {
            // The links of an earlier copy may still wait, for a row that has since been written.
            scope.dropLinksToPostponedRows(holder, relation);
            return;
        }
        TableSql targets = graph.of(relation.target());
        List<Link> all = requireNonNull(holder.links.get(relation));
        List<Link> ready = all.stream()
                .filter(link -> link.target() == null || !scope.isInsertPostponed(targets, link.target()))
                .toList();
        if (ready.size() < all.size()) {
            holder.setLinks(relation, ready);
            SaveNode later = SaveNode.linkTo(table, holder.key());
            later.setLinks(relation, all);
            scope.postponeLinksToRows(holder, relation, () -> writeLinksOnly(table, relation, later));
        } else {
            scope.dropLinksToPostponedRows(holder, relation);
        }
    }

    private static Stream<@Nullable Object> targets(SaveNode holder, Relation relation) {
        return requireNonNull(holder.links.get(relation)).stream().map(Link::target);
    }

    private void writeLinksOnly(TableSql table, Relation relation, SaveNode holder) {
        if (relation.hasJoinTable()) {
            new JoinTableChanges(session, table, relation, List.of(holder)).write();
        } else {
            new LinkChanges(session, table, relation, List.of(holder)).write();
        }
    }

    private void writeJoinTable(TableSql table, Relation relation, List<SaveNode> holders) {
        JoinTableChanges changes = new JoinTableChanges(session, table, relation, holders);
        changes.deleteSurplus();
        try {
            changes.insertMissing();
        } catch (DuplicateKeyException clash) {
            // A target may have just one holder, and a later model of the save may yet let go of it.
            holders.forEach(
                    holder -> scope.postponeLinks(holder, relation, () -> writeLinksOnly(table, relation, holder)));
        }
        if (releasesChildren(table, relation)) {
            changes.forEachDropped(
                    (holder, child) -> scope.release(graph, graph.of(relation.target()), child, holder.rowId()));
        }
    }

    private void writeLinks(TableSql table, Relation relation, List<SaveNode> holders) {
        if (relation.hasJoinTable()) {
            writeJoinTable(table, relation, holders);
            return;
        }
        writeAndRelease(table, relation, new LinkChanges(session, table, relation, holders));
    }

    private void writeAndRelease(TableSql table, Relation relation, LinkChanges changes) {
        changes.write();
        if (releasesChildren(table, relation)) {
            changes.forEachDropped(
                    (holder, child) -> scope.release(graph, graph.of(relation.target()), child, holder.rowId()));
        }
    }
}
