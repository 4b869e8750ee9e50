package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Join;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.data.domain.Sort;

/** The SQL for one link table. A row is the holder's key, the position, the map key and the target's key. */
public final class LinkSql {

    /** For fewer, a join costs less than a second statement does. */
    private static final int MANY_HOLDERS = 128;

    public final LinkWriter writer;

    /** Takes the holder and the target. */
    public final String deleteTarget;

    /** Takes the holder. Gives the position behind its last link. */
    public final String nextPosition;

    /** Takes an array of holder keys. Gives the holder's index, the position, the map key and the target's key. */
    public final String select;
    /**
     * Like {@link #select}, without the position, and without a map key where there is none. Unless the relation is lazy, the rest of the target's row follows;
     * where there is none, the index is inverted.
     */
    public final String loadByKeys;
    /** Like {@link #loadByKeys}, but takes the first and last holder's row id. The index counts from the first. */
    public final String loadByRange;

    /** Like {@link #loadByKeys}, without the targets' rows. */
    public final String loadAloneByKeys;

    /** Like {@link #loadByRange}, without the targets' rows. */
    public final String loadAloneByRange;

    /** Whether {@link #loadByRange} may be used. */
    public final boolean joinsRanges;

    private final boolean readsManyAlone;

    /** For a mapped relation and a join table only the two loads with the targets' rows apply. */
    LinkSql(EntityType holder, Relation relation, RowReader targets, SqlDialect dialect, PairQueries queries) {
        KeyLists lists = dialect.keyLists().of(holder.id());
        Pairs pairs = holder.pairsOf(relation);

        String table = quote(pairs.table());
        List<String> holderColumns = pairs.holderColumns();
        List<String> content =
                Stream.concat(Stream.of("key"), pairs.targetColumns().stream()).toList();
        this.writer = dialect.linkWriter(holder, relation);
        String ofHolder = " FROM " + table + " WHERE " + Keys.equalsParameters(table, holderColumns);
        this.deleteTarget = "DELETE" + ofHolder + " AND " + Keys.equalsParameters(table, pairs.targetColumns());
        this.nextPosition = "SELECT coalesce(max(position), -1) + 1" + ofHolder;
        String byKeys = relation.hasLinkTable()
                ? lists.joinedTo(pairs.table(), holderColumns)
                : queries.ofHolders(pairs, relation.orderColumn());
        this.select = "SELECT " + lists.index() + ", t.position, " + qualifyAll("t", content) + byKeys;

        String targetKey = qualifyAll("t", pairs.targetColumns());
        String holderId = "t." + quote(holderColumns.get(0));
        KeyLists.Range range = lists.rangeOfReferences(holderId);
        String ofKeys = load(relation, targets, targetKey, lists.index(), byKeys);
        String wholeTable = " FROM " + table + " AS t";
        String inRange = " WHERE " + range.condition();
        String ofRange = load(relation, targets, targetKey, range.index(), wholeTable) + inRange;
        String byPosition = " ORDER BY " + holderId + ", t.position";
        this.joinsRanges = dialect.joinsManyLinks();
        this.readsManyAlone = !dialect.joinsManyLinks() && relation.hasLinkTable();
        this.loadAloneByKeys = alone(relation, targetKey, lists.index(), byKeys) + lists.inListOrder("t.position");
        this.loadAloneByRange = alone(relation, targetKey, range.index(), wholeTable) + inRange + byPosition;
        if (!relation.hasLinkTable()) {
            String order = orderOf(relation, dialect) + targetKey;
            this.loadByKeys = ofKeys + " ORDER BY " + lists.index() + ", " + order;
            this.loadByRange = ofRange + " ORDER BY " + holderId + ", " + order;
        } else {
            this.loadByKeys = ofKeys + lists.inListOrder("t.position");
            this.loadByRange = ofRange + byPosition;
        }
    }

    /** Whether the links of so many holders are read without their targets' rows. */
    public boolean readsAlone(int holders) {
        return readsManyAlone && holders >= MANY_HOLDERS;
    }

    /** The terms that {@code @OrderColumn} or {@code @OrderBy} ask for, each followed by a comma. */
    private static String orderOf(Relation relation, SqlDialect dialect) {
        Join join = relation.join();
        if (join == null) {
            return "";
        }
        if (join.orderColumn() != null) {
            return "t." + quote(join.orderColumn()) + " NULLS LAST, ";
        }
        StringBuilder terms = new StringBuilder();
        for (Sort.Order order : join.orderBy()) {
            String direction = order.isAscending() ? " ASC NULLS FIRST, " : " DESC NULLS LAST, ";
            for (Column column : relation.target().columnsAt(order.getProperty())) {
                String sql = "m." + quote(column.name());
                TypedValue typed = dialect.typedValue(
                        relation.target(), relation.target().columns().indexOf(column), sql);
                List<String> keys =
                        typed == null ? List.of(Comparisons.ordered(dialect, sql, column.codec())) : typed.sortKeys();
                keys.forEach(key -> terms.append(key).append(direction));
            }
        }
        return terms.toString();
    }

    private static String alone(Relation relation, String targetKey, String index, String from) {
        return "SELECT " + index + behindIndex(relation, targetKey) + from;
    }

    private static String behindIndex(Relation relation, String targetKey) {
        String mapKey = relation.mapKey() == null ? "" : "t.\"key\", ";
        return " AS i, " + mapKey + targetKey;
    }

    private static String load(Relation relation, RowReader targets, String targetKey, String index, String from) {
        if (relation.is(Relation.Trait.LAZY)) {
            return alone(relation, targetKey, index, from);
        }
        List<String> targetId = relation.target().id().columnNames();
        return "SELECT CASE WHEN m." + quote(targetId.get(0)) + " IS NULL THEN ~" + index + " ELSE " + index + " END"
                + behindIndex(relation, targetKey) + targets.selectAfterKey("m") + from
                + " LEFT JOIN " + quote(relation.target().table()) + " AS m ON (" + qualifyAll("m", targetId) + ") = ("
                + targetKey + ")";
    }
}
