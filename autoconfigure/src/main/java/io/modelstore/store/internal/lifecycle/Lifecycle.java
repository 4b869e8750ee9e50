package io.modelstore.store.internal.lifecycle;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What happens around the saves, loads and deletes of one model class.
 *
 * @param steps the application's code, by the phase that it runs in
 * @param audited the properties that a save fills in
 */
public record Lifecycle(Map<Phase, UnaryOperator<Object>> steps, List<AuditProperty> audited) {

    public boolean has(Phase phase) {
        return steps.containsKey(phase);
    }

    /** Returns the model, or the copy that a callback has made. */
    public Object call(Phase phase, Object model) {
        UnaryOperator<Object> step = steps.get(phase);
        return step == null ? model : step.apply(model);
    }

    public boolean callsBeforeSaves() {
        return has(Phase.BEFORE_CONVERT) || has(Phase.BEFORE_SAVE) || has(Phase.PRE_PERSIST) || has(Phase.PRE_UPDATE);
    }

    public boolean callsAfterSaves() {
        return has(Phase.AFTER_SAVE) || has(Phase.POST_PERSIST) || has(Phase.POST_UPDATE);
    }

    public boolean concernsSaves() {
        return !audited.isEmpty() || callsBeforeSaves() || callsAfterSaves();
    }

    public boolean concernsLoads() {
        return has(Phase.AFTER_CONVERT) || has(Phase.POST_LOAD);
    }

    public boolean concernsDeletes() {
        return has(Phase.PRE_REMOVE) || has(Phase.POST_REMOVE);
    }
}
