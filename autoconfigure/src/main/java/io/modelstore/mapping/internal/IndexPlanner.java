package io.modelstore.mapping.internal;

import io.modelstore.Indexed;
import io.modelstore.Searchable;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.StorageType;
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
        entity.slots()
                .filter(slot -> slot.property().has(Searchable.class))
                .map(this::searchColumn)
                .distinct()
                .sorted()
                .forEach(entity.searchColumns()::add);
    }

    private String searchColumn(PropertyMapping slot) {
        if (slot.relation() != null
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
