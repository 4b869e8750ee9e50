package io.modelstore.schema.internal;

import io.modelstore.SchemaMismatchException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Which indexes a model wants, and what they are called, on every engine. */
public final class OwnIndexes {
    public static final int DUPLICATES_SHOWN = 10;

    private OwnIndexes() {}

    /** Hands over each index that is wanted, with its table. */
    public static void forEach(TablePlan plan, BiConsumer<String, EntityType.Index> want) {
        ofRelations(plan, want);
        declared(plan).forEach(index -> want.accept(plan.entity.table(), index));
    }

    /** Those that find the holders of a model. */
    private static void ofRelations(TablePlan plan, BiConsumer<String, EntityType.Index> want) {
        EntityType entity = plan.entity;
        for (Relation relation : entity.relations()) {
            if (relation.hasJoinTable() || relation.is(Relation.Trait.HIDDEN)) {
                // These get their index when they are made, since not every model that uses the table knows of them.
                continue;
            }

            EntityType.Index index = new EntityType.Index(relation.targetColumns(), false);
            if (relation.isMany()) {
                want.accept(relation.links(), index);
            } else if (!plan.legacy && !entity.indexes().contains(new EntityType.Index(index.columns(), true))) {
                want.accept(entity.table(), index);
            }
        }
    }

    /** Those that the class's annotations ask for. */
    public static List<EntityType.Index> declared(TablePlan plan) {
        if (plan.legacy) {
            return plan.entity.indexes();
        }
        return Stream.concat(plan.entity.indexes().stream(), plan.entity.jpaIndexes().stream())
                .toList();
    }

    /** The prefix tells our indexes from those that users make. */
    public static String nameOf(String table, EntityType.Index index) {
        return "_modelstore_" + (index.unique() ? "unique_" : "index_") + table + "("
                + String.join(",", index.columns()) + ")";
    }

    /** The name lacks our usual prefix, which would have it dropped by a model that does not know of the relation. */
    public static String nameOfJoinIndex(String table, List<String> columns) {
        return table + "(" + String.join(",", columns) + ")";
    }

    /** The model's table and its link tables, also under the names that they are about to lose. Some may be missing. */
    public static List<String> tablesOf(TablePlan plan) {
        EntityType entity = plan.entity;
        List<String> tables = new ArrayList<>(List.of(entity.table()));
        entity.relations().stream().filter(Relation::hasLinkTable).forEach(relation -> tables.add(relation.links()));
        plan.renames.keySet().stream()
                .filter(StoredField::hasLinks)
                .forEach(field -> tables.add(field.links(entity.table())));
        return tables;
    }

    /** Stops if there are groups of ids whose rows share a value in these columns. */
    public static void requireNoDuplicates(EntityType entity, List<String> columns, List<String> groups) {
        if (!groups.isEmpty()) {
            throw new SchemaMismatchException(
                    entity + " is to have a unique index on " + columns + ", but these groups of ids share a value: "
                            + String.join(", ", groups)
                            + (groups.size() == DUPLICATES_SHOWN ? ", and maybe more." : "."),
                    "Add a Migration bean that merges or changes those rows, or drop unique = true.");
        }
    }
}
