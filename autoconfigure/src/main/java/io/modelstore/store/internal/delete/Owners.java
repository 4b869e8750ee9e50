package io.modelstore.store.internal.delete;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.schema.internal.RecordedRelation;
import io.modelstore.store.internal.sql.TableCatalog;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells by which relations a table's models are owned: in any class the store has met, and in any the file records. */
public final class Owners {

    private static final int NO_COLUMN = -1;

    /** How a holder has its target. */
    enum Tie {
        OWNED,
        TWO_WAY,
        OWNED_TWO_WAY
    }

    /** Where a relation keeps its pairs. */
    enum Place {
        LINK_TABLE,
        HOLDER_ROW,
        /** At the target's own end, so that a pair goes when its target is deleted. */
        TARGET
    }

    /**
     * A relation that a model leaves when it is deleted, rather than being kept by it.
     *
     * @param holderTable the holder's table
     * @param holderId its key columns
     * @param versionColumn its version, if it has one
     * @param pairs who holds whom
     * @param place where that is
     * @param tie how the holder has the target
     * @param wayBackColumn the target's column that points to the holder, or -1
     */
    public record Holding(
            String holderTable,
            List<String> holderId,
            @Nullable String versionColumn,
            Pairs pairs,
            Place place,
            Tie tie,
            int wayBackColumn) {

        /** The holder's table, folded. */
        public String holder() {
            return SqlText.fold(holderTable);
        }

        /** Whether the holder keeps the target alive. */
        public boolean owns() {
            return tie != Tie.TWO_WAY;
        }

        /** Whether the target has an end of the relation too. */
        public boolean twoWay() {
            return tie != Tie.OWNED;
        }
    }

    private record Declared(
            String target, List<Holding> holdings, @Nullable Pairs jpaPairs) {}

    private record ReferrersKey(String table, Object generation) {}

    private record CacheKey(String table, Object generation) {}

    /** By holder and property. */
    private final Map<String, Declared> declared = new HashMap<>();

    /** Is replaced with each change, which outdates what connections have cached. */
    private Object generation = new Object();

    public synchronized void register(TableGraph graph) {
        Map<String, Declared> all = new HashMap<>(declared);
        for (TableSql table : graph.tables) {
            for (Relation relation : table.entity.allRelations()) {
                all.put(
                        table.folded + "." + relation.name(),
                        new Declared(
                                graph.of(relation.target()).folded,
                                holdings(table, relation),
                                jpaPairs(table.entity, relation)));
            }
        }
        if (!all.equals(declared)) {
            declared.putAll(all);
            generation = new Object();
        }
    }

    private static @Nullable Pairs jpaPairs(EntityType holder, Relation relation) {
        if (!relation.isJpa() || relation.is(Relation.Trait.MAPPED)) {
            return null;
        }
        return holder.pairsOf(relation);
    }

    /** The columns by which JPA's relations refer to a table. Hibernate gives SQLite's tables no foreign keys. */
    @SuppressWarnings("unchecked")
    synchronized List<TableCatalog.ForeignKey> jpaReferrers(Session session, TableSql table) {
        return (List<TableCatalog.ForeignKey>) session.schemaCache()
                .computeIfAbsent(
                        new ReferrersKey(table.folded, generation),
                        key -> declared.values().stream()
                                .filter(relation -> relation.target.equals(table.folded))
                                .flatMap(relation -> Stream.ofNullable(relation.jpaPairs))
                                .filter(pairs ->
                                        isInFile(session, table.dialect().catalog(), pairs))
                                .map(pairs -> new TableCatalog.ForeignKey(
                                        pairs.table(), /* maybeDeferred= */ false, pairs.targetColumns()))
                                .toList());
    }

    private static List<Holding> holdings(TableSql table, Relation relation) {
        EntityType holder = table.entity;
        TwoWay twoWay = holder.twoWayOf(relation);
        boolean holderEnd = twoWay != null && twoWay.holderEnds().contains(relation);
        boolean owns = relation.is(Relation.Trait.OWNED);
        if (!owns && !holderEnd) {
            return List.of();
        }
        List<String> id = holder.id().columnNames();
        String version = holder.versionSlot()
                .map(slot -> holder.columns().get(slot.column()).name())
                .orElse(null);
        List<Holding> holdings = new ArrayList<>();
        if (!relation.is(Relation.Trait.MAPPED)) {
            Place place = relation.isMany() ? Place.LINK_TABLE : Place.HOLDER_ROW;
            holdings.add(new Holding(
                    holder.table(), id, version, holder.pairsOf(relation), place, tieOf(relation, twoWay), NO_COLUMN));
        }
        if (twoWay != null && holderEnd && owns) {
            Relation wayBack = twoWay.memberEnd();
            Pairs pairs = twoWay.member().pairsOf(wayBack).reversed();
            int wayBackColumn = wayBack.isMany() ? NO_COLUMN : wayBack.column();
            holdings.add(
                    new Holding(holder.table(), id, version, pairs, Place.TARGET, Tie.OWNED_TWO_WAY, wayBackColumn));
        }
        return holdings;
    }

    private static Tie tieOf(Relation relation, @Nullable TwoWay twoWay) {
        if (twoWay == null) {
            return Tie.OWNED;
        }
        return relation.is(Relation.Trait.OWNED) ? Tie.OWNED_TWO_WAY : Tie.TWO_WAY;
    }

    @SuppressWarnings("unchecked")
    public synchronized List<Holding> of(Session session, TableSql table) {
        CacheKey key = new CacheKey(table.folded, generation);
        List<Holding> known = (List<Holding>) session.schemaCache().get(key);
        if (known == null) {
            known = find(session, table.folded, declared);
            // A class may be known before its table has been made, or has followed it.
            known.removeIf(holding -> !isInFile(session, table.dialect().catalog(), holding.pairs));
            session.schemaCache().put(key, known);
        }
        return known;
    }

    private static List<Holding> find(Session session, String table, Map<String, Declared> declared) {
        List<Holding> holdings = new ArrayList<>();
        declared.values().stream()
                .filter(relation -> relation.target.equals(table))
                .forEach(relation -> holdings.addAll(relation.holdings));
        for (RecordedRelation recorded : RecordedRelation.to(session, table)) {
            if (recorded.owned() && !declared.containsKey(SqlText.fold(recorded.holder()) + "." + recorded.name())) {
                Place place = recorded.pairs().table().equals(recorded.holder()) ? Place.HOLDER_ROW : Place.LINK_TABLE;
                holdings.add(new Holding(
                        recorded.holder(),
                        recorded.holderId(),
                        recorded.versionColumn(),
                        recorded.pairs(),
                        place,
                        Tie.OWNED,
                        NO_COLUMN));
            }
        }

        return holdings;
    }

    private static boolean isInFile(Session session, TableCatalog catalog, Pairs pairs) {
        List<String> columns = catalog.columnNames(session, pairs.table()).stream()
                .map(SqlText::fold)
                .toList();
        return !columns.isEmpty()
                && Stream.concat(pairs.holderColumns().stream(), pairs.targetColumns().stream())
                        .allMatch(column -> columns.contains(SqlText.fold(column)));
    }
}
