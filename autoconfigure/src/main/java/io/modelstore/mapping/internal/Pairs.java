package io.modelstore.mapping.internal;

import java.util.List;

/**
 * Where the file says who holds whom through one relation: a row for each pair.
 *
 * @param table a link table, the holder's table or the target's
 * @param holderColumns the columns with the holder's key
 * @param targetColumns the columns with the target's key
 */
public record Pairs(String table, List<String> holderColumns, List<String> targetColumns) {

    /** The same pairs, seen from the other side. */
    public Pairs reversed() {
        return new Pairs(table, targetColumns, holderColumns);
    }
}
