package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.LinkSql;
import io.modelstore.store.internal.sql.TableSql;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Asks one statement for what belongs to many keys, and finds the key behind each index that it gives. Integer ids that
 * lie close together are asked for as a range, since stepping to the next row costs a fraction of a search.
 */
final class KeyLookup {

    /** The place of a row within the range that was not asked for. */
    static final int NOT_ASKED = -1;

    /** Below this, working out the range costs more than it saves. */
    private static final int FEWEST_FOR_A_RANGE = 16;

    /** Either those of a range, or an array of keys. */
    final Object[] arguments;

    /** For each id of a range, its place among the keys. Null for an array of keys. */
    private final int @Nullable [] places;

    private KeyLookup(int @Nullable [] places, Object... arguments) {
        this.places = places;
        this.arguments = arguments;
    }

    /** There must be at least one key. */
    static KeyLookup of(Session session, TableSql table, List<Object> keys) {
        // A server keeps the plan for a range, and makes a new one for each array.
        boolean enough = keys.size() >= FEWEST_FOR_A_RANGE || session.isRemote();
        KeyLookup range = enough && table.reader.hasRowIdKey() ? asRange(table, keys) : null;
        return range != null ? range : asList(table, keys);
    }

    /** The same, for a statement that reads the links of these holders. */
    static KeyLookup ofHolders(Session session, TableSql table, List<Object> keys, LinkSql links) {
        boolean takesRange = links.joinsRanges || links.readsAlone(keys.size());
        return takesRange ? of(session, table, keys) : asList(table, keys);
    }

    private static KeyLookup asList(TableSql table, List<Object> keys) {
        return new KeyLookup(null, table.keys.argument(keys));
    }

    /** Null unless the keys are distinct integers that fill at least half of their range. */
    private static @Nullable KeyLookup asRange(TableSql table, List<Object> keys) {
        long first = Long.MAX_VALUE;
        long last = Long.MIN_VALUE;
        for (Object key : keys) {
            if (!(key instanceof Long id)) {
                return null;
            }
            first = Math.min(first, id);
            last = Math.max(last, id);
        }
        if (Long.compareUnsigned(last - first, 2L * keys.size()) >= 0) {
            return null;
        }
        int[] places = new int[(int) (last - first) + 1];
        Arrays.fill(places, NOT_ASKED);
        for (int place = 0; place < keys.size(); place++) {
            int offset = (int) ((Long) keys.get(place) - first);
            if (places[offset] != NOT_ASKED) {
                return null;
            }
            places[offset] = place;
        }
        return new KeyLookup(places, table.keys.rangeArguments(first, last));
    }

    String selectRows(TableSql table) {
        return places != null ? table.selectByRange : table.selectByKeys;
    }

    String selectLinks(LinkSql links) {
        return places != null ? links.loadByRange : links.loadByKeys;
    }

    String selectLinksAlone(LinkSql links) {
        return places != null ? links.loadAloneByRange : links.loadAloneByKeys;
    }

    /** The place among the keys that a row's index stands for, or {@link #NOT_ASKED}. */
    int place(int index) {
        return places == null ? index : places[index];
    }

    /** The same for a link's holder. A link that comes without its target's row has the complement of the index. */
    int placeOfHolder(int linkIndex) {
        return place(linkIndex < 0 ? ~linkIndex : linkIndex);
    }
}
