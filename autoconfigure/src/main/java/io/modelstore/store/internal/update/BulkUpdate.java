package io.modelstore.store.internal.update;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.check.TimeVersions;
import io.modelstore.store.internal.check.Versions;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.lifecycle.AuditProperty;
import io.modelstore.store.internal.lifecycle.AuditSources;
import io.modelstore.store.internal.lifecycle.AuditTimes;
import io.modelstore.store.internal.lifecycle.AuditValues;
import io.modelstore.store.internal.plan.MissingTarget;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.TypedValue;
import io.modelstore.store.internal.write.SaveRules;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.util.Lazy;

/** One call of {@code ModelQuery.update}. It writes with one statement, and its transaction undoes that if a check fails. */
public final class BulkUpdate {

    private final Session session;
    private final TableGraph graph;
    private final TableSql table;
    private final SaveRules rules;
    private final Map<SubtypeMapping, Assignments> assignments;
    private final Lazy<Optional<ZonedDateTime>> now;
    private final Lazy<Optional<?>> auditor;

    /** The type is that of the query, which may be one branch of the table's hierarchy. */
    public BulkUpdate(Session session, TableGraph graph, SaveRules rules, Class<?> type, Map<String, ?> values) {
        this.session = session;
        this.graph = graph;
        this.table = graph.root;
        this.rules = rules;
        this.assignments = assignmentsOf(table.entity, type, values);
        AuditSources sources = graph.lifecycle().auditSources();
        this.now = Lazy.of(() -> sources.now().map(AuditTimes::momentOf));
        this.auditor = Lazy.of(sources::auditor);
    }

    /** Refuses wrong names and values, also while there is no table. */
    public static void check(EntityType entity, Class<?> type, Map<String, ?> values) {
        assignmentsOf(entity, type, values);
    }

    private static Map<SubtypeMapping, Assignments> assignmentsOf(
            EntityType entity, Class<?> type, Map<String, ?> values) {
        if (values.isEmpty()) {
            throw new InvalidDataAccessApiUsageException(
                    "Cannot update " + entity + ": the map is empty. Name at least one property.");
        }
        Map<SubtypeMapping, Assignments> bySubtype = new LinkedHashMap<>();
        for (SubtypeMapping subtype : entity.subtypes()) {
            if (type.isAssignableFrom(subtype.type())) {
                bySubtype.put(subtype, new Assignments(entity, subtype, values));
            }
        }
        return bySubtype;
    }

    /** Returns the number of rows. */
    public long run(SelectSpec rows) {
        if (!graph.formats.tables().isEmpty()) {
            // Another program's table may have deferred keys on columns that are plain values to the model.
            session.transaction().markUnchecked();
        }
        String lock = table.locks().lockingClause(session, table);
        BoundSql selected = rows.select(rows.rowId()).wrap("(" + rows.rowId() + ") IN (", lock + ")");
        SetClause set = new SetClause(table);
        KeptMembers kept = new KeptMembers(session, graph);
        for (Assignments own : assignments.values()) {
            renewAuditProperties(own);
            own.targets.forEach(this::requireStored);
            kept.collect(own, selected);
            own.columns.forEach((column, stored) -> assign(set, own.subtype, column, stored));
            own.version().ifPresent(slot -> raiseVersion(set, own.subtype, slot, selected));
        }
        UpdatedRows updated = new UpdatedRows(session, graph, rules, assignments);
        write(set.toSql(), selected, updated, kept);
        kept.writeBack();
        return updated.finish();
    }

    private void assign(SetClause set, SubtypeMapping subtype, int column, @Nullable Object stored) {
        try {
            set.addValue(subtype, column, stored);
        } catch (BadValueException e) {
            String name = table.entity.columns().get(column).name();
            throw new InvalidDataAccessApiUsageException(
                    "Cannot update " + table.entity.name() + "." + name + ": " + e.getMessage() + ".", e);
        }
    }

    private void write(BoundSql set, BoundSql selected, UpdatedRows updated, KeptMembers kept) {
        String sql = "UPDATE " + table.name + " SET " + set.sql() + " WHERE " + selected.sql() + " RETURNING "
                + updated.columns();
        List<@Nullable Object> arguments = new ArrayList<>(set.arguments());
        arguments.addAll(selected.arguments());
        try {
            session.forEachRow(sql, arguments.toArray(), row -> kept.noteUpdated(updated.add(row)));
        } catch (DataIntegrityViolationException e) {
            throw Failures.constraint(table.entity, e);
        }
    }

    private void requireStored(PropertyMapping slot, Object key) {
        TableSql targets = graph.of(requireNonNull(slot.relation()).target());
        new MissingTarget(table.entity.name() + "." + slot.path(), targets, key).requireStored(session);
    }

    private void renewAuditProperties(Assignments own) {
        for (AuditProperty property : graph.lifecycle().of(own.subtype).audited()) {
            if (!property.kind().isOfCreation()) {
                renew(own, property);
            }
        }
    }

    private void renew(Assignments own, AuditProperty property) {
        PropertyMapping slot = own.subtype.slots()[property.slot()];
        AuditValues values = new AuditValues(property, slot, graph.formats.isLegacy(table.entity.table()));
        if (!values.hasOwnColumn()) {
            throw new InvalidDataAccessApiUsageException("Cannot update " + table.entity + ": " + property
                    + " lies inside JSON. Mark the object around it @JsonUnwrapped, or load and save the models.");
        }
        Optional<Object> value = property.kind().isDate()
                ? now.get().map(values::date)
                : auditor.get().map(current -> values.auditor(current, rules.warnings()));
        value.ifPresent(present -> own.setUnlessGiven(slot, present));
    }

    private void raiseVersion(SetClause set, SubtypeMapping subtype, PropertyMapping slot, BoundSql selected) {
        String column = SetClause.column(table, slot.column());
        if (!TimeVersions.isTime(slot)) {
            // A row from before the property existed has NULL, which a primitive reads as 0.
            Object afterNull = Versions.after(slot, slot.encode(slot.decode(null)));
            String name = table.entity.columns().get(slot.column()).name();
            String next = "coalesce(" + column + " + 1, ?)";
            if (slot.decode(0L) instanceof Integer && !table.entity.isLegacy()) {
                // An engine may fail on the overflow without naming the row. A null shows which has run out.
                next = "CASE WHEN " + column + " = " + Integer.MAX_VALUE + " THEN NULL ELSE " + next + " END";
            }
            set.add(subtype, name, BoundSql.of(next, afterNull));
            return;
        }
        TypedValue typed = table.typedValue(slot.column());
        String stored = typed == null ? column : typed.stored();
        BoundSql latest = selected.wrap("SELECT max(" + stored + ") FROM " + table.name + " WHERE ", "");
        List<@Nullable Object[]> found = session.list(
                latest.sql(), row -> ResultSets.row(row, 1), latest.arguments().toArray());
        set.addValue(subtype, slot.column(), Versions.after(slot, found.get(0)[0]));
    }
}
