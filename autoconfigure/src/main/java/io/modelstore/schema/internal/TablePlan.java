package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.jpa.JpaAttributes;
import io.modelstore.schema.internal.convert.ValueShapes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What has to happen to one table. The planner fills it in, and the {@link SchemaEditor} applies it. */
public final class TablePlan {

    /** Why a plan is made. */
    public enum Purpose {
        /** To learn whether there is anything to do. */
        CHECK,
        /** To be applied. Such a plan also tidies up after what an older record does not tell, which takes a scan. */
        APPLY
    }

    public final EntityType entity;
    public final List<ModelField> fields;
    /** The steps in words. */
    public final List<String> steps = new ArrayList<>();
    /** Whether the model cannot even be read until the steps are taken. */
    public boolean blocksReads;

    /** Whether the search index is of an older kind. That is no step, since searches are right without it. */
    public boolean upgradesSearch;

    /** Whether an index of sort keys is missing or obsolete. That is no step either: it only makes queries fast. */
    public boolean updatesSortIndexes;

    public boolean create;
    /** Whether the table is one that we did not create and never rebuild. */
    public boolean legacy;

    public final Map<StoredField, StoredField> renames = new LinkedHashMap<>();
    public final List<ModelField> additions = new ArrayList<>();
    public final List<FieldChange> changes = new ArrayList<>();
    public final List<StoredField> retiredReferences = new ArrayList<>();
    /** JPA's relations that lack their join table, or a column in another table. */
    public final List<Relation> joins = new ArrayList<>();
    /** Steps that copy values aside, once the columns have their new names and before any is converted. */
    public final List<Runnable> copies = new ArrayList<>();
    /** Whether the copies or moves overwrite stored values. */
    public boolean overwrites;
    /** Steps that move data between tables, once all of those have their new form. */
    public final List<Runnable> moves = new ArrayList<>();

    /** What the file is to record afterwards, or null if that stays as it is. */
    public @Nullable List<StoredField> record;

    private final Purpose purpose;

    public TablePlan(EntityType entity, List<ModelField> fields, Purpose purpose) {
        this.entity = entity;
        this.fields = fields;
        this.purpose = purpose;
    }

    public boolean isToBeApplied() {
        return purpose == Purpose.APPLY;
    }

    /** Notes a step without which the model can still be read. */
    public void step(String what) {
        steps.add(entity.table() + ": " + what);
    }

    /** Notes a step that has to be taken before the model can be read. */
    public void blockingStep(String what) {
        step(what);
        blocksReads = true;
    }

    /** Whether a class of the table lists the field in {@code @Model(retired)}, or hides it with JPA's {@code @Transient}. */
    public boolean isRetiredOnPurpose(StoredField field) {
        boolean hidden =
                entity.subtypes().stream().anyMatch(subtype -> JpaAttributes.isTransient(subtype.type(), field.name()));
        return hidden
                || entity.subtypes().stream()
                        .flatMap(subtype -> ValueShapes.retired(subtype.layout().shape()).stream())
                        .anyMatch(field.name()::equalsIgnoreCase);
    }

    /** The field whose first column a slot fills. */
    public ModelField fieldOf(PropertyMapping slot) {
        Column column = entity.columns().get(slot.column());
        return fields.stream()
                .filter(field -> field.column().equals(column))
                .findFirst()
                .orElseThrow();
    }

    public boolean isEmpty() {
        return steps.isEmpty() && record == null && !upgradesSearch && !updatesSortIndexes;
    }

    /** Whether the table is copied into a new definition. */
    public boolean rebuilds() {
        boolean redefinesColumn = changes.stream().anyMatch(change -> change.redefined);
        boolean dropsForeignKey = retiredReferences.stream().anyMatch(field -> !field.hasLinks());
        boolean addsCompoundKey = !legacy
                && additions.stream().anyMatch(field -> field.stored().columns().size() > 1);
        return redefinesColumn || dropsForeignKey || addsCompoundKey;
    }

    public boolean rewritesData() {
        return overwrites
                || rebuilds()
                || !retiredReferences.isEmpty()
                || changes.stream().anyMatch(FieldChange::rewritesRows);
    }

    /** The new name of each column that is renamed. */
    public Map<String, String> renamedColumns() {
        Map<String, String> columns = new LinkedHashMap<>();
        renames.forEach((before, after) -> {
            for (int i = 0; i < before.columns().size(); i++) {
                columns.put(before.columns().get(i), after.columns().get(i));
            }
        });
        return columns;
    }

    /** The new name of each link table that is renamed. */
    public Map<String, String> renamedLinks(Session session) {
        Map<String, String> links = new LinkedHashMap<>();
        renames.forEach((before, after) -> {
            if (before.hasLinks() && session.hasTable(before.links(entity.table()))) {
                links.put(before.links(entity.table()), after.links(entity.table()));
            }
        });
        return links;
    }

    /** Gives the rows their values in a column that has just been added, where its default does not. */
    public void fillAddition(Session session, ModelField field, StoredColumn column) {
        String update = "UPDATE " + quote(entity.table()) + " AS t SET ";
        if (field.stored().role() == StoredField.Role.SUBTYPE) {
            session.update(
                    update + column.assignConstant(Rows.formerSubtype(entity).orElse(null)));
            return;
        }

        // A subtype may lack the property, or have a default of its own.
        for (SubtypeMapping subtype : entity.subtypes()) {
            if (!Objects.deepEquals(field.fallback(subtype), field.columnDefault())) {
                session.update(update + column.assignConstant(field.fallback(subtype)) + " WHERE "
                        + Rows.ofSubtype(entity, subtype));
            }
        }
    }
}
