package io.modelstore.mapping.internal;

import io.modelstore.Indexed;
import io.modelstore.Searchable;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.jpa.JpaNames;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.introspect.AnnotatedClass;

/** Reads {@link Indexed} and {@link Searchable} from one table's classes. */
final class IndexPlanner {

    private final EntityType entity;

    IndexPlanner(EntityType entity) {
        this.entity = entity;
    }

    void plan() {
        planIndexes();
        planJpaIndexes();
        entity.slots()
                .filter(slot -> slot.property().has(Searchable.class))
                .map(this::searchColumn)
                .distinct()
                .sorted()
                .forEach(entity.searchColumns()::add);
    }

    private String searchColumn(PropertyMapping slot) {
        if (slot.relation() != null
                || !slot.hasColumn()
                || entity.columns().get(slot.column()).codec().storage() != StorageType.TEXT) {
            throw new BadValueException(
                    "'" + slot.path() + "' is not stored as text in its own row. Remove its @Searchable");
        }
        return entity.columns().get(slot.column()).name();
    }

    private void planIndexes() {
        Set<EntityType.Index> indexes = new LinkedHashSet<>();
        entity.slots().forEach(slot -> {
            Indexed indexed = slot.property().annotation(Indexed.class);
            if (indexed != null && slot.kind() != PropertyMapping.Kind.ID) {
                indexes.add(index(List.of(slot.path()), indexed.unique()));
            }
        });
        for (SubtypeMapping subtype : entity.subtypes()) {
            for (Indexed indexed : declaredOn(subtype.layout().shape().annotations())) {
                indexes.add(index(List.of(indexed.value()), indexed.unique()));
            }
        }
        entity.indexes().addAll(indexes);
    }

    private void planJpaIndexes() {
        Set<EntityType.Index> indexes = new LinkedHashSet<>();
        for (int i = 0; i < entity.columns().size(); i++) {
            if (entity.rulesOf(i).unique()) {
                indexes.add(new EntityType.Index(List.of(entity.columnNames().get(i)), /* unique= */ true));
            }
        }
        JpaAnnotation table = JpaAnnotation.find(entity.type().getRawClass(), "Table");
        if (table != null && entity.id().property().followsJpa()) {
            for (JpaAnnotation constraint : table.annotations("uniqueConstraints")) {
                indexes.add(new EntityType.Index(jpaColumns(constraint.texts("columnNames")), /* unique= */ true));
            }
            for (JpaAnnotation index : table.annotations("indexes")) {
                List<String> terms = List.of(index.text("columnList").split(",", -1));
                indexes.add(new EntityType.Index(jpaColumns(terms), index.flag("unique")));
            }
        }
        entity.jpaIndexes().addAll(indexes);
    }

    /** The direction of a term is dropped, since an index can be read both ways. */
    private List<String> jpaColumns(List<String> terms) {
        List<String> columns = new ArrayList<>();
        for (String term : terms) {
            String name = term.strip().replaceFirst("(?i)\\s+(asc|desc)$", "");
            int index = entity.columnIndex(JpaNames.physical(name));
            if (index < 0) {
                index = entity.slot(name).map(PropertyMapping::column).orElse(-1);
            }
            if (index < 0) {
                throw new BadValueException("its @Table names the unknown column '" + name + "'. "
                        + EntityResolver.withoutStop(Suggestions.forName(name, entity.columnNames())));
            }
            columns.add(entity.columnNames().get(index));
        }
        return columns;
    }

    private static List<Indexed> declaredOn(AnnotatedClass type) {
        List<Indexed> declared = new ArrayList<>();
        Indexed single = type.getAnnotation(Indexed.class);
        if (single != null) {
            declared.add(single);
        }
        Indexed.Several several = type.getAnnotation(Indexed.Several.class);
        if (several != null) {
            declared.addAll(List.of(several.value()));
        }
        return declared;
    }

    private EntityType.Index index(List<String> properties, boolean unique) {
        if (properties.isEmpty()) {
            throw new BadValueException("@Indexed on a type must name its properties, as in @Indexed({\"a\", \"b\"})");
        }
        List<String> columns = new ArrayList<>();
        for (String name : properties) {
            PropertyMapping slot = entity.slot(name)
                    .orElseThrow(() -> new BadValueException("@Indexed names the unknown property '" + name + "'. "
                            + EntityResolver.withoutStop(Suggestions.forName(name, entity.paths()))));
            Relation relation = slot.relation();
            if (relation != null && relation.isMany()) {
                throw new BadValueException("the links of '" + name + "' are indexed already. Remove its @Indexed");
            }
            entity.columnsOf(slot).forEach(column -> columns.add(column.name()));
        }
        return new EntityType.Index(columns, unique);
    }
}
