package io.modelstore.store.internal.load;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.load.PartialPlan.Part;
import io.modelstore.store.internal.sql.TableGraph;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;

/** Reads the rows that a {@link PartialPlan} selects into partial models. */
public final class PartialLoader implements RowLoader {

    /** The stored values of one table's row, with the rows that it refers to. Columns that are not read stay null. */
    private static final class Row {

        final EntityType entity;
        final @Nullable Object[] values;
        final Map<Part, Row> targets;

        Row(PartialPlan plan) {
            this.entity = plan.table.entity;
            this.values = new Object[entity.columns().size()];
            this.targets = plan.references().isEmpty() ? Map.of() : new IdentityHashMap<>(2);
        }
    }

    /** A property that waits for the model with this key. */
    private record Gap(PartialModel holder, String name, Object key) {}

    private final Session session;
    private final TableGraph graph;
    private final PartialPlan plan;
    private final Supplier<GraphLoader> modelLoader;
    private final List<Object> results = new ArrayList<>();
    private final Map<EntityType, List<Gap>> gaps = new HashMap<>();
    private int nextColumn;

    public PartialLoader(Session session, TableGraph graph, PartialPlan plan, Supplier<GraphLoader> modelLoader) {
        this.session = session;
        this.graph = graph;
        this.plan = plan;
        this.modelLoader = modelLoader;
    }

    @Override
    public void addRoot(ResultSet result, int firstColumn) throws SQLException {
        nextColumn = firstColumn;
        results.add(build(plan.parts(), read(plan, result)));
    }

    private Row read(PartialPlan source, ResultSet result) throws SQLException {
        Row row = new Row(source);
        for (int column : source.columns()) {
            row.values[column] = source.table.reader.value(column, session, result, nextColumn++);
        }
        for (Part reference : source.references()) {
            PartialPlan target = reference.target();
            if (target != null) {
                row.targets.put(reference, read(target, result));
            }
        }
        return row;
    }

    private PartialModel build(List<Part> parts, Row row) {
        PartialModel model = new PartialModel();
        for (Part part : parts) {
            try {
                model.put(part.slot().property().javaName(), valueOf(part, row, model));
            } catch (RuntimeException e) {
                String column = row.entity.columns().get(part.slot().column()).name();
                throw Failures.unreadable(row.entity, row.values, column, e);
            }
        }
        return model;
    }

    private @Nullable Object valueOf(Part part, Row row, PartialModel holder) {
        PropertyMapping slot = part.slot();
        if (slot.kind() == PropertyMapping.Kind.ID) {
            return ModelBuilder.id(row.entity.id(), row.values);
        }
        if (slot.relation() != null) {
            return referenced(part, row, holder);
        }
        Object value = slot.decode(row.values[slot.column()]);
        if (part.source() == PartialPlan.Source.UNWRAPPED && value != null) {
            return build(part.inner(), row);
        }
        return value;
    }

    private @Nullable Object referenced(Part part, Row row, PartialModel holder) {
        Relation relation = requireNonNull(part.slot().relation());
        EntityType target = relation.target();
        Object key = target.id().gather(row.values, relation.column());
        if (key == null) {
            return null;
        }
        if (part.source() == PartialPlan.Source.ROW) {
            return Ref.to(relation.refMapping(), target.id().fromKey(key));
        }
        if (part.source() == PartialPlan.Source.TARGET_MODEL) {
            gaps.computeIfAbsent(target, unseen -> new ArrayList<>())
                    .add(new Gap(holder, part.slot().property().javaName(), key));
            return null;
        }
        Row targetRow = requireNonNull(row.targets.get(part));
        if (target.id().gather(targetRow.values, 0) == null) {
            throw new BadValueException(refersToMissing(target));
        }
        return build(requireNonNull(part.target()).parts(), targetRow);
    }

    @Override
    public List<Object> finish() {
        gaps.forEach(this::fill);
        return results;
    }

    private void fill(EntityType target, List<Gap> waiting) {
        List<Object> keys = waiting.stream().map(Gap::key).distinct().toList();
        List<Object> models = modelLoader.get().load(graph.of(target), keys);
        if (models.size() != keys.size()) {
            throw new DataRetrievalFailureException("Cannot read " + graph.root.entity + ": " + refersToMissing(target)
                    + ". Restore that row, or clear the reference.");
        }
        Map<Object, Object> byKey = new HashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            byKey.put(keys.get(i), models.get(i));
        }
        waiting.forEach(gap -> gap.holder.put(gap.name, byKey.get(gap.key)));
    }

    private static String refersToMissing(EntityType target) {
        return "it refers to a " + target.name() + " which is not in table " + target.table();
    }
}
