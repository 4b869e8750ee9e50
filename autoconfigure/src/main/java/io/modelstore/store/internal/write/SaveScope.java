package io.modelstore.store.internal.write;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.delete.Deleter;
import io.modelstore.store.internal.graph.Baselines;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.load.GraphLoader;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.plan.ManyRows;
import io.modelstore.store.internal.plan.MissingTarget;
import io.modelstore.store.internal.plan.Postponed;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** One call of a save method. It gathers what can be judged or done only when all its models have been written. */
public final class SaveScope {

    /** The most that an endless save lets wait. Past that, it settles what it has. */
    private static final int MOST_WAITING = 100_000;

    private record Child(TableSql table, Object key) {}

    private record Place(RowId holder, String relation) {}

    public final Session session;
    final SaveRules rules;
    final Postponed postponed;
    final SharedChildren sharedChildren = new SharedChildren(this);
    final JpaSteps jpaSteps = new JpaSteps();
    private final Map<TableGraph, Map<Child, RowId>> released = new LinkedHashMap<>();
    private final Set<MissingTarget> missingTargets = new LinkedHashSet<>();
    private final Set<Child> removed = new HashSet<>();
    private final Map<Place, Runnable> postponedLinks = new LinkedHashMap<>();
    private final Map<TableGraph, Map<TableSql, Set<Object>>> toLoad = new LinkedHashMap<>();

    private final Map<Place, Runnable> linksToPostponedRows = new LinkedHashMap<>();

    private Baseline.@Nullable Outcome outcome;
    private final Map<RowId, Runnable> postponedRows = new LinkedHashMap<>();
    private int waiting;
    private final Set<String> searchableTables = new HashSet<>(0);

    public SaveScope(Session session, SaveRules rules) {
        this.session = session;
        this.rules = rules;
        this.postponed = new Postponed(session);
    }

    Baseline.Outcome outcome() {
        if (outcome == null) {
            outcome = Baselines.outcomeOf(session.transaction());
        }
        return outcome;
    }

    void noteWritten(TableSql table) {
        if (!table.entity.searchColumns().isEmpty()) {
            searchableTables.add(table.folded);
        }
    }

    /** Whether the save has written to a table with searchable text, given by its folded name. */
    public boolean hasWrittenText(String table) {
        return searchableTables.contains(table);
    }

    /** Notes an owned child that a holder has let go of. It is deleted at the end, unless it has an owner by then. */
    void release(TableGraph graph, TableSql table, Object key, RowId holder) {
        released.computeIfAbsent(graph, first -> new LinkedHashMap<>()).put(new Child(table, key), holder);
        waiting++;
    }

    /** Like {@link #release}, for a child that cannot stop pointing to its owner. It goes unless it is written again. */
    void remove(TableGraph graph, TableSql table, Object key, RowId holder) {
        release(graph, table, key, holder);
        removed.add(new Child(table, key));
    }

    /** Takes back a {@link #remove}, if the node writes that row. */
    void keep(SaveNode node) {
        if (!removed.isEmpty() && node.writesRow) {
            removed.remove(new Child(node.table, node.key()));
        }
    }

    void expect(MissingTarget target) {
        missingTargets.add(target);
        waiting++;
    }

    /** Has a holder's links written at the end. */
    void postponeLinks(SaveNode holder, Relation relation, Runnable write) {
        postponedLinks.put(new Place(holder.rowId(), relation.name()), write);
    }

    void dropPostponedLinks(SaveNode holder, Relation relation) {
        if (!postponedLinks.isEmpty()) {
            postponedLinks.remove(new Place(holder.rowId(), relation.name()));
        }
    }

    /** Has a whole row written after the orphans are deleted, because it clashes with some row and no placeholder fits. */
    void postponeRow(TableSql table, Object key, @Nullable Object[] row, BitSet ifNew) {
        postponedRows.put(table.rowId(key), () -> {
            try {
                table.upsert(session, Collections.singletonList(row), ifNew);
            } catch (DataIntegrityViolationException e) {
                throw Failures.constraint(table.entity, e);
            }
        });
        waiting++;
    }

