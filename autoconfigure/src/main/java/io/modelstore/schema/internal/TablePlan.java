package io.modelstore.schema.internal;

import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.schema.internal.convert.ValueShapes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What has to happen to one table. {@link TablePlanner} fills it in, and {@link TableChanger} carries it out. */
final class TablePlan {

    final EntityType entity;
    final List<ModelField> fields;
    /** The steps in words. */
    final List<String> steps = new ArrayList<>();
    /** Whether the model cannot even be read until the steps are taken. */
    boolean blocksReads;

    /** Whether the search index is of an older kind. That is no step, since searches are right without it. */
    boolean upgradesSearch;

    boolean create;
    /** Whether the table is one that we did not create and never rebuild. */
    boolean legacy;

    final Map<StoredField, StoredField> renames = new LinkedHashMap<>();
    final List<ModelField> additions = new ArrayList<>();
    final List<FieldChange> changes = new ArrayList<>();
    final List<StoredField> retiredReferences = new ArrayList<>();
    /** Steps that copy values aside, once the columns have their new names and before any is converted. */
    final List<Runnable> copies = new ArrayList<>();
    /** Whether the copies or moves overwrite stored values. */
    boolean overwrites;
    /** Steps that move data between tables, once all of those have their new form. */
    final List<Runnable> moves = new ArrayList<>();

    /** What the file is to record afterwards, or null if that stays as it is. */
    @Nullable
    List<StoredField> record;

    TablePlan(EntityType entity, List<ModelField> fields) {
        this.entity = entity;
        this.fields = fields;
    }

    void step(boolean neededToRead, String what) {
        steps.add(entity.table() + ": " + what);
        blocksReads |= neededToRead;
    }

    /** Whether a class of the table lists the field in {@code @Model(retired)}. */
    boolean isRetiredOnPurpose(StoredField field) {
        return entity.subtypes().stream()
                .flatMap(subtype -> ValueShapes.retired(subtype.layout().shape()).stream())
                .anyMatch(field.name()::equalsIgnoreCase);
    }

    /** The field whose first column a slot fills. */
    ModelField fieldOf(PropertyMapping slot) {
        Column column = entity.columns().get(slot.column());
        return fields.stream()
                .filter(field -> field.column().equals(column))
                .findFirst()
                .orElseThrow();
    }

    boolean isEmpty() {
        return steps.isEmpty() && record == null && !upgradesSearch;
    }

    /** Whether the table is copied into a new definition. */
    boolean rebuilds() {
        return changes.stream().anyMatch(change -> change.redefined)
                || retiredReferences.stream().anyMatch(field -> !field.hasLinks())
                || (!legacy
                        && additions.stream()
                                .anyMatch(field -> field.stored().columns().size() > 1));
    }

    boolean rewritesData() {
        return overwrites
                || rebuilds()
                || !retiredReferences.isEmpty()
                || changes.stream().anyMatch(FieldChange::rewritesRows);
    }
}
