package io.modelstore.store.internal.delete;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.dao.DataIntegrityViolationException;

/** Deletes models and the children that nothing owns without them. It finds all of those first, and then deletes. */
public final class Deleter {

    private final Session session;
    private final TableGraph graph;
    private final Owners owners;
    private final PendingTies pending;
    private final DeleteCallbacks callbacks;

    /** By folded table name. */
    private final Map<String, Set<Object>> doomed = new HashMap<>();

    /** Children whose owner is doomed or has let go of them, and that may have another. */
    private final Map<TableSql, Set<Object>> released = new LinkedHashMap<>();
    /** Targets that go with a doomed holder, whoever else has them. */
    private final Map<TableSql, Set<Object>> cascaded = new LinkedHashMap<>();

    public Deleter(Session session, TableGraph graph, Owners owners, PendingTies pending) {
        this.session = session;
        this.graph = graph;
        this.owners = owners;
        this.pending = pending;
        this.callbacks = new DeleteCallbacks(session, graph);
    }

    /** Has callbacks run on the caller's objects, by key, and not on copies that are loaded for them. */
    public Deleter using(Map<Object, Object> models) {
        callbacks.use(models);
        return this;
    }

    /** Deletes stored models of the graph's own table, and returns how many there were. */
    public long delete(List<Object> keys) {
        graph.root.locks().lockRows(session, graph.root, keys);
        doom(graph.root, keys);
        doomOrphans();
        deleteDoomed();
        return keys.size();
    }

    /** Deletes selected models. Their keys are read only if something may depend on them. */
    public long delete(SelectSpec rows) {
        TableSql table = graph.root;
        boolean owner = table.entity.allRelations().stream()
                .anyMatch(relation -> relation.is(Relation.Trait.OWNED) || relation.isJpa());
        if (!owner
                && owners.jpaReferrers(session, table).isEmpty()
                && !graph.lifecycle().concernsDeletes
                && Referrers.of(session, table).isEmpty()
                && owners.of(session, table).isEmpty()) {
            BoundSql delete = rows.select(rows.rowId())
                    .wrap("DELETE FROM " + table.name + " WHERE (" + rows.rowId() + ") IN (", lockingClause() + ")");
            return session.update(delete.sql(), delete.arguments().toArray());
        }
        return delete(keysOf(rows));
    }

    public List<Object> keysOf(SelectSpec rows) {
        BoundSql select = rows.select(
                SqlText.qualifyAll(graph.root.name, graph.root.entity.id().columnNames()));
        return graph.root.reader.keys(
                session, select.sql() + lockingClause(), select.arguments().toArray());
    }

    private String lockingClause() {
        return graph.root.locks().lockingClause(session, graph.root);
    }

    /** Notes an owned child whose holder has let go of it. */
    public void release(TableSql table, Object key) {
        released.computeIfAbsent(table, first -> new LinkedHashSet<>()).add(key);
    }

    /** Notes a model that is to go, whoever has it. */
    public void cascadeTo(TableSql table, Object key) {
        cascaded.computeIfAbsent(table, first -> new LinkedHashSet<>()).add(key);
    }

    public Set<Object> doomedIn(TableSql table) {
        return doomed.getOrDefault(table.folded, Set.of());
    }

    private void doom(TableSql table, Collection<Object> keys) {
        doomed.computeIfAbsent(table.folded, first -> new LinkedHashSet<>()).addAll(keys);
        session.transaction().noteWritten(table.entity.table(), keys);
        for (Relation relation : table.entity.allRelations()) {
            if (relation.is(Relation.Trait.OWNED)) {
                TableSql children = graph.of(relation.target());
                table.pairs.forEachByHolder(
                        session, table.entity.pairsOf(relation), keys, (holder, child) -> release(children, child));
            } else if (relation.is(Relation.Trait.CASCADES_DELETE)) {
                TableSql targets = graph.of(relation.target());
                table.pairs.forEachByHolder(
                        session, table.entity.pairsOf(relation), keys, (holder, target) -> cascadeTo(targets, target));
            }
        }
    }

    /** Follows the released children down, level by level. */
    public void doomOrphans() {
        for (doomCascaded(); !released.isEmpty(); doomCascaded()) {
            TableSql table = released.keySet().iterator().next();
            Set<Object> keys = requireNonNull(released.remove(table));
            keys.removeAll(doomedIn(table));
            keys.removeIf(key -> pending.keepsOwned(table.rowId(key)));
            // Another writer could otherwise give a child an owner after the check.
            table.locks().lockRows(session, table, keys);
            for (Owners.Holding holding : owners.of(session, table)) {
                if (holding.owns()) {
                    removeOwned(table, holding, keys);
                }
            }
            if (!keys.isEmpty()) {
                doom(table, keys);
            }
        }
    }

    private void doomCascaded() {
        while (!cascaded.isEmpty()) {
            TableSql table = cascaded.keySet().iterator().next();
            Set<Object> keys = requireNonNull(cascaded.remove(table));
            keys.removeAll(doomedIn(table));
            if (!keys.isEmpty()) {
                table.locks().lockRows(session, table, keys);
                doom(table, keys);
            }
        }
    }

    /** A child may have moved to another holder, of any class, or be held twice. */
    private void removeOwned(TableSql table, Owners.Holding holding, Set<Object> keys) {
        Set<Object> doomedHolders = doomed.getOrDefault(holding.holder(), Set.of());
        table.pairs.forEachByTarget(session, holding.pairs(), keys, (holder, child) -> {
            boolean leaving = pending.has(table.rowId(child), holding.wayBackColumn());
            if (!doomedHolders.contains(holder) && !leaving) {
                keys.remove(child);
            }
        });
    }

