package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Model;
import io.modelstore.TableMapping;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.jpa.JpaNames;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.JavaType;

/** Works out the tables of one model type and of every type that it leads to. Used once. */
final class EntityResolver {

    private final BeanShapes shapes;
    private final Codecs codecs;
    private final LegacyFormats formats;
    private final Map<String, EntityType> byTable = new HashMap<>();
    private final Deque<EntityType> enclosing = new ArrayDeque<>();

    EntityResolver(BeanShapes shapes, Codecs codecs, LegacyFormats formats) {
        this.formats = formats;
        this.shapes = shapes;
        this.codecs = codecs;
    }

    BeanShapes shapes() {
        return shapes;
    }

    LegacyFormats formats() {
        return formats;
    }

    Codecs codecs() {
        return codecs;
    }

    EntityType resolveRoot(TableMapping<?> mapping) {
        JavaType type = shapes.json().mapper().constructType(mapping.type());
        try {
            EntityType entity = resolve(type, mapping);
            if (entity == null) {
                throw new BadValueException(whyNoModel(type, mapping));
            }
            entity.reachable().forEach(TwoWayPlanner::plan);
            return entity;
        } catch (BadValueException e) {
            throw unmappable(displayName(mapping.type()), e);
        }
    }

    private static String displayName(Class<?> type) {
        return type.isAnonymousClass() ? type.getName() : type.getSimpleName();
    }

    static InvalidDataAccessApiUsageException unmappable(String what, BadValueException reason) {
        return new InvalidDataAccessApiUsageException(
                "Cannot store " + what + ": " + reason.getMessage() + ".", reason.getCause());
    }

    /** The table of a type, or null if it has no id. Without a mapping, its annotations decide. */
    @Nullable
    EntityType resolve(JavaType type, @Nullable TableMapping<?> mapping) {
        if (mapping == null) {
            // A tree's nodes, and a child's way back, stay in the table that their holder was given.
            for (EntityType holder : enclosing) {
                boolean isSubtype = holder.typeColumn() >= 0
                        && type.isTypeOrSubTypeOf(holder.type().getRawClass());
                if (holder.type().equals(type) || isSubtype) {
                    return holder;
                }
            }
        }
        String idName =
                Optional.ofNullable(mapping).flatMap(TableMapping::idProperty).orElse(null);
        Hierarchy hierarchy = Hierarchy.of(shapes, type, idName);
        if (hierarchy == null) {
            return null;
        }
        TableMapping<?> effective = mapping == null ? TableMapping.of(type.getRawClass()) : mapping;
        String table = effective.tableName().orElseGet(() -> defaultTable(hierarchy.root()));
        BeanShape anyMember = hierarchy.members().values().iterator().next();
        IdType id = new IdType(
                requireNonNull(Hierarchy.idOf(anyMember, idName)),
                shapes,
                codecs,
                new JpaColumns(this, table, anyMember));
        id.adaptTo(formats, table);
        EntityType entity = new EntityType(checked(table), hierarchy, effective, id, formats.find(table));
        EntityType known = byTable.putIfAbsent(SqlText.fold(table), entity);
        if (known != null) {
            requireSame(known, entity);
            return known;
        }
        enclosing.push(entity);
        new ColumnPlanner(this, entity).plan();
        enclosing.pop();
        return entity;
    }

    private static void requireSame(EntityType known, EntityType wanted) {
        if (!known.type().equals(wanted.type())) {
            throw TableClaims.conflict(
                    wanted.table(), known.type().toCanonical(), wanted.type().toCanonical());
        }
        boolean ownSettings = !wanted.mapping().nested().isEmpty();
        if (!known.id().columnNames().equals(wanted.id().columnNames())
                || (ownSettings
                        && !wanted.mapping().nested().equals(known.mapping().nested()))) {
            throw new BadValueException(
                    "table " + wanted.table() + " is mapped in two ways. Use one TableMapping for it");
        }
    }

    private String defaultTable(JavaType type) {
        // Not inherited, or every subclass of an annotated class would claim its table.
        Model model = shapes.json()
                .writing(context -> context.introspectDirectClassAnnotations(type))
                .getAnnotation(Model.class);
        if (model != null && !model.table().isEmpty()) {
            return model.table();
        }
        String jpaTable = shapes.jpa().isEnabled() ? JpaNames.table(type.getRawClass()) : null;
        return jpaTable != null ? jpaTable : type.getRawClass().getSimpleName();
    }

    private static String checked(String table) {
        String folded = SqlText.fold(table);
        if (table.isBlank() || folded.startsWith("sqlite_") || folded.startsWith("_modelstore_")) {
            throw new BadValueException("'" + table + "' cannot name its table. Choose a name that is not blank and"
                    + " does not start with sqlite_ or _modelstore_");
        }
        return table;
    }

    private String whyNoModel(JavaType type, TableMapping<?> mapping) {
        if (type.isTypeOrSubTypeOf(Iterable.class) || type.isArrayType()) {
            return "it is a collection, not a model. Use saveAll to save its elements";
        }
        if (!shapes.isComposite(type)) {
            return "it is a plain value, not a model. Put it in a record that has an id";
        }
        if (!shapes.jpa().isEnabled() && JpaAnnotation.isOn(type.getRawClass(), "Entity")) {
            return "it is a JPA entity, in which Jackson finds no id or which it cannot build. Set " + Jpa.PROPERTY
                    + "=true";
        }
        BeanShape shape = shapes.find(type);
        if (shape != null) {
            List<String> names =
                    shape.properties().stream().map(Property::javaName).toList();
            return mapping.idProperty()
                    .map(id -> "it has no property '" + id + "' to be its id. "
                            + withoutStop(Suggestions.forName(id, names)))
                    .orElse("it has no id. Name a property id or uuid, mark one with Spring Data's @Id, or use"
                            + " TableMapping.id(…). Its stored properties are " + names);
        }
        if (type.isAbstract()) {
            return "it is abstract, and has no declared subtypes that all have the same id. Seal it, or list its"
                    + " subtypes with @JsonTypeInfo and @JsonSubTypes";
        }
        return "Jackson cannot build it from its properties. Make it a top-level or static record or class with a"
                + " no-argument constructor, one that takes its fields (compiled with -parameters), a @PersistenceCreator,"
                + " a @JsonCreator or a builder, and with no @JsonValue or deserializer of its own";
    }

    static String withoutStop(String sentence) {
        return sentence.substring(0, sentence.length() - 1);
    }
}