    /** Drops what a later write of the row overtakes. */
    void overtake(SaveNode node) {
        postponed.overtake(node);
        if (node.writesRow && !postponedRows.isEmpty()) {
            postponedRows.remove(node.rowId());
        }
    }

    /** Has the links that name such rows written after them. */
    void postponeLinksToRows(SaveNode holder, Relation relation, Runnable write) {
        linksToPostponedRows.put(new Place(holder.rowId(), relation.name()), write);
    }

    void dropLinksToPostponedRows(SaveNode holder, Relation relation) {
        if (!linksToPostponedRows.isEmpty()) {
            linksToPostponedRows.remove(new Place(holder.rowId(), relation.name()));
        }
    }

    void dropPostponedRow(RowId row) {
        postponedRows.remove(row);
    }

    boolean hasPostponed() {
        return !postponed.isEmpty() || !postponedRows.isEmpty();
    }

    /** Whether a row's insert waits, so that nothing can point to it yet. */
    boolean isInsertPostponed(TableSql table, Object key) {
        return postponedRows.containsKey(table.rowId(key));
    }

    /** Notes a row that may have become part of something that cannot be loaded. */
    void requireLoadable(TableGraph graph, SaveNode node) {
        toLoad.computeIfAbsent(graph, first -> new LinkedHashMap<>())
                .computeIfAbsent(node.table, first -> new LinkedHashSet<>())
                .add(node.key());
        waiting++;
    }

    boolean isFull() {
        return waiting + postponed.size() + jpaSteps.size() > MOST_WAITING;
    }

    /** Every batch must have been written. */
    public void finish() {
        missingTargets.forEach(target -> target.requireStored(session));
        while (!postponedLinks.isEmpty()) {
            // Writing them may postpone some once more.
            List<Runnable> writes = List.copyOf(postponedLinks.values());
            postponedLinks.clear();
            writes.forEach(Runnable::run);
        }
        postponed.writeWhatFits();
        released.forEach(this::deleteOrphans);
        postponedRows.values().forEach(Runnable::run);
        postponedRows.clear();
        linksToPostponedRows.values().forEach(Runnable::run);
        linksToPostponedRows.clear();
        postponed.writeAll();
        jpaSteps.finish(session);
        sharedChildren.finish();
        toLoad.forEach((graph, tables) -> tables.forEach((table, keys) -> requireLoadable(graph, table, keys)));
        missingTargets.clear();
        released.clear();
        removed.clear();
        toLoad.clear();
        waiting = 0;
    }

    private void deleteOrphans(TableGraph graph, Map<Child, RowId> children) {
        Deleter deleter = new Deleter(session, graph, rules.owners(), postponed);
        children.keySet().forEach(child -> deleter.release(child.table, child.key));
        children.keySet().stream()
                .filter(removed::contains)
                .forEach(child -> deleter.cascadeTo(child.table, child.key));
        deleter.doomOrphans();
        Set<RowId> formerOwners = new HashSet<>();
        children.forEach((child, holder) -> {
            if (deleter.doomedIn(child.table).contains(child.key)) {
                formerOwners.add(holder);
            }
        });
        for (TableSql table : graph.tables) {
            Map<Object, @Nullable Object[]> rows = rowsIfVersioned(table, deleter.doomedIn(table));
            for (Object key : deleter.doomedIn(table)) {
                rules.recentOrphans().add(table.rowId(key), rows.getOrDefault(key, Node.NOTHING), formerOwners);
            }
        }
        deleter.deleteDoomed();
    }

    private Map<Object, @Nullable Object[]> rowsIfVersioned(TableSql table, Set<Object> keys) {
        if (table.entity.versionSlot().isEmpty()) {
            return Map.of();
        }
        return ManyRows.read(session, table, List.copyOf(keys));
    }

    private void requireLoadable(TableGraph graph, TableSql table, Set<Object> keys) {
        new GraphLoader(session, graph, rules.maxDepth())
                .check(
                        table,
                        keys,
                        reason -> new InvalidDataAccessApiUsageException("Cannot save " + graph.root.entity
                                + ", which could then not be loaded: " + reason + "."));
    }
}
