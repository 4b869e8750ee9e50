package io.modelstore.store.internal.plan;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** What saving one model comes to: its nodes, each marked with what is written for it, and the other rows it touches. */
public final class SavePlan {

    /** A child that leaves its holder. That waits for the end of the save, since another holder may yet take it. */
    public record Departure(TableSql table, Object key, Relation wayBack, RowId holder, boolean orphaned) {

        public static Departure ofOrphan(TableSql table, Object key, Relation wayBack, RowId holder) {
            return new Departure(table, key, wayBack, holder, /* orphaned= */ true);
        }
    }

    public final TableGraph graph;
    public final SaveNode root;

    /** The nodes that stand for objects, targets first. */
    public final List<SaveNode> nodes;

    public final StoredRows stored;

    /** Rows that change although no object of the graph speaks for them. */
    public final List<SaveNode> others = new ArrayList<>(0);

    public final List<Departure> departures = new ArrayList<>(0);
    public final List<Renumbering> renumberings = new ArrayList<>(0);
    private @Nullable Map<RowId, List<SaveNode>> byRow;

    public SavePlan(TableGraph graph, SaveNode root, List<SaveNode> nodes, StoredRows stored) {
        this.graph = graph;
        this.root = root;
        this.nodes = nodes;
        this.stored = stored;
    }

    /** The nodes of a table whose properties count. */
    public List<SaveNode> speakingIn(TableSql table) {
        return nodes.stream()
                .filter(node -> node.table.equals(table) && node.speaks())
                .toList();
    }

    /** The objects of the graph that have this id. */
    public List<SaveNode> copiesOf(TableSql table, Object key) {
        return byRow().getOrDefault(table.rowId(key), List.of());
    }

    /** Whether some object of the graph writes the whole of this row. */
    public boolean writesWhole(TableSql table, Object key) {
        return copiesOf(table, key).stream().anyMatch(copy -> copy.writesRow);
    }

    /** The nodes through which a row can be changed: at least one, which is made if need be. */
    public List<SaveNode> writersOf(TableSql table, Object key) {
        List<SaveNode> copies = byRow().computeIfAbsent(table.rowId(key), absent -> new ArrayList<>());
        if (copies.isEmpty()) {
            SaveNode other = SaveNode.linkTo(table, key);
            copies.add(other);
            others.add(other);
        }
        List<SaveNode> whole = copies.stream().filter(copy -> copy.writesRow).toList();
        return whole.isEmpty() ? List.of(copies.get(0)) : whole;
    }

    private Map<RowId, List<SaveNode>> byRow() {
        if (byRow == null) {
            byRow = new HashMap<>();
            for (SaveNode node : nodes) {
                byRow.computeIfAbsent(node.rowId(), first -> new ArrayList<>(1)).add(node);
            }
        }
        return byRow;
    }

    /** Reads the rows of these nodes, unless a callback could write to the store before they are written. */
    public void readAhead(TableSql table, List<SaveNode> unread) {
        if (!graph.lifecycle().callsOnSaves) {
            stored.readAhead(table, unread);
        }
    }

    /** Whether some row is changed only in part. */
    public boolean hasPartialWrites() {
        for (SaveNode node : nodes) {
            if (!node.writesRow && node.writesAnything()) {
                return true;
            }
        }
        return !others.isEmpty() || !departures.isEmpty();
    }

    public InvalidDataAccessApiUsageException refusal(String reason) {
        return new InvalidDataAccessApiUsageException("Cannot save " + root + ": " + reason + ".");
    }
}
