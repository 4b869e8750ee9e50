package io.modelstore.store.internal.memory;

import io.modelstore.mapping.internal.IdType;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What an object held when it was loaded, or last saved. It has stored values only, and so keeps no model alive. */
public final class Baseline {

    /** Tells the baselines that one save has made whether it still stands. */
    public static final class Outcome {
        public volatile boolean committed;
        public volatile boolean rolledBack;
    }

    /** The keys of a collection's elements, and a map's own keys beside them. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Elements(@Nullable Object[] keys, List<@Nullable Object> mapKeys) {

        public @Nullable Object mapKey(int position) {
            return mapKeys.isEmpty() ? null : mapKeys.get(position);
        }
    }

    /** A model at the other end of a two-way relation. */
    public static final class Partner extends WeakReference<Object> {
        /** The index of the relation that held it. */
        public final int edge;

        public final Object key;

        public Partner(Object model, int edge, Object key) {
            super(model);
            this.edge = edge;
            this.key = key;
        }
    }

    /** For an object that cannot change, it is enough to know where it came from. */
    public static final Baseline LOADED_IMMUTABLE = new Baseline(new Object[0], new Elements[0], null);

    /** Empty for an object that cannot change. A {@link LargeValue} stands for each large value. */
    public final @Nullable Object[] row;

    /** By relation, for collections. */
    public final @Nullable Elements[] elements;

    /** The objects that it had at the ends of its two-way relations. */
    public List<Partner> partners = List.of();

    /** Null if it was loaded, and no rollback can take that back. */
    private final @Nullable Outcome save;

    private @Nullable Baseline previous;
    private boolean everLoaded;

    public Baseline(@Nullable Object[] row, @Nullable Elements[] elements, @Nullable Outcome save) {
        this.row = row;
        this.elements = elements;
        this.save = save;
        this.everLoaded = save == null;
    }

    /** Marks it as that of a load, although a rollback may take it back. */
    public Baseline asLoaded() {
        everLoaded = true;
        return this;
    }

    /** Makes it the successor of another, which counts again if this one's save is rolled back. */
    public Baseline after(@Nullable Baseline before) {
        if (before != null) {
            everLoaded = before.everLoaded;
            previous = Objects.equals(save, before.save) ? before.previous : before;
            if (before.save != null && before.save.committed) {
                before.previous = null;
            }
        }
        return this;
    }

    /** This baseline or, after a rollback, an earlier one or none. */
    public @Nullable Baseline standing() {
        Baseline baseline = this;
        while (baseline != null && baseline.save != null && baseline.save.rolledBack) {
            baseline = baseline.previous;
        }
        return baseline;
    }

    /** False for an object that the store has only saved. */
    public boolean wasLoaded() {
        return everLoaded;
    }

    /** False if the object has since been given another id, and so is another model. */
    public boolean isOf(IdType id, @Nullable Object key) {
        return isImmutable() || Objects.equals(id.gather(row, 0), key);
    }

    public boolean isImmutable() {
        return row.length == 0;
    }
}
