package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.TableMapping;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.mapping.internal.legacy.TextOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** A model type, or a hierarchy of them, as one table. Filled in by {@link EntityResolver} and unchanged after. */
public final class EntityType {

    /**
     * An index that the model asks for.
     *
     * @param columns its columns, in order
     * @param unique whether rows may not share their values
     */
    public record Index(List<String> columns, boolean unique) {}

    private final String table;
    private final Hierarchy hierarchy;
    private final TableMapping<?> mapping;
    private final IdType id;
    private final @Nullable LegacyTable legacy;
    private final List<Column> columns = new ArrayList<>();
    private final List<Relation> relations = new ArrayList<>();
    private final List<Relation> allRelations = new ArrayList<>();
    private final List<TwoWay> twoWays = new ArrayList<>();
    private final IdentityHashMap<Relation, TwoWay> twoWayByEnd = new IdentityHashMap<>();
    private final List<SubtypeMapping> subtypes = new ArrayList<>();
    private final List<String> searchColumns = new ArrayList<>();
    private final List<Index> indexes = new ArrayList<>();
    private final List<Index> jpaIndexes = new ArrayList<>();
    private final Map<Integer, ColumnRules> rules = new HashMap<>();

    EntityType(String table, Hierarchy hierarchy, TableMapping<?> mapping, IdType id, @Nullable LegacyTable legacy) {
        this.table = table;
        this.hierarchy = hierarchy;
        this.mapping = mapping;
        this.id = id;
        this.legacy = legacy;
        columns.addAll(id.columns());
        if (hierarchy.polymorphic()) {
            columns.add(new Column(StoreIntrospector.TYPE_PROPERTY, requireNonNull(Scalars.of(String.class)), null));
        }
    }

    public String table() {
        return table;
    }

    /** Whether another program created the table. */
    public boolean isLegacy() {
        return legacy != null;
    }

    public TextOrder textOrderOf(String column) {
        if (legacy == null) {
            return TextOrder.BYTES;
        }
        return legacy.textOrders().getOrDefault(SqlText.fold(column), TextOrder.UNKNOWN);
    }

    /** The sequence that gives the ids of another program's table, or null. */
    public @Nullable String legacySequence() {
        return legacy == null ? null : legacy.sequence();
    }

    /** The class, or the root of the hierarchy. */
    public JavaType type() {
        return hierarchy.root();
    }

    /** The model's name in messages. */
    public String name() {
        return type().getRawClass().getSimpleName();
    }

    public TableMapping<?> mapping() {
        return mapping;
    }

    public IdType id() {
        return id;
    }

    /** The id's columns, then the subtype name if there is one, then the rest. */
    public List<Column> columns() {
        return columns;
    }

    public List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    /** The columns that the classes' own properties have. Those that a holder's one-way collection adds come last. */
    public List<Column> ownColumns() {
        int end = relations.stream()
                .filter(relation -> relation.is(Relation.Trait.HIDDEN))
                .mapToInt(Relation::column)
                .filter(column -> columns.get(column).property() == null)
                .min()
                .orElse(columns.size());
        return columns.subList(0, end);
    }

    /** The index of the column that names the subtype, or -1. */
    public int typeColumn() {
        return hierarchy.polymorphic() ? id.width() : -1;
    }

    /** The relations that have columns or links. */
    public List<Relation> relations() {
        return relations;
    }

    /** The relations, {@code @MappedBy} collections included. */
    public List<Relation> allRelations() {
        return allRelations;
    }

    void add(Relation relation) {
        allRelations.add(relation);
        if (!relation.is(Relation.Trait.MAPPED)) {
            relations.add(relation);
        }
    }

    /** The two-way relations in which this type is the holder. */
    public List<TwoWay> twoWays() {
        return twoWays;
    }

    /** The two-way relation of which one of this type's relations is an end, or null. */
    public @Nullable TwoWay twoWayOf(Relation end) {
        return twoWayByEnd.isEmpty() ? null : twoWayByEnd.get(end);
    }

    void markEnd(Relation end, TwoWay twoWay) {
        twoWayByEnd.put(end, twoWay);
    }

    /** Where the file keeps one of this type's relations. */
    public Pairs pairsOf(Relation relation) {
        if (relation.is(Relation.Trait.MAPPED)) {
            return relation.target()
                    .pairsOf(requireNonNull(twoWayOf(relation)).memberEnd())
                    .reversed();
        }
        if (relation.hasJoinTable()) {
            return new Pairs(
                    relation.links(), requireNonNull(relation.join()).holderColumns(), relation.targetColumns());
        }
        if (relation.isMany()) {
            return new Pairs(relation.links(), id.referringNames("holder"), relation.targetColumns());
        }
        return new Pairs(table, id.columnNames(), relation.targetColumns());
    }

    /** The {@code @Version} slot of any subtype. */
    public Optional<PropertyMapping> versionSlot() {
        return slots().filter(slot -> slot.property().isVersion()).findFirst();
    }

