package io.modelstore.store.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows that wait to be written, table by table. */
final class Batch {

    private static final int MOST_ROWS = 8192;
    private static final long MOST_CHARACTERS = 4 << 20;

    /** The part of a batch that belongs to one table. */
    static final class Part {
        final List<Node> nodes = new ArrayList<>();
        final Map<Object, Node> byKey = new HashMap<>();
        final IdentityHashMap<Object, Node> byIdentity = new IdentityHashMap<>();
        /** Keys that the file is known to have. */
        final Set<Object> stored = new HashSet<>();
    }

    private final Part[] parts;
    private int rows;
    private long characters;
    private int lastRound;

    Batch(Graph graph) {
        this.parts = new Part[graph.tables.size()];
    }

    Part of(TableSql table) {
        if (parts[table.rank] == null) {
            parts[table.rank] = new Part();
        }
        return parts[table.rank];
    }

    void add(Node node) {
        of(node.table).nodes.add(node);
        rows++;
        lastRound = Math.max(lastRound, node.round);
        for (Object value : node.row) {
            characters +=
                    value instanceof String text ? text.length() : value instanceof byte[] bytes ? bytes.length : 0;
        }
    }

    int lastRound() {
        return lastRound;
    }

    boolean isEmpty() {
        return rows == 0;
    }

    boolean isFull() {
        return rows >= MOST_ROWS || characters >= MOST_CHARACTERS;
    }
}
