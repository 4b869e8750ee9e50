package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.ForeignTable;
import io.modelstore.GeneratedId;
import io.modelstore.Inline;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.TableMapping;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.JpaNames;
import io.modelstore.mapping.internal.jpa.JpaRelation;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.json.StoreMapper;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Reference;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

/** Gives each property of one table's classes its columns or its relation. */
final class ColumnPlanner {

    private static final Set<Class<?>> VERSION_TYPES = Set.of(Long.class, Integer.class, Short.class);

    private final EntityResolver resolver;
    private final EntityType entity;
    private final Set<String> usedSettings = new HashSet<>();
    private final Deque<JavaType> unwrapping = new ArrayDeque<>();
    private List<PropertyMapping> slots = new ArrayList<>();
    /** Read-only relations, which wait for the columns that they may share. */
    private final List<Runnable> placedLast = new ArrayList<>();

    @SuppressWarnings("NullAway.Init")
    private JpaColumns jpa;

    ColumnPlanner(EntityResolver resolver, EntityType entity) {
        this.resolver = resolver;
        this.entity = entity;
    }

    void plan() {
        entity.hierarchy().members().forEach((name, shape) -> {
            slots = new ArrayList<>();
            jpa = new JpaColumns(resolver, entity.table(), shape);
            ObjectAccessor layout = layout(shape, "", UnaryOperator.identity());
            placedLast.forEach(Runnable::run);
            placedLast.clear();
            jpa.placeReadOnly(entity, slots);
            entity.subtypes().add(new SubtypeMapping(name, layout, slots, new Equivalence(resolver.shapes())));
        });
        requireDistinctColumns();
        ReadOnlyProperties.apply(entity, resolver.shapes().warnings());
        for (String property : entity.mapping().nested().keySet()) {
            if (!usedSettings.contains(property)) {
                throw new BadValueException("its TableMapping names the unknown property '" + property + "'. "
                        + EntityResolver.withoutStop(Suggestions.forName(property, entity.paths())));
            }
        }
        new IndexPlanner(entity).plan();
    }

    private ObjectAccessor layout(BeanShape shape, String pathPrefix, UnaryOperator<String> naming) {
        jpa.report(shape, entity.id().property());
        resolver.shapes().reportUnstored(shape);
        int count = shape.properties().size();
        int[] indexes = new int[count];
        @Nullable ObjectAccessor[] unwrapped = new ObjectAccessor[count];
        @Nullable Property[] backReferences = new Property[count];
        for (int i = 0; i < count; i++) {
            Property property = shape.properties().get(i);
            String path = pathPrefix + property.javaName();
            indexes[i] = slots.size();
            try {
                unwrapped[i] = unwrap(property, path, naming);
                if (unwrapped[i] == null) {
                    PropertyMapping slot = slot(shape, property, path, naming.apply(property.name()));
                    slots.add(slot);
                    if (slot.relation() == null) {
                        backReferences[i] = backReference(property);
                    }
                }
            } catch (BadValueException e) {
                throw EntityResolver.unmappable(entity.name() + "." + path, e);
            } catch (JacksonException e) {
                throw EntityResolver.unmappable(
                        entity.name() + "." + path, JsonCodec.explain(e, "Jackson cannot map it"));
            }
        }
        return new ObjectAccessor(shape, indexes, unwrapped, backReferences);
    }

    private @Nullable ObjectAccessor unwrap(Property property, String path, UnaryOperator<String> naming) {
        if (!isId(property) && jpa.isEmbedded(property, path)) {
            return embed(property, path, naming);
        }
        JsonUnwrapped marker = property.annotation(JsonUnwrapped.class);
        if (marker == null || !marker.enabled() || isId(property) || unwrapping.contains(property.type())) {
            return null;
        }
        BeanShape shape = resolver.shapes().find(property.type());
        if (shape == null
                || !Hierarchy.subtypesOf(resolver.shapes(), property.type()).isEmpty()) {
            return null;
        }
        // The object's own column tells null from an object whose properties are all null.
        Codec flag = requireNonNull(Scalars.of(Boolean.class));
        int column = column("_has_" + naming.apply(property.name()), flag, property);
        slots.add(new PropertyMapping(PropertyMapping.Kind.PRESENCE, path, property, column, flag, null, null));
        unwrapping.push(property.type());
        ObjectAccessor layout =
                layout(shape, path + ".", name -> naming.apply(marker.prefix() + name + marker.suffix()));
        unwrapping.pop();
        return layout;
    }

