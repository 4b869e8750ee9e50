package io.modelstore.store.internal.memory;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.schema.internal.RecordedRelation;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The objects of one table that came from the store, each with its {@link Baseline}. They are held weakly and by identity.
 *
 * <p>A load only appends to a list. The costlier index is filled when a save asks, or for objects that outlive a garbage
 * collection, which most never do.
 */
public final class KnownModels {

    /**
     * How many models are remembered of a table that nothing holds. Such a model can be nested only in a class that the
     * store and its file have not met yet, and that is mostly so in a program's first moments.
     */
    static final int MOST_WHILE_UNHELD = 10_000;

    private static final int LEAST_SLOTS = 16;
    private static final int COLLECTIONS_BETWEEN_SWEEPS = 16;

    /** One for each table of a store. */
    public static final class ByTable {
        private final Map<String, KnownModels> tables = new ConcurrentHashMap<>();

        public KnownModels of(String table) {
            return tables.computeIfAbsent(SqlText.fold(table), KnownModels::new);
        }
    }

    /** One object. */
    public static final class Entry extends WeakReference<Object> {
        public Baseline baseline;

        public Entry(Object model, Baseline baseline) {
            super(model);
            this.baseline = baseline;
        }
    }

    private final String table;
    private List<Entry[]> unindexed = new ArrayList<>();

    /** Open addressing by identity hash; at most half full. */
    private @Nullable Entry[] slots = new Entry[LEAST_SLOTS];

    private int indexed;
    private int collections;

    /** Is cleared by the next garbage collection. */
    private WeakReference<Object> canary = new WeakReference<>(new Object());

    private volatile boolean held;
    private volatile long added;
    private volatile boolean passedOver;

    private KnownModels(String table) {
        this.table = table;
    }

    /** Notes that some class holds models of this table. */
    public void keepAll() {
        held = true;
    }

    /** Whether the models that are about to be handed out are to be remembered. */
    public boolean keepsNext(Session session) {
        if (held || added < MOST_WHILE_UNHELD) {
            return true;
        }
        for (RecordedRelation relation : RecordedRelation.to(session, table)) {
            if (relation.loaded()) {
                return true;
            }
        }
        if (!passedOver) {
            passedOver = true;
        }
        return false;
    }

    /** Whether an object that is not known may still have come from the store. */
    public boolean isIncomplete() {
        return passedOver;
    }

    public synchronized void add(Entry... entries) {
        if (canary.refersTo(null)) {
            afterCollection();
        }
        unindexed.add(entries);
        added = added + entries.length;
    }

    public @Nullable Entry find(Object model) {
        // Spares the lock while nothing has been loaded.
        if (added == 0) {
            return null;
        }
        return search(model);
    }

    /** What the object held when it was loaded or last saved, or null if that is not known. */
    public @Nullable Baseline baselineOf(Object model) {
        Entry entry = find(model);
        return entry == null ? null : entry.baseline.standing();
    }

    private synchronized @Nullable Entry search(Object model) {
        if (canary.refersTo(null)) {
            afterCollection();
        }
        indexAll();
        if (indexed == 0) {
            return null;
        }
        return slots[slotOf(model)];
    }

    private void afterCollection() {
        canary = new WeakReference<>(new Object());
        indexAll();
        if (++collections % COLLECTIONS_BETWEEN_SWEEPS == 0) {
            rebuild();
        }
    }

    private void indexAll() {
        if (unindexed.isEmpty()) {
            return;
        }
        for (Entry[] entries : unindexed) {
            for (Entry entry : entries) {
                if (2 * indexed >= slots.length) {
                    rebuild();
                }
                index(entry);
            }
        }
        unindexed = new ArrayList<>();
    }

    private void index(Entry entry) {
        Object model = entry.get();
        if (model != null) {
            slots[slotOf(model)] = entry;
            indexed++;
        }
    }

    /** Drops the entries whose objects are gone, and leaves room for as many again. */
    private void rebuild() {
        List<Entry> alive = Arrays.stream(slots)
                .filter(entry -> entry != null && !entry.refersTo(null))
                .toList();
        slots = new Entry[Math.max(LEAST_SLOTS, Integer.highestOneBit(alive.size() * 3) * 2)];
        indexed = 0;
        alive.forEach(this::index);
    }

    /** The slot that has the object, or else the free one where it belongs. */
    private int slotOf(Object model) {
        int mask = slots.length - 1;
        int slot = System.identityHashCode(model) & mask;
        for (Entry entry = slots[slot]; entry != null && !entry.refersTo(model); entry = slots[slot]) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }
}