    public void deleteDoomed() {
        List<TableSql> holdersFirst = new ArrayList<>(graph.tables);
        holdersFirst.removeIf(table -> doomedIn(table).isEmpty());
        Collections.reverse(holdersFirst);
        callbacks.before(holdersFirst, this::doomedIn);
        holdersFirst.forEach(this::leaveHolders);
        if (graph.hasJpaRelations) {
            holdersFirst.forEach(this::releaseJpaTargets);
        }
        holdersFirst.forEach(this::letGoOfDoomed);
        holdersFirst.forEach(this::deleteRows);
        holdersFirst.forEach(table -> Referrers.requireNone(
                session, table, owners.jpaReferrers(session, table), List.copyOf(doomedIn(table))));
        holdersFirst.forEach(table -> Referrers.of(session, table).requireNoneDeferred(List.copyOf(doomedIn(table))));
        callbacks.after();
    }

    /** A child that is deleted by itself is taken out of the holders that stay. */
    private void leaveHolders(TableSql table) {
        for (Owners.Holding holding : owners.of(session, table)) {
            if (holding.place() == Owners.Place.TARGET) {
                continue;
            }
            Pairs pairs = holding.pairs();
            Set<Object> holders = new LinkedHashSet<>();
            table.pairs.forEachByTarget(session, pairs, doomedIn(table), (holder, child) -> holders.add(holder));
            holders.removeAll(doomed.getOrDefault(holding.holder(), Set.of()));
            if (holders.isEmpty()) {
                continue;
            }
            if (holding.place() == Owners.Place.LINK_TABLE) {
                deleteWhere(pairs.table(), pairs.targetColumns(), table);
            } else {
                clear(pairs, holders);
            }
            // A stale copy of such an owner would otherwise put the child back.
            if (holding.versionColumn() != null && !holding.twoWay()) {
                String version = quote(holding.versionColumn());
                update(
                        holding.holderTable(),
                        version + " = coalesce(" + version + " + 1, 0)",
                        holding.holderId(),
                        holders);
            }
        }
    }

    /** A doomed holder's rows leave its join tables, and the children of its one-way collections stop pointing to it. */
    private void releaseJpaTargets(TableSql table) {
        for (Relation relation : table.entity.allRelations()) {
            TwoWay twoWay = table.entity.twoWayOf(relation);
            Pairs pairs = table.entity.pairsOf(relation);
            if (relation.hasJoinTable()) {
                deleteWhere(pairs.table(), pairs.holderColumns(), table);
            } else if (relation.is(Relation.Trait.MAPPED)
                    && requireNonNull(twoWay).memberEnd().is(Relation.Trait.HIDDEN)) {
                Set<Object> children = new LinkedHashSet<>();
                table.pairs.forEachByHolder(session, pairs, doomedIn(table), (holder, child) -> children.add(child));
                children.removeAll(doomedIn(graph.of(relation.target())));
                // Children that need a holder keep pointing to it, and so have the delete refused.
                if (!children.isEmpty() && !twoWay.memberEnd().is(Relation.Trait.REQUIRED)) {
                    clear(pairs.reversed(), children);
                }
            }
        }
    }

    /** Drops the references among the doomed that the order of the tables does not take care of. */
    private void letGoOfDoomed(TableSql table) {
        for (Relation relation : table.entity.relations()) {
            TableSql targets = graph.of(relation.target());
            // Within one statement, a child's row may be checked before the cascade takes its parent's links.
            boolean linksOwnTable = targets.rank == table.rank && relation.hasLinkTable();
            if ((targets.rank <= table.rank && !linksOwnTable)
                    || doomedIn(targets).isEmpty()) {
                continue;
            }
            Pairs pairs = table.entity.pairsOf(relation);
            if (relation.isMany()) {
                deleteWhere(pairs.table(), pairs.holderColumns(), table);
            } else if (graph.checkedAtOnce(table.entity).contains(relation) && !relation.is(Relation.Trait.REQUIRED)) {
                clear(pairs, doomedIn(table));
            }
        }
    }

    private void clear(Pairs pairs, Set<Object> holders) {
        String assignments = pairs.targetColumns().stream()
                .map(column -> quote(column) + " = NULL")
                .collect(joining(", "));
        update(pairs.table(), assignments, pairs.holderColumns(), holders);
    }

    private void update(String table, String assignments, List<String> id, Set<Object> keys) {
        // The table may be that of a class outside this graph.
        KeyLists lists = graph.root.dialect().keyLists().of(session, table, id);
        List<String> columns =
                id.stream().map(column -> quote(table) + "." + quote(column)).toList();
        session.update(
                "UPDATE " + quote(table) + " SET " + assignments + " WHERE " + lists.areIn(columns),
                lists.argument(keys));
    }

    private void deleteWhere(String table, List<String> columns, TableSql ofDoomed) {
        session.update(
                "DELETE FROM " + quote(table) + " WHERE " + ofDoomed.keys.areIn(quote(table), columns),
                ofDoomed.keys.argument(doomedIn(ofDoomed)));
    }

    private void deleteRows(TableSql table) {
        try {
            table.locks()
                    .attempt(session, () -> session.update(table.deleteByKeys, table.keys.argument(doomedIn(table))));
        } catch (DataIntegrityViolationException e) {
            Referrers.of(session, table).requireNone(List.copyOf(doomedIn(table)));
            throw e;
        }
    }
}
