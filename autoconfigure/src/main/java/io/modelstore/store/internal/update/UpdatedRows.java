package io.modelstore.store.internal.update;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.load.GraphLoader;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.write.SaveRules;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Counts the rows that an update has written, and refuses it if they would not load as they were meant. */
final class UpdatedRows {

    private static final int KEYS_A_CHECK = 10_000;

    private final Session session;
    private final TableGraph graph;
    private final SaveRules rules;
    private final Map<SubtypeMapping, Assignments> assignments;
    private final RowParts parts;
    /** Whether a new reference could close a cycle of records, or make a chain too long. */
    private final boolean mayBreakChains;

    private final List<Object> keysInChains = new ArrayList<>();
    private final Map<Assignments, Object> firstKeys = new LinkedHashMap<>();
    private long count;

    UpdatedRows(Session session, TableGraph graph, SaveRules rules, Map<SubtypeMapping, Assignments> assignments) {
        this.session = session;
        this.graph = graph;
        this.rules = rules;
        this.assignments = assignments;
        Set<Integer> checked = new TreeSet<>();
        for (Assignments one : assignments.values()) {
            one.neededObjects.forEach(object -> checked.add(object.column()));
            one.version().ifPresent(version -> checked.add(version.column()));
        }
        this.parts = new RowParts(graph.root, checked);
        this.mayBreakChains = assignments.values().stream()
                .flatMap(one -> one.targets.keySet().stream())
                .anyMatch(this::leadsBack);
    }

    private boolean leadsBack(PropertyMapping slot) {
        Relation relation = requireNonNull(slot.relation());
        return graph.root.recursive
                && !relation.is(Relation.Trait.LAZY)
                && relation.target().reachable().contains(graph.root.entity);
    }

    /** The columns that {@link #add} needs. */
    String columns() {
        return parts.sql();
    }

    /** Returns the row's key. */
    Object add(ResultSet result) throws SQLException {
        @Nullable Object[] row = parts.read(result);
        Object key = parts.keyOf(row);
        session.transaction().noteWritten(graph.root.entity.table(), List.of(key));
        Assignments own = requireNonNull(assignments.get(parts.subtypeOf(row)));
        for (PropertyMapping object : own.neededObjects) {
            if (row[object.column()] == null) {
                throw refusal("the " + object.path() + " of id " + key + " is null, so no part of it can be set. Set"
                        + " the whole object, or leave such models out");
            }
        }
        own.version().ifPresent(version -> requireReadable(version, row, key));
        firstKeys.putIfAbsent(own, key);
        if (mayBreakChains) {
            keysInChains.add(key);
        }
        count++;
        return key;
    }

    private void requireReadable(PropertyMapping version, @Nullable Object[] row, Object key) {
        String runOut = "the version of id " + key + " has run out. Make it a long";
        if (row[version.column()] == null) {
            throw refusal(runOut);
        }
        try {
            version.decode(row[version.column()]);
        } catch (BadValueException e) {
            throw refusal(runOut);
        }
    }

    /** Runs the checks that need statements of their own, and returns the number of rows. */
    long finish() {
        for (int from = 0; from < keysInChains.size(); from += KEYS_A_CHECK) {
            List<Object> keys = keysInChains.subList(from, Math.min(from + KEYS_A_CHECK, keysInChains.size()));
            loader().check(graph.root, keys, reason -> refusal("it could then not be loaded: " + reason));
        }
        firstKeys.forEach(this::tryModel);
        return count;
    }

    /** Only a whole model shows what its constructor, its setters and the validators make of the values. */
    private void tryModel(Assignments own, Object key) {
        Object model;
        try {
            model = loader().load(List.of(key)).get(0);
        } catch (DataRetrievalFailureException e) {
            throw new InvalidDataAccessApiUsageException(
                    "Cannot update " + graph.root.entity + ", which could then not be loaded. " + e.getMessage(), e);
        }
        // A callback may change what was loaded.
        if (!graph.lifecycle().of(own.subtype).concernsLoads()) {
            requireUnaltered(own, model);
        }
        rules.validator().accept(model);
    }

    private void requireUnaltered(Assignments own, Object model) {
        PropertyMapping[] slots = own.subtype.slots();
        @Nullable Object[] values = own.subtype.valuesOf(model);
        own.expected.forEach((slot, value) -> {
            boolean absent = value == null && values[slot] == ObjectAccessor.Missing.VALUE;
            if (!absent && !own.subtype.isSameValue(value, values[slot])) {
                throw refusal("its " + slots[slot].path() + " would not come back equal, since the class alters that"
                        + " value. Pass the value as a model would hold it");
            }
        });
    }

    private GraphLoader loader() {
        return new GraphLoader(session, graph, rules.maxDepth());
    }

    private InvalidDataAccessApiUsageException refusal(String reason) {
        return new InvalidDataAccessApiUsageException("Cannot update " + graph.root.entity + ": " + reason + ".");
    }
}
