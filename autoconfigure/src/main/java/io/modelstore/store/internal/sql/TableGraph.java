package io.modelstore.store.internal.sql;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.lifecycle.GraphLifecycle;
import io.modelstore.store.internal.lifecycle.Lifecycles;
import io.modelstore.store.internal.memory.KnownModels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.data.util.Lazy;

/** A model's table and every table it leads to, with their SQL, in the order in which they can be written. */
public final class TableGraph {

    public final TableSql root;
    public final List<TableSql> tables = new ArrayList<>();
    public final List<TwoWay> twoWays = new ArrayList<>();
    public final boolean versioned;
    public final boolean hasJpaRelations;
    /** Whether some model takes its id from a reference. */
    public final boolean derivesIds;

    /** Whether some relation holds models of the root's own table. */
    public final boolean leadsBackToRoot;

    /** Whether writing table by table could put a row before one that it points to. */
    public final boolean needsRowOrder;

    /** Whether its rows can form chains, or refer to a table of which they can hold only some subtypes. */
    public final boolean mayHoldUnloadableRows;

    public final TableTree tree;
    public final LegacyFormats formats;
    public final Models models;
    private final boolean hasFewRows;
    private final Lazy<GraphLifecycle> lifecycle;
    private final IdentityHashMap<EntityType, TableSql> byEntity = new IdentityHashMap<>();

    public TableGraph(
            Engine engine,
            Models models,
            EntityType rootType,
            LegacyFormats formats,
            KnownModels.ByTable known,
            Lifecycles lifecycles) {
        this.lifecycle = Lazy.of(() -> new GraphLifecycle(lifecycles, rootType));
        this.models = models;
        this.formats = formats;
        Set<EntityType> entered = new HashSet<>();
        List<EntityType> targetsFirst = new ArrayList<>();
        for (EntityType entity : rootType.reachable()) {
            addTargetsFirst(entity, relation -> true, entered, targetsFirst);
            twoWays.addAll(entity.twoWays());
        }
        // Where tables point at each other, the order is to suit the references that may never be null.
        entered.clear();
        List<EntityType> order = new ArrayList<>();
        targetsFirst.forEach(
                entity -> addTargetsFirst(entity, relation -> relation.is(Relation.Trait.REQUIRED), entered, order));
        for (EntityType entity : order) {
            TableSql table = new TableSql(entity, tables.size(), formats, known.of(entity.table()), models, engine);
            tables.add(table);
            byEntity.put(entity, table);
        }
        this.root = of(rootType);
        this.hasJpaRelations = relations().anyMatch(Relation::isJpa);
        this.derivesIds = relations().anyMatch(relation -> relation.is(Relation.Trait.GIVES_ID));
        this.leadsBackToRoot =
                relations().anyMatch(relation -> relation.target().equals(rootType));
        this.versioned =
                tables.stream().anyMatch(table -> table.entity.versionSlot().isPresent());
        this.mayHoldUnloadableRows =
                tables.stream().anyMatch(table -> table.recursive || table.entity.typeColumn() >= 0);
        this.hasFewRows =
                relations().noneMatch(Relation::isMany) && tables.stream().noneMatch(table -> table.recursive);
        this.tree = TableTree.of(this);
        this.needsRowOrder = tables.stream().anyMatch(this::pointsAgainstTheOrder);
        relations()
                .filter(relation -> !relation.is(Relation.Trait.LAZY))
                .forEach(relation -> of(relation.target()).known.keepAll());
        for (TwoWay twoWay : twoWays) {
            of(twoWay.holder()).known.keepAll();
            of(twoWay.member()).known.keepAll();
        }
    }

    private void addTargetsFirst(
            EntityType entity, Predicate<Relation> follows, Set<EntityType> entered, List<EntityType> order) {
        if (entered.add(entity)) {
            checkedAtOnce(entity).stream()
                    .filter(follows)
                    .forEach(relation -> addTargetsFirst(relation.target(), follows, entered, order));
            order.add(entity);
        }
    }

    /** The references whose target must exist as soon as the row is written. Other programs' tables defer none. */
    public List<Relation> checkedAtOnce(EntityType entity) {
        return entity.relations().stream()
                .filter(relation -> !relation.isMany())
                .filter(relation -> !relation.isDeferred() || formats.isLegacy(entity.table()))
                .toList();
    }

    private boolean pointsAgainstTheOrder(TableSql table) {
        return checkedAtOnce(table.entity).stream().anyMatch(relation -> of(relation.target()).rank >= table.rank);
    }

    private Stream<Relation> relations() {
        return tables.stream().flatMap(table -> table.entity.allRelations().stream());
    }

    public TableSql of(EntityType entity) {
        return requireNonNull(byEntity.get(entity));
    }

    /** Worked out on first use, since a table may be made while the application's beans still are. */
    public GraphLifecycle lifecycle() {
        return lifecycle.get();
    }

    /** Whether saving a model writes just a few rows, and runs no callback that could take any time. */
    public boolean hasShortSaves() {
        return hasFewRows && !lifecycle().callsOnSaves;
    }

    /** Whether a model is one row and nothing more. */
    public boolean isFlat() {
        return root.entity.allRelations().isEmpty();
    }
}
