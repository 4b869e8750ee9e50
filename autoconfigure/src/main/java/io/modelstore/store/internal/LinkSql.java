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
    /** Like {@link #select}, with the rest of the target's row behind. Where there is none, the index is inverted. */
    final String selectWithTargets;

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
        String link = "SELECT j.key, t.position, " + qualifyAll("t", content);
        String from = Keys.joinedTo(relation.links(), holderColumns);
        this.select = link + from;
        EntityType target = relation.target();
        this.selectWithTargets = "SELECT CASE WHEN m."
                + quote(target.id().columnNames().get(0)) + " IS NULL THEN ~j.key ELSE j.key END AS i, NULL, "
                + qualifyAll("t", content) + targets.selectAfterKey("m") + from + " LEFT JOIN "
                + quote(target.table()) + " AS m ON ("
                + qualifyAll("m", target.id().columnNames()) + ") = ("
                + qualifyAll("t", relation.targetColumns()) + ")";
    }
}
