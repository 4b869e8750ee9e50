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
        public final Map<Object, SaveNode> byKey = new HashMap<>();

        /** Keys that the file is known to have. */
        final Set<Object> stored = new HashSet<>();

        boolean isQueued(Object key) {
            SaveNode writer = byKey.get(key);
            return writer != null && writer.queued;
        }
    }

    private final Part[] parts;
    private final boolean flat;
    private boolean empty = true;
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

    public boolean isFull() {
        return rows >= MOST_ROWS || characters >= MOST_CHARACTERS;
    }

    /** Hands over the waiting nodes, by table. */
    public List<List<SaveNode>> takeWaiting() {
        List<List<SaveNode>> waiting = new ArrayList<>(parts.length);
        for (Part part : parts) {
            waiting.add(part.nodes);
            part.nodes = new ArrayList<>();
        }
        empty = true;
        return waiting;
    }

    public void clear() {
        Arrays.setAll(parts, rank -> new Part());
        rows = 0;
        characters = 0;
    }
}
