package io.modelstore.store.internal.lifecycle;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import java.util.IdentityHashMap;
import java.util.function.Predicate;

/** The lifecycles of a model's class and of all that it leads to. Its flags let a call skip them in one test. */
public final class GraphLifecycle {

    public final boolean concernsSaves;
    /** Whether a save runs callbacks, as opposed to only filling in audit properties. */
    public final boolean callsOnSaves;

    public final boolean callsAfterSaves;
    public final boolean concernsLoads;
    public final boolean concernsDeletes;

    private final IdentityHashMap<SubtypeMapping, Lifecycle> bySubtype = new IdentityHashMap<>();
    private final Lifecycles lifecycles;

    public GraphLifecycle(Lifecycles lifecycles, EntityType root) {
        this.lifecycles = lifecycles;
        for (EntityType entity : root.reachable()) {
            entity.subtypes().forEach(subtype -> bySubtype.put(subtype, lifecycles.of(subtype)));
        }
        this.concernsSaves = any(Lifecycle::concernsSaves);
        this.callsAfterSaves = any(Lifecycle::callsAfterSaves);
        this.callsOnSaves = callsAfterSaves || any(Lifecycle::callsBeforeSaves);
        this.concernsLoads = any(Lifecycle::concernsLoads);
        this.concernsDeletes = any(Lifecycle::concernsDeletes);
    }

    private boolean any(Predicate<Lifecycle> test) {
        return bySubtype.values().stream().anyMatch(test);
    }

    public Lifecycle of(SubtypeMapping subtype) {
        return requireNonNull(bySubtype.get(subtype));
    }

    /** Whether the test holds for some class of the table. */
    public boolean anyOf(EntityType entity, Predicate<Lifecycle> test) {
        return entity.subtypes().stream().map(this::of).anyMatch(test);
    }

    public AuditSources auditSources() {
        return lifecycles.auditSources();
    }
}