    private ObjectAccessor embed(Property property, String path, UnaryOperator<String> naming) {
        BeanShape shape = resolver.shapes().find(property.type());
        if (shape == null || unwrapping.contains(property.type())) {
            throw new BadValueException("it cannot be embedded. Make it a record or a class with a no-argument"
                    + " constructor, which does not contain itself");
        }
        jpa.enter(property, path);
        slots.add(new PropertyMapping(PropertyMapping.Kind.PRESENCE, path, property, -1, null, null, null));
        unwrapping.push(property.type());
        boolean named = resolver.shapes().jpa().maps(property.type().getRawClass());
        ObjectAccessor layout =
                layout(shape, path + ".", named ? naming : name -> naming.apply(JpaNames.physical(name)));
        unwrapping.pop();
        return layout;
    }

    private boolean isId(Property property) {
        return unwrapping.isEmpty()
                && property.name().equals(entity.id().property().name());
    }

    private PropertyMapping slot(BeanShape owner, Property property, String path, String name) {
        if (isId(property)) {
            return new PropertyMapping(PropertyMapping.Kind.ID, path, property, 0, null, null, null);
        }
        if (property.has(GeneratedId.class)) {
            throw new BadValueException(
                    "it is not the id, and only an id is generated. Remove its @GeneratedId, or add @Id");
        }
        if (property.has(Id.class)
                && unwrapping.isEmpty()
                && entity.mapping().idProperty().isEmpty()) {
            throw new BadValueException("it is a second @Id. For a compound key, make the id a record");
        }
        if (property.appliedJpa("Id") != null
                && unwrapping.isEmpty()
                && entity.mapping().idProperty().isEmpty()) {
            throw new BadValueException("it is a second @Id. For a compound key, use an @EmbeddedId");
        }
        JpaRelation declared = declaredRelation(property);
        if (declared != null && declared.isReadOnly()) {
            int index = slots.size();
            placedLast.add(() -> placeReadOnly(index, property, path, name));
            return new PropertyMapping(PropertyMapping.Kind.RELATION, path, property, -1, null, null, null);
        }
        Relation relation = jpa.isConverted(property, path) ? null : relation(property, name);
        if (relation != null) {
            return new PropertyMapping(
                    PropertyMapping.Kind.RELATION, path, property, relation.column(), null, relation, null);
        }
        return value(owner, property, path, jpa.nameOf(property, path, name));
    }

    private void placeReadOnly(int index, Property property, String path, String name) {
        try {
            Relation relation = requireNonNull(relation(property, name));
            slots.set(
                    index,
                    new PropertyMapping(
                            PropertyMapping.Kind.RELATION, path, property, relation.column(), null, relation, null));
        } catch (BadValueException e) {
            throw EntityResolver.unmappable(entity.name() + "." + path, e);
        }
    }

    private @Nullable JpaRelation declaredRelation(Property property) {
        return resolver.shapes().jpa().isEnabled() ? JpaRelation.on(property.members()) : null;
    }

    private PropertyMapping value(BeanShape owner, Property property, String path, String name) {
        Codec codec = jpa.codecOf(property, path, name);
        if (codec == null) {
            codec = resolver.formats()
                    .adapt(entity.table(), name, resolver.codecs().forProperty(owner, property));
        }
        if (property.isVersion() && !VERSION_TYPES.contains(codec.type()) && !JpaColumns.isTimeVersion(property)) {
            throw new BadValueException("a @Version must be a long, int or short");
        }
        Object absent = property.absent();
        ColumnRules rules = jpa.rulesOf(property, path);
        if (rules.isReadOnly()) {
            return new PropertyMapping(PropertyMapping.Kind.MIRROR, path, property, -1, codec, null, absent);
        }
        int column = column(name, codec, property);
        entity.setRules(column, rules);
        return new PropertyMapping(PropertyMapping.Kind.VALUE, path, property, column, codec, null, absent);
    }

