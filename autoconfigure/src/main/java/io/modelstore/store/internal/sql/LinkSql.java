package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import java.util.List;
import java.util.stream.Stream;

/** The SQL for one link table. A row is the holder's key, the position, the map key and the target's key. */
public final class LinkSql {

    public final BulkInsert insert;
    /** Takes the map key and target, then the holder and position. */
    public final String update;
    /** Takes the holder and the target. */
    public final String deleteTarget;

    /** Takes the holder. Gives the position behind its last link. */
    public final String nextPosition;

    /** Takes the holder and position. */
    public final String delete;
    /** Takes an array of holder keys. Gives the holder's index, the position, the map key and the target's key. */
    public final String select;
    /**
     * Like {@link #select}, without the position, and without a map key where there is none. Unless the relation is lazy, the rest of the target's row follows;
     * where there is none, the index is inverted.
     */
    public final String loadByKeys;
    /** Like {@link #loadByKeys}, but takes the first and last holder's row id. The index counts from the first. */
    public final String loadByRange;

    /** For a {@code @MappedBy} collection only the two loads apply, and read the other end's table. */
    LinkSql(EntityType holder, Relation relation, RowReader targets, KeyLists lists) {
        Pairs pairs = holder.pairsOf(relation);

        String table = quote(pairs.table());
        List<String> holderColumns = pairs.holderColumns();
        List<String> place =
                Stream.concat(holderColumns.stream(), Stream.of("position")).toList();
        List<String> content =
                Stream.concat(Stream.of("key"), pairs.targetColumns().stream()).toList();
        this.insert = new BulkInsert(
                pairs.table(), Stream.concat(place.stream(), content.stream()).toList(), "");
        this.update = "UPDATE " + table + " SET (" + quoteAll(content) + ") = (" + SqlText.placeholders(content.size())
                + ") WHERE " + Keys.equalsParameters(table, place);
        this.delete = "DELETE FROM " + table + " WHERE " + Keys.equalsParameters(table, place);
        String ofHolder = " FROM " + table + " WHERE " + Keys.equalsParameters(table, holderColumns);
        this.deleteTarget = "DELETE" + ofHolder + " AND " + Keys.equalsParameters(table, pairs.targetColumns());
        this.nextPosition = "SELECT coalesce(max(position), -1) + 1" + ofHolder;
        String byKeys = lists.joinedTo(pairs.table(), holderColumns);
        this.select = "SELECT " + lists.index() + ", t.position, " + qualifyAll("t", content) + byKeys;

        String targetKey = qualifyAll("t", pairs.targetColumns());
        String holderId = "t." + quote(holderColumns.get(0));
        KeyLists.Range range = lists.rangeOfReferences(holderId);
        String ofKeys = load(relation, targets, targetKey, lists.index(), byKeys);
        String ofRange = load(relation, targets, targetKey, range.index(), " FROM " + table + " AS t") + " WHERE "
                + range.condition();
        if (relation.is(Relation.Trait.MAPPED)) {
            this.loadByKeys = ofKeys + " ORDER BY " + lists.index() + ", " + targetKey;
            this.loadByRange = ofRange + " ORDER BY " + holderId + ", " + targetKey;
        } else {
            this.loadByKeys = ofKeys + lists.inListOrder("t.position");
            this.loadByRange = ofRange + " ORDER BY " + holderId + ", t.position";
        }
    }

    private static String load(Relation relation, RowReader targets, String targetKey, String index, String from) {
        String mapKey = relation.mapKey() == null ? "" : "t.\"key\", ";
        String link = " AS i, " + mapKey + targetKey;
        if (relation.is(Relation.Trait.LAZY)) {
            return "SELECT " + index + link + from;
        }
        List<String> targetId = relation.target().id().columnNames();
        return "SELECT CASE WHEN m." + quote(targetId.get(0)) + " IS NULL THEN ~" + index + " ELSE " + index + " END"
                + link + targets.selectAfterKey("m") + from
                + " LEFT JOIN " + quote(relation.target().table()) + " AS m ON (" + qualifyAll("m", targetId) + ") = ("
                + targetKey + ")";
    }
}
