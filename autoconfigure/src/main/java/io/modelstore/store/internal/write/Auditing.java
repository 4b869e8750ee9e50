package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.lifecycle.AuditProperty;
import io.modelstore.store.internal.lifecycle.AuditTimes;
import io.modelstore.store.internal.lifecycle.AuditValues;
import io.modelstore.store.internal.load.GraphLoader;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.LargeValue;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.TableGraph;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.data.util.Lazy;

/** Fills in the audit properties of the models of one save. A value that the program has set itself is kept. */
final class Auditing {

    private final SaveScope scope;
    private final TableGraph graph;
    private final Consumer<Runnable> undo;
    private final Lazy<Optional<?>> auditor;
    private Lazy<Optional<ZonedDateTime>> now = Lazy.empty();

    /** The first step runs after the {@code AuditorAware}, which may have used the store. */
    Auditing(SaveScope scope, TableGraph graph, Runnable afterLookup, Consumer<Runnable> undo) {
        this.scope = scope;
        this.graph = graph;
        this.undo = undo;
        this.auditor = Lazy.of(() -> {
            Optional<?> current = graph.lifecycle().auditSources().auditor();
            afterLookup.run();
            return current;
        });
    }

    /** A model and all that it holds get the same time. */
    void startModel() {
        now = Lazy.of(() -> graph.lifecycle().auditSources().now().map(AuditTimes::momentOf));
    }

    private List<AuditProperty> propertiesOf(SaveNode node) {
        return graph.lifecycle().of(node.subtype()).audited();
    }

    void markCreated(SaveNode node) {
        for (AuditProperty property : propertiesOf(node)) {
            if (valueOf(node, property) == null) {
                stamp(node, property);
            }
        }
    }

    /** Gives a model the values of its row where it has none or stale ones, and returns what a change would renew. */
    List<AuditProperty> carryOver(SaveNode node, @Nullable Object[] row) {
        List<AuditProperty> renewable = new ArrayList<>(2);
        for (AuditProperty property : propertiesOf(node)) {
            if (property.kind().isOfCreation()) {
                keepCreation(node, property, row);
            } else if (!isSetByProgram(node, property, row)) {
                renewable.add(property);
            }
        }
        renewable.forEach(property -> takeFromRow(node, property, row));
        return renewable;
    }

    void markModified(SaveNode node, List<AuditProperty> renewable) {
        renewable.forEach(property -> stamp(node, property));
    }

    /** For a second object with the same id, whose row the first one writes. */
    void copy(SaveNode from, SaveNode to) {
        propertiesOf(to).forEach(property -> set(to, property, valueOf(from, property)));
    }

    private void keepCreation(SaveNode node, AuditProperty property, @Nullable Object[] row) {
        Object given = valueOf(node, property);
        Object stored = comparableIn(row, node, property);
        boolean updatable =
                node.table.entity.rulesOf(slotOf(node, property).column()).updatable();
        if (given == null || !updatable || isAsLoaded(node, property)) {
            takeFromRow(node, property, row);
        } else if (stored != null && !isSame(node, property, given, stored)) {
            scope.rules
                    .warnings()
                    .report(
                            "replaced " + property,
                            property + " is not the stored one in " + node + ", so the save replaces that. To keep"
                                    + " it, leave the property null; to manage it yourself, remove the annotation.");
        }
    }

    /** A value that differs from the row is either the program's own, or that of a stale copy. */
    private boolean isSetByProgram(SaveNode node, AuditProperty property, @Nullable Object[] row) {
        Object given = valueOf(node, property);
        Object stored = comparableIn(row, node, property);
        if (given == null || isSame(node, property, given, stored)) {
            return false;
        }
        if (loadedRow(node, property).length > 0 || isAsLoaded(node, property)) {
            return !isAsLoaded(node, property);
        }
        if (property.kind().isDate()) {
            return stored == null || AuditTimes.momentOf(given).isAfter(AuditTimes.momentOf(stored));
        }
        return auditor.get().isEmpty()
                || propertiesOf(node).stream()
                        .anyMatch(other ->
                                other.kind() == AuditProperty.Kind.MODIFIED_DATE && isSetByProgram(node, other, row));
    }

