package io.modelstore.store.internal;

import static io.modelstore.connection.internal.SqlText.qualifyAll;
import static io.modelstore.connection.internal.SqlText.quote;
import static io.modelstore.connection.internal.SqlText.quoteAll;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.TableDdl;
import java.util.List;
import java.util.stream.Stream;

/** The SQL for one link table. A row is the holder's key, the position, the map key and the target's key. */
final class LinkSql {

    final BulkInsert insert;
    /** Takes the map key and target, then the holder and position. */
    final String update;
    /** Takes the holder and position. */
    final String delete;
    /** Takes an array of holder keys. Gives the holder's index, the position, the map key and the target's key. */
    final String select;
    /**
     * Like {@link #select}, without the position. Unless the relation is lazy, the rest of the target's row follows;
     * where there is none, the index is inverted.
     */
    final String loadByKeys;
    /** Like {@link #loadByKeys}, but takes the first and last holder's row id. The index counts from the first. */
    final String loadByRange;

    LinkSql(EntityType holder, Relation relation, RowReader targets) {
        String table = quote(relation.links());
        List<String> holderColumns = TableDdl.holderColumns(holder);
        List<String> place =
                Stream.concat(holderColumns.stream(), Stream.of("position")).toList();
        List<String> content = Stream.concat(Stream.of("key"), relation.targetColumns().stream())
                .toList();
        this.insert = new BulkInsert(
                relation.links(),
                Stream.concat(place.stream(), content.stream()).toList(),
                "");
        this.update = "UPDATE " + table + " SET (" + quoteAll(content) + ") = (" + SqlText.placeholders(content.size())
                + ") WHERE " + Keys.equalsParameters(table, place);
        this.delete = "DELETE FROM " + table + " WHERE " + Keys.equalsParameters(table, place);
        String byKeys = Keys.joinedTo(relation.links(), holderColumns);
        this.select = "SELECT j.key, t.position, " + qualifyAll("t", content) + byKeys;
        this.loadByKeys = load(relation, targets, content, "j.key", byKeys);
        String rowId = "t." + quote(holderColumns.get(0));
        this.loadByRange = load(relation, targets, content, "(" + rowId + " - ?1)", " FROM " + table + " AS t")
                + " WHERE " + rowId + " BETWEEN ?1 AND ?2 AND " + rowId + " | 0 = " + rowId
                + " ORDER BY " + rowId + ", t.position";
    }

    private static String load(Relation relation, RowReader targets, List<String> content, String index, String from) {
        String link = " AS i, " + qualifyAll("t", content);
        if (relation.is(Relation.Trait.LAZY)) {
            return "SELECT " + index + link + from;
        }
        List<String> targetId = relation.target().id().columnNames();
        return "SELECT CASE WHEN m." + quote(targetId.get(0)) + " IS NULL THEN ~" + index + " ELSE " + index + " END"
                + link + targets.selectAfterKey("m") + from
                + " LEFT JOIN " + quote(relation.target().table()) + " AS m ON (" + qualifyAll("m", targetId) + ") = ("
                + qualifyAll("t", relation.targetColumns()) + ")";
    }
}