    private @Nullable Relation relation(Property property, String name) {
        TableMapping.Nested settings = settings(property);
        Container container = new Container(property.type());
        boolean lazy = container.elementType().hasRawClass(Ref.class);
        JavaType element = lazy ? container.elementType().containedTypeOrUnknown(0) : container.elementType();
        ForeignTable foreign = property.annotation(ForeignTable.class);
        JpaRelation declared = declaredRelation(property);
        boolean wantsTable =
                lazy || declared != null || TableRequests.isMadeBy(property) || TableRequests.isMadeBy(settings);
        if (!wantsTable && resolver.codecs().idClasses().isIdType(element)) {
            return null;
        }
        boolean inline = isInline(property, settings);
        EntityType target = inline ? null : resolver.resolve(element, targetMapping(settings, foreign, element));
        if (target != null) {
            Set<Trait> traits = traits(property, settings, container);
            if (declared == null) {
                return shared(plain(property, name, target, element.getRawClass(), container, traits));
            }
            JpaRelationPlanner planner = new JpaRelationPlanner(
                    resolver.shapes().warnings(), entity, (column, codec) -> column(column, codec, property));
            return shared(planner.plan(property, name, declared, target, element.getRawClass(), traits));
        }
        boolean namesTable =
                foreign != null || settings.target() != null || property.has(MappedBy.class) || declared != null;
        if (namesTable || (lazy && !inline)) {
            String obstacle = inline ? " is stored inline here" : " has no id";
            throw new BadValueException("it is to refer to a table, but "
                    + element.getRawClass().getSimpleName() + obstacle + ". Only a type with an id has a table");
        }
        return null;
    }

    private boolean isInline(Property property, TableMapping.Nested settings) {
        if (settings.inline() || property.has(Inline.class) || property.settable() == null) {
            return true;
        }
        StoreMapper json = resolver.shapes().json();
        boolean scalar = json.scalars().find(property.type().getRawClass()) != null;
        return scalar || resolver.codecs().isConvertedByAnnotations(property);
    }

    private static Set<Trait> traits(Property property, TableMapping.Nested settings, Container container) {
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        if (settings.owned() || property.has(Owned.class)) {
            traits.add(Trait.OWNED);
        }
        if (container.elementType().hasRawClass(Ref.class)) {
            traits.add(Trait.LAZY);
        } else if (property.has(JsonBackReference.class)) {
            traits.add(Trait.BACK);
        }
        ForeignTable foreign = property.annotation(ForeignTable.class);
        if (settings.insertOnly() || (foreign != null && !foreign.update())) {
            traits.add(Trait.INSERT_ONLY);
        }
        if (property.has(Reference.class)) {
            traits.add(Trait.REFERENCE);
        }
        if (property.has(MappedBy.class)) {
            traits.add(Trait.MAPPED);
        }
        return traits;
    }

    private Relation plain(
            Property property,
            String name,
            EntityType target,
            Class<?> element,
            Container container,
            Set<Trait> traits) {
        container.requireBuildable();
        Relation relation;
        if (traits.contains(Trait.MAPPED)) {
            if (!container.holdsMany() || container.kind() == Container.Kind.MAP) {
                throw new BadValueException(
                        "@MappedBy is for a List, Set or array. Declare one of those, or pair the two"
                                + " properties with @JsonManagedReference and @JsonBackReference");
            }
            relation = new Relation(name, target, element, container, -1, null, null, traits, null);
        } else if (container.holdsMany()) {
            Codec key = keyCodec(property, container);
            int column = column(name, requireNonNull(Scalars.of(Integer.class)), property);
            relation = new Relation(
                    name, target, element, container, column, entity.table() + "_" + name, key, traits, null);
        } else {
            List<String> names = target.id().referringNames(name);
            int first = column(names.get(0), target.id().columns().get(0).codec(), property);
            for (int i = 1; i < names.size(); i++) {
                column(names.get(i), target.id().columns().get(i).codec(), property);
            }
            relation = new Relation(name, target, element, container, first, null, null, traits, null);
        }
        return relation;
    }

