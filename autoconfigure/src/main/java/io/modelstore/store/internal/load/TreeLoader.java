package io.modelstore.store.internal.load;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Baselines;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.TableTree;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;

/**
 * Loads the results of a query level by level, and builds them table by table from the bottom up. That needs no node
 * for each model. It suits the tables of a {@link TableTree}; a {@link GraphLoader} does any other tables below
 * them, and starts over if something is amiss, to say what.
 */
public final class TreeLoader implements RowLoader {

    /** Nodes for fewer cost less than setting this up. */
    private static final int FEWEST_ROOTS = 32;

    private final Session session;
    private final TableGraph graph;
    private final int maxDepth;
    private final List<@Nullable Object[]> roots = new ArrayList<>();
    private final Map<TableSql, TableRows> rows = new LinkedHashMap<>();

    /** For each table of the tree, its relations in the order of their slots. */
    private final Map<TableSql, Targets[]> relations = new LinkedHashMap<>();

    private final Map<TableSql, ChainOrder> chains = new HashMap<>();

    /** How deep models may surely nest below all that was read so far. */
    private int depthLeft;

    public TreeLoader(Session session, TableGraph graph, int maxDepth) {
        this.session = session;
        this.graph = graph;
        this.maxDepth = maxDepth;
        this.depthLeft = maxDepth - graph.tree.targetsFirst().size();
    }

    /** Locks, callbacks and the rows for a snapshot are a {@link GraphLoader}'s to see to. */
    public static boolean suits(Session session, TableGraph graph, int maxDepth) {
        return !graph.isFlat()
                && graph.tree.contains(graph.root)
                && graph.tree.targetsFirst().size() < maxDepth
                && !session.locksReads()
                && session.transaction().usedRows() == null
                && !graph.lifecycle().concernsLoads;
    }

    @Override
    public void addRoot(ResultSet result, int firstColumn) throws SQLException {
        roots.add(graph.root.loadReader.row(session, result, firstColumn));
    }

    @Override
    public List<Object> finish() {
        // A server's round trips weigh more than the setting up, however few the rows are.
        boolean worthIt = roots.size() >= (session.isRemote() ? 1 : FEWEST_ROOTS);
        if (!worthIt || !placeRoots() || !readTree() || !orderChains() || !loadOtherTables()) {
            GraphLoader thorough = new GraphLoader(session, graph, maxDepth);
            roots.forEach(thorough::addRoot);
            return thorough.finish();
        }
        graph.tree.targetsFirst().forEach(table -> build(rowsOf(table)));
        relations.keySet().forEach(this::remember);
        return new ArrayList<>(rowsOf(graph.root).models().subList(0, roots.size()));
    }

    private TableRows rowsOf(TableSql table) {
        return rows.computeIfAbsent(table, TableRows::new);
    }

    /** False if a row has no id, or that of another. */
    private boolean placeRoots() {
        TableRows placed = rowsOf(graph.root);
        for (@Nullable Object[] row : roots) {
            Object key = graph.root.entity.id().gather(row, 0);
            if (key == null) {
                return false;
            }
            placed.put(placed.want(key), row);
        }
        return placed.size() == roots.size();
    }

    /** False if a row is missing. */
    private boolean readTree() {
        List<TableSql> open = new ArrayList<>(graph.tree.targetsFirst());
        while (!open.isEmpty()) {
            List<TableRows> level =
                    graph.tree.topmost(open).stream().map(this::rowsOf).toList();
            read(level);
            for (TableRows holders : level) {
                if (!holders.isComplete()) {
                    return false;
                }
                followForeignKeys(holders);
                // A table that holds its own models may want more of them now.
                if (holders.isComplete()) {
                    open.remove(holders.table);
                }
            }
        }
        return true;
    }

    /** Rows and links both go by the keys alone, so a level takes one round trip. */
    private void read(List<TableRows> level) {
        List<Session.Read> reads = new ArrayList<>();
        for (TableRows holders : level) {
            if (!holders.isComplete()) {
                reads.add(holders.missingRows(session));
            }
            for (Targets targets : relations.computeIfAbsent(holders.table, table -> relationsOf(holders))) {
                if (targets.hasLinks() && holders.size() > 0) {
                    reads.add(targets.links(session));
                }
            }
        }
        session.readTogether(reads);
    }

    private void followForeignKeys(TableRows holders) {
        int arrived = holders.size();
        for (Targets targets : requireNonNull(relations.get(holders.table))) {
            if (!targets.hasLinks()) {
                targets.followForeignKey(arrived);
            }
        }
    }

    private Targets[] relationsOf(TableRows holders) {
        SubtypeMapping type = holders.table.entity.subtypes().get(0);
        int[] slots = type.relationSlots();
        Targets[] all = new Targets[slots.length];
        for (int i = 0; i < slots.length; i++) {
            Relation relation = requireNonNull(type.slots()[slots[i]].relation());
            TableSql target = graph.of(relation.target());
            if (relation.is(Relation.Trait.LAZY)) {
                // The keys of Refs are kept apart, since their rows are not wanted.
                all[i] = new Targets(relation, holders, new TableRows(target), /* takesRows= */ false);
            } else {
                all[i] = new Targets(relation, holders, rowsOf(target), graph.tree.contains(target));
            }
        }
        return all;
    }

    /** False if they form a cycle, or may nest too deep. */
    private boolean orderChains() {
        for (TableSql table : graph.tree.targetsFirst()) {
            if (table.recursive) {
                List<Targets> references = Arrays.stream(requireNonNull(relations.get(table)))
                        .filter(Targets::leadsToOwnTable)
                        .toList();
                ChainOrder order = ChainOrder.of(rowsOf(table).size(), references);
                if (order == null) {
                    return false;
                }
                chains.put(table, order);
                depthLeft -= order.longest;
            }
        }
        return depthLeft > 0;
    }

    /** False if a row is missing, or if they may nest too deep. */
    private boolean loadOtherTables() {
        List<TableRows> others = rows.values().stream()
                .filter(wanted -> wanted.size() > 0 && !graph.tree.contains(wanted.table))
                .toList();
        if (others.isEmpty()) {
            return true;
        }
        try {
            new GraphLoader(session, graph, depthLeft).loadInto(others);
            return true;
        } catch (DataRetrievalFailureException judgedAgainInTheWhole) {
            return false;
        }
    }

    private void build(TableRows holders) {
        if (holders.buildsAtOnce()) {
            return;
        }
        Targets[] targets = requireNonNull(relations.get(holders.table));
        ChainOrder chain = chains.get(holders.table);
        for (int i = 0; i < holders.size(); i++) {
            int place = chain == null ? i : chain.places[i];
            ModelBuilder.Held held = (relation, slot) -> targets[relation].valueOf(place, slot);
            holders.setModel(place, ModelBuilder.build(holders.table.entity, holders.row(place), held));
        }
    }

    private void remember(TableSql table) {
        if (rowsOf(table).size() == 0 || !LoadedModels.keeps(session, table)) {
            return;
        }
        TableRows built = rowsOf(table);
        Targets[] targets = requireNonNull(relations.get(table));
        LoadedModels.publish(session, table, built.models(), (place, outcome) -> {
            Baseline.@Nullable Elements[] elements = new Baseline.Elements[targets.length];
            for (int i = 0; i < targets.length; i++) {
                elements[i] = targets[i].elementsOf(place);
            }
            return Baselines.of(table, built.row(place), elements, outcome);
        });
    }
}
