package io.modelstore.store.internal.load;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.PlainProperties;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The columns that give some properties of a model, with those of the models that it refers to. */
public final class PartialPlan {

    /** How a property gets its value. */
    enum Source {
        /** From its own columns. */
        ROW,
        /** From the properties of an unwrapped object, which lie in the same row. */
        UNWRAPPED,
        /** From some columns of the row that it refers to. */
        TARGET_ROW,
        /** By a load of the model that it refers to. */
        TARGET_MODEL
    }

    /** One property, with those that are wanted of an unwrapped object, or the plan for the row that it refers to. */
    record Part(
            Source source,
            PropertyMapping slot,
            List<Part> inner,
            @Nullable PartialPlan target) {}

    /** The path that asks for an object itself. */
    private static final String WHOLE = "";

    final TableSql table;
    private final TableGraph graph;
    private final PlainProperties plain;
    private final List<SubtypeMapping> subtypes;
    private final SortedSet<Integer> wantedColumns = new TreeSet<>();
    private final List<Part> references = new ArrayList<>();
    private List<Part> parts = List.of();
    private int[] columns = {};

    private PartialPlan(TableGraph graph, PlainProperties plain, TableSql table, Class<?> type) {
        this.graph = graph;
        this.plain = plain;
        this.table = table;
        this.subtypes = table.entity.subtypes().stream()
                .filter(subtype -> type.isAssignableFrom(subtype.type()))
                .toList();
    }

    /** Null if only whole models are sure to give the right values at these dotted paths. */
    public static @Nullable PartialPlan of(TableGraph graph, Class<?> type, Collection<String> paths) {
        if (graph.lifecycle().concernsLoads) {
            return null;
        }
        return new PartialPlan(graph, new PlainProperties(graph.root.entity), graph.root, type).planned(paths);
    }

    private @Nullable PartialPlan planned(Collection<String> paths) {
        List<Part> found = partsFor(null, paths);
        if (found == null) {
            return null;
        }
        parts = found;
        // The id shows that a referenced row is there, and names the row in errors.
        addColumns(0, table.entity.id().width());
        columns = wantedColumns.stream().mapToInt(Integer::intValue).toArray();
        return this;
    }

    /** The object is an unwrapped one, or null for the model itself. */
    private @Nullable List<Part> partsFor(@Nullable PropertyMapping object, Collection<String> paths) {
        if (paths.contains(WHOLE)) {
            return null;
        }
        List<Part> found = new ArrayList<>();
        for (Map.Entry<String, List<String>> property : byFirstName(paths).entrySet()) {
            PropertyMapping slot = plainSlot(object, property.getKey());
            Part part = slot == null ? null : partFor(slot, property.getValue());
            if (part == null) {
                return null;
            }
            found.add(part);
            addColumns(part.slot.column(), table.entity.columnsOf(part.slot).size());
        }
        return found;
    }

    private static Map<String, List<String>> byFirstName(Collection<String> paths) {
        Map<String, List<String>> rests = new LinkedHashMap<>();
        for (String path : paths) {
            String[] names = path.split("\\.", 2);
            rests.computeIfAbsent(names[0], name -> new ArrayList<>()).add(names.length == 1 ? WHOLE : names[1]);
        }
        return rests;
    }

    /** The slot, if every subtype keeps it in the same column and gives it back as stored. */
    private @Nullable PropertyMapping plainSlot(@Nullable PropertyMapping object, String name) {
        String path = object == null ? name : object.path() + "." + name;
        PropertyMapping common = null;
        for (SubtypeMapping subtype : subtypes) {
            Class<?> owner =
                    object == null ? subtype.type() : object.property().type().getRawClass();
            PropertyMapping slot = Arrays.stream(subtype.slots())
                    .filter(candidate -> candidate.path().equals(path))
                    .findFirst()
                    .orElse(null);
            if (slot == null || !slot.hasColumn() || !plain.isPlain(owner, slot.property())) {
                return null;
            }
            if (common != null && !isReadAlike(common, slot)) {
                return null;
            }
            common = slot;
        }
        return common;
    }

    private static boolean isReadAlike(PropertyMapping one, PropertyMapping other) {
        return one.column() == other.column()
                && one.property().type().equals(other.property().type());
    }

    private @Nullable Part partFor(PropertyMapping slot, List<String> paths) {
        if (slot.kind() == PropertyMapping.Kind.PRESENCE) {
            List<Part> inner = partsFor(slot, paths);
            return inner == null ? null : new Part(Source.UNWRAPPED, slot, inner, null);
        }
        Relation relation = slot.relation();
        if (relation == null) {
            return new Part(Source.ROW, slot, List.of(), null);
        }
        if (!relation.isForeignKey() || slot.property().type().isReferenceType()) {
            return null;
        }
        if (relation.is(Relation.Trait.LAZY)) {
            return new Part(Source.ROW, slot, List.of(), null);
        }
        PartialPlan target =
                new PartialPlan(graph, plain, graph.of(relation.target()), relation.elementType()).planned(paths);
        Part reference = new Part(target == null ? Source.TARGET_MODEL : Source.TARGET_ROW, slot, List.of(), target);
        references.add(reference);
        return reference;
    }

    private void addColumns(int first, int count) {
        for (int i = 0; i < count; i++) {
            wantedColumns.add(first + i);
        }
    }

    List<Part> parts() {
        return parts;
    }

    /** The indexes of the columns that are read from this table; not to be changed. */
    int[] columns() {
        return columns;
    }

    /** In the order in which their columns follow those of this table. */
    List<Part> references() {
        return references;
    }

    /** Whether some referenced model is needed whole, which takes further statements. */
    public boolean loadsModels() {
        return references.stream().anyMatch(part -> part.target == null || part.target.loadsModels());
    }

    public String selectList() {
        List<String> list = new ArrayList<>();
        select(table.name, 0, UnaryOperator.identity(), list);
        List<String> names = table.entity.columnNames();
        StringBuilder others = new StringBuilder();
        for (int i = 0; i < names.size(); i++) {
            if (!wantedColumns.contains(i)) {
                others.append(" WHEN " + table.name + "." + quote(names.get(i)) + " IS NULL THEN 1");
            }
        }
        if (!others.isEmpty()) {
            // Named but never read. Otherwise an index that has all the wanted columns would be scanned in place of
            // the table, and unsorted projections would come in another order than their models.
            list.add("CASE WHEN " + BoundSql.NEVER + " THEN CASE" + others + " END END");
        }
        return String.join(", ", list);
    }

    /** A referenced row is reached by subqueries, so that the query's own FROM stays as it is. */
    private void select(String row, int depth, UnaryOperator<String> seenFromTheRoot, List<String> list) {
        for (int column : columns) {
            list.add(seenFromTheRoot.apply(table.reader.select(row, column)));
        }
        for (Part reference : references) {
            PartialPlan target = reference.target;
            if (target == null) {
                continue;
            }
            String alias = "_v" + depth;
            String key =
                    qualifyAll(row, requireNonNull(reference.slot.relation()).targetColumns());
            String from = " FROM " + target.table.name + " AS " + alias + " WHERE ("
                    + qualifyAll(alias, target.table.entity.id().columnNames()) + ") = (" + key + ")";
            target.select(alias, depth + 1, value -> seenFromTheRoot.apply("(SELECT " + value + from + ")"), list);
        }
    }
}