    public List<SubtypeMapping> subtypes() {
        return subtypes;
    }

    public List<Index> indexes() {
        return indexes;
    }

    /** The indexes that JPA's annotations ask for. Like Hibernate's, they are made only in a table of our own. */
    public List<Index> jpaIndexes() {
        return jpaIndexes;
    }

    /** Whether any column has rules of JPA's. */
    public boolean hasRules() {
        return !rules.isEmpty();
    }

    public ColumnRules rulesOf(int column) {
        return rules.getOrDefault(column, ColumnRules.NONE);
    }

    void dropRules(int column) {
        rules.remove(column);
    }

    void setRules(int column, ColumnRules declared) {
        if (!declared.equals(ColumnRules.NONE)) {
            rules.put(column, declared);
        }
    }

    /** The index of the column with this name in any case, or -1. */
    public int columnIndex(String name) {
        return columnNames().stream().map(SqlText::fold).toList().indexOf(SqlText.fold(name));
    }

    /** The columns in the full-text index. */
    public List<String> searchColumns() {
        return searchColumns;
    }

    /** The Java paths of all slots. */
    public List<String> paths() {
        return slots().map(PropertyMapping::path).distinct().toList();
    }

    Hierarchy hierarchy() {
        return hierarchy;
    }

    /** The subtype of exactly this class. Taking its parent's would drop the subclass's own properties. */
    public SubtypeMapping subtypeOf(Class<?> type) {
        for (SubtypeMapping subtype : subtypes) {
            if (subtype.type() == type) {
                return subtype;
            }
        }
        throw new BadValueException(
                type.getName() + " is not " + name() + " or a declared subtype of it, and would"
                        + " lose its own properties. Seal the hierarchy, or list the subtype with @JsonTypeInfo and @JsonSubTypes");
    }

    /** The subtype that a stored row belongs to. */
    public SubtypeMapping subtypeOf(@Nullable Object[] row) {
        if (!hierarchy.polymorphic()) {
            return subtypes.get(0);
        }
        for (SubtypeMapping subtype : subtypes) {
            if (subtype.name().equals(row[id.width()])) {
                return subtype;
            }
        }
        throw new BadValueException("the stored subtype name is none of "
                + subtypes.stream().map(SubtypeMapping::name).toList()
                + ". Declare that subtype again, or give its successor"
                + " the old name with @JsonTypeName");
    }

    /** The id of a model of this table. */
    public @Nullable Object idOf(Object model) {
        SubtypeMapping subtype = subtypeOf(model.getClass());
        return subtype.slots()[subtype.idSlot()].property().get(model);
    }

    /** This type and every type that it leads to. */
    public List<EntityType> reachable() {
        List<EntityType> found = new ArrayList<>(List.of(this));
        for (int i = 0; i < found.size(); i++) {
            for (Relation relation : found.get(i).allRelations) {
                if (!found.contains(relation.target())) {
                    found.add(relation.target());
                }
            }
        }
        return found;
    }

    /** The slot with this Java path or column name, in any subtype. */
    public Optional<PropertyMapping> slot(String name) {
        return Stream.<Predicate<PropertyMapping>>of(
                        slot -> slot.path().equals(name),
                        slot -> slot.hasColumn()
                                && columns.get(slot.column()).name().equals(name),
                        slot -> !slot.path().contains(".") && slot.property().isNamed(name))
                .flatMap(test -> slots().filter(test))
                .findFirst();
    }

    /** The slots of all subtypes. */
    public Stream<PropertyMapping> slots() {
        return subtypes.stream().flatMap(subtype -> Arrays.stream(subtype.slots()));
    }

    /** The columns that a slot fills. */
    public List<Column> columnsOf(PropertyMapping slot) {
        if (!slot.hasColumn()) {
            return List.of();
        }
        return columns.subList(slot.column(), slot.column() + widthOf(slot));
    }

    /** The columns that hold the property at a Java path: a value, a reference, an embedded object or a part of the id. */
    public List<Column> columnsAt(String path) {
        List<Column> found = new ArrayList<>();
        slots().filter(slot -> slot.kind() != PropertyMapping.Kind.PRESENCE)
                .filter(slot -> slot.path().equals(path) || slot.path().startsWith(path + "."))
                .forEach(slot -> found.addAll(columnsOf(slot)));
        for (Column part : id.columns()) {
            if (path.equals(id.property().javaName() + "."
                    + requireNonNull(part.property()).javaName())) {
                found.add(part);
            }
        }
        return found.stream().distinct().toList();
    }

    private int widthOf(PropertyMapping slot) {
        Relation relation = slot.relation();
        if (relation != null && !relation.isMany()) {
            return relation.target().id().width();
        }
        return slot.kind() == PropertyMapping.Kind.ID ? id.width() : 1;
    }

    @Override
    public String toString() {
        if (table.equals(name())) {
            return table;
        }
        return name() + " (table " + table + ")";
    }
}