    /** False if the store does not know what the object held. */
    private boolean isAsLoaded(SaveNode node, AuditProperty property) {
        Baseline baseline = node.baseline();
        if (node.edits != null && baseline != null && baseline.isImmutable()) {
            return true;
        }
        @Nullable Object[] loaded = loadedRow(node, property);
        return loaded.length > 0
                && isSame(node, property, valueOf(node, property), comparableIn(loaded, node, property));
    }

    /** Empty unless the store remembers the property's value. */
    private static @Nullable Object[] loadedRow(SaveNode node, AuditProperty property) {
        Baseline baseline = node.baseline();
        if (node.edits == null || baseline == null || baseline.isImmutable()) {
            return SaveNode.NOTHING;
        }
        return baseline.row[slotOf(node, property).column()] instanceof LargeValue ? SaveNode.NOTHING : baseline.row;
    }

    /** The property's value in a row. A model's key stands for it. */
    private static @Nullable Object comparableIn(@Nullable Object[] row, SaveNode node, AuditProperty property) {
        PropertyMapping slot = slotOf(node, property);
        Relation relation = slot.relation();
        if (relation != null) {
            return relation.target().id().gather(row, relation.column());
        }
        return property.valueInSlot(slot.decode(row[slot.column()]));
    }

    private boolean isSame(SaveNode node, AuditProperty property, @Nullable Object given, @Nullable Object comparable) {
        Relation relation = slotOf(node, property).relation();
        if (relation != null) {
            return Objects.equals(NodeUpdates.keyOf(relation, given), comparable);
        }
        AuditValues values = valuesFor(node, property);
        if (given != null && comparable != null && values.isInLegacyColumn()) {
            return node.subtype().isSameValue(values.asStored(given), comparable);
        }
        return node.subtype().isSameValue(given, comparable);
    }

    private void takeFromRow(SaveNode node, AuditProperty property, @Nullable Object[] row) {
        Object stored = comparableIn(row, node, property);
        if (isSame(node, property, valueOf(node, property), stored)) {
            return;
        }
        Relation relation = slotOf(node, property).relation();
        set(node, property, relation == null || stored == null ? stored : load(relation, stored));
    }

    private @Nullable Object load(Relation relation, Object key) {
        if (relation.is(Relation.Trait.LAZY)) {
            return Ref.to(relation.refMapping(), relation.target().id().fromKey(key));
        }
        return new GraphLoader(scope.session, graph, scope.rules.maxDepth())
                .load(graph.of(relation.target()), List.of(key))
                .get(0);
    }

    private void stamp(SaveNode node, AuditProperty property) {
        AuditValues values = valuesFor(node, property);
        Optional<Object> value = property.kind().isDate()
                ? now.get().map(values::date)
                : auditor.get().map(current -> values.auditor(current, scope.rules.warnings()));
        value.ifPresent(present -> set(node, property, present));
    }

    private AuditValues valuesFor(SaveNode node, AuditProperty property) {
        return new AuditValues(property, slotOf(node, property), graph.formats.isLegacy(node.table.entity.table()));
    }

    private static PropertyMapping slotOf(SaveNode node, AuditProperty property) {
        return node.subtype().slots()[property.slot()];
    }

    private static @Nullable Object valueOf(SaveNode node, AuditProperty property) {
        return property.valueIn(requireNonNull(node.resultOrModel()));
    }

    private void set(SaveNode node, AuditProperty property, @Nullable Object value) {
        try {
            NodeUpdates.replace(node, property.with(requireNonNull(node.resultOrModel()), value, undo));
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, slotOf(node, property), e);
        }
    }
}