    /** Adds the relation, or takes the one that another subtype has under this name. */
    private Relation shared(Relation relation) {
        for (Relation known : entity.allRelations()) {
            boolean samePlace = known.column() == relation.column() && Objects.equals(known.join(), relation.join());
            if (known.name().equals(relation.name()) && samePlace) {
                return known;
            }
        }
        entity.add(relation);
        return relation;
    }

    private @Nullable Codec keyCodec(Property property, Container container) {
        if (container.kind() != Container.Kind.MAP) {
            return null;
        }
        return resolver.codecs().forType(property.type().getKeyType());
    }

    private static @Nullable TableMapping<?> targetMapping(
            TableMapping.Nested settings, @Nullable ForeignTable foreign, JavaType element) {
        TableMapping<?> target = settings.target();
        if (target != null && !target.type().isAssignableFrom(element.getRawClass())) {
            throw new BadValueException("it holds " + element.getRawClass().getSimpleName() + ", but its foreign table"
                    + " is for " + target.type().getSimpleName() + ". Pass the mapping of the type it holds");
        }
        if (target != null || foreign == null || foreign.value().isEmpty()) {
            return target;
        }
        return TableMapping.of(element.getRawClass()).table(foreign.value());
    }

    private TableMapping.Nested settings(Property property) {
        for (String name : List.of(property.javaName(), property.name())) {
            TableMapping.Nested found = entity.mapping().nested().get(name);
            if (found != null) {
                usedSettings.add(name);
                return found;
            }
        }
        return new TableMapping.Nested(null, /* insertOnly= */ false, /* owned= */ false, /* inline= */ false);
    }

    private @Nullable Property backReference(Property property) {
        JsonManagedReference managed = property.annotation(JsonManagedReference.class);
        if (managed == null) {
            return null;
        }
        BeanShape child = resolver.shapes().find(new Container(property.type()).elementType());
        if (child == null) {
            return null;
        }
        for (Property candidate : child.properties()) {
            JsonBackReference back = candidate.annotation(JsonBackReference.class);
            if (back != null && back.value().equals(managed.value())) {
                return candidate;
            }
        }
        return null;
    }

    /** Adds a column, or takes the one that another subtype has for the same property. */
    private int column(String name, Codec codec, Property property) {
        int index = entity.columnNames().indexOf(name);
        Property other = propertyOfOtherSubtype(index);
        if (other == null) {
            entity.columns().add(new Column(name, codec, property));
            return entity.columns().size() - 1;
        }
        boolean bothScalar = Scalars.of(property.type().getRawClass()) != null
                && Scalars.of(other.type().getRawClass()) != null;
        boolean sameCodec = codec == entity.columns().get(index).codec();
        boolean sameType = other.type().equals(property.type()) || (bothScalar && sameCodec);
        boolean sameSettings = Stream.of(Owned.class, Inline.class, ForeignTable.class)
                .allMatch(setting -> Objects.equals(other.annotation(setting), property.annotation(setting)));
        if (!sameType || !sameSettings) {
            throw new BadValueException("another subtype has a property '" + name + "' of another type or with other"
                    + " annotations, and they would share a column. Rename one with @JsonProperty");
        }
        return index;
    }

    /** The property for which another subtype has made this column, or null if the column cannot be shared. */
    private @Nullable Property propertyOfOtherSubtype(int column) {
        if (column < entity.id().width() || slots.stream().anyMatch(slot -> slot.column() == column)) {
            return null;
        }
        return entity.columns().get(column).property();
    }

    private void requireDistinctColumns() {
        // SQLite's queries reach the row id under this name, and any store can be saved to a SQLite file.
        Map<String, String> seen = new HashMap<>(Map.of("_rowid_", "_rowid_"));
        for (String name : entity.columnNames()) {
            String other = seen.put(SqlText.fold(name), name);
            if (other != null) {
                throw new BadValueException("'" + name + "' and '" + other + "' would be one column, since SQLite"
                        + " ignores case in names. Rename one with "
                        + (resolver.shapes().jpa().maps(entity.type().getRawClass())
                                ? "@Column or @AttributeOverride"
                                : "@JsonProperty"));
            }
        }
    }
}
