package io.modelstore.store.internal.plan;

import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows that wait to be written, table by table, and what is known of those that were written just before. */
public final class Batch {

    private static final int MOST_ROWS = 8192;
    private static final long MOST_CHARACTERS = 4 << 20;

    /** The part of a batch that belongs to one table. */
    public static final class Part {
        /** The nodes that are not written yet. */
        List<SaveNode> nodes = new ArrayList<>();

        /** The nodes that write whole rows. */
        public Map<Object, SaveNode> byKey = new HashMap<>();

        /** Keys that the file is known to have. */
        final Set<Object> stored = new HashSet<>();

        /** How many of the nodes {@link #seal} has seen. */
        private int sealed;

        /** The keys of the first nodes, as many as are counted here. Most saves never ask for them. */
        private final Set<Object> waiting = new HashSet<>();

        private int indexed;

        boolean isQueued(Object key) {
            SaveNode writer = byKey.get(key);
            return writer != null && writer.queued;
        }
    }

    private final Part[] parts;
    private final boolean flat;
    private boolean empty = true;
    private boolean hasSealed;
    private int rows;
    private long characters;

    public Batch(TableGraph graph) {
        this.parts = new Part[graph.tables.size()];
        this.flat = graph.isFlat();
        clear();
    }

    public Part of(TableSql table) {
        return parts[table.rank];
    }

    /** Flat models need no map of their keys, since one statement upserts its rows in order. */
    boolean tracksKeys() {
        return !flat;
    }

    public void add(SaveNode node) {
        of(node.table).nodes.add(node);
        node.queued = true;
        empty = false;
        rows++;
        for (Object value : node.row) {
            if (value instanceof String text) {
                characters += text.length();
            } else if (value instanceof byte[] bytes) {
                characters += bytes.length;
            }
        }
    }

    /** Counts models that are only linked to, which take memory all the same. */
    public void countLinked() {
        rows++;
    }

    /** Whether nothing waits. */
    public boolean isEmpty() {
        return empty;
    }

    /** Whether some node that waits changes the same row. */
    public boolean hasWaiting(TableSql table, Object key) {
        Part part = of(table);
        for (; part.indexed < part.nodes.size(); part.indexed++) {
            part.waiting.add(part.nodes.get(part.indexed).key());
        }
        return part.waiting.contains(key);
    }

    /** Has later models planned as if the nodes had been written, although they go on waiting. */
    public void seal() {
        for (Part part : parts) {
            for (; part.sealed < part.nodes.size(); part.sealed++) {
                SaveNode node = part.nodes.get(part.sealed);
                if (node.writesRow) {
                    part.stored.add(node.key());
                }
            }
            part.byKey = new HashMap<>();
        }
        hasSealed = !empty;
    }

    /** Whether nodes wait that later models take for written. */
    public boolean hasSealed() {
        return hasSealed;
    }

    /** Precedes code that may delete rows. */
    void forgetStored() {
        for (Part part : parts) {
            part.stored.clear();
        }
    }

    public boolean isFull() {
        return rows >= MOST_ROWS || characters >= MOST_CHARACTERS;
    }

    /** Hands over the waiting nodes, by table. */
    public List<List<SaveNode>> takeWaiting() {
        List<List<SaveNode>> waiting = new ArrayList<>(parts.length);
        for (Part part : parts) {
            waiting.add(part.nodes);
            part.nodes = new ArrayList<>();
            part.sealed = 0;
            part.indexed = 0;
            part.waiting.clear();
        }
        hasSealed = false;
        empty = true;
        return waiting;
    }

    public void clear() {
        Arrays.setAll(parts, rank -> new Part());
        rows = 0;
        characters = 0;
    }
}
