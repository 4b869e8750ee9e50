package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;

/**
 * The columns of a link table that hold the two keys.
 *
 * @param holder those of the holder's key
 * @param target those of the target's key
 */
public record LinkColumns(List<String> holder, List<String> target) {

    /** The columns that a link table is to have for its holder's key. */
    public static List<String> ofHolder(EntityType holder) {
        return holder.id().referringNames("holder");
    }

    /** The columns that a link table has; none if it is missing. */
    public static LinkColumns read(Session session, String links) {
        if (!session.hasTable(links)) {
            return new LinkColumns(List.of(), List.of());
        }
        List<String> names = session.query(
                "SELECT * FROM " + quote(links) + " WHERE " + Rows.NONE, Session.NO_ARGUMENTS, ResultSets::names);
        return new LinkColumns(startingWith("holder", names), startingWith("target", names));
    }

    private static List<String> startingWith(String prefix, List<String> names) {
        return names.stream().filter(name -> name.startsWith(prefix)).toList();
    }

    /** The same columns in the order of the ids' parts. */
    LinkColumns inOrderOf(List<String> holderId, List<String> targetId) {
        return new LinkColumns(inOrder(holder, "holder", holderId), inOrder(target, "target", targetId));
    }

    /** Columns that refer to a compound id, in the order of its parts if they are named after those. */
    public static List<String> inOrder(List<String> columns, String prefix, List<String> id) {
        List<String> named = id.stream().map(part -> prefix + "_" + part).toList();
        return Names.same(named, columns) ? named : columns;
    }
}
