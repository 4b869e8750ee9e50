package io.modelstore.store.internal.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keys in the order in which they were added, and each one's place. A load has very many, so it makes no map entries. */
final class KeyIndex {

    static final int ABSENT = -1;

    final List<Object> keys = new ArrayList<>();

    /** By hash: the place of the last key that was added with it. */
    private int[] last = {ABSENT, ABSENT, ABSENT, ABSENT};

    /** By place: that of the key before it in its bucket. */
    private int[] previous = new int[last.length];

    /** The key's place, or {@link #ABSENT}. */
    int find(Object key) {
        int place = last[bucketOf(key)];
        while (place != ABSENT && !keys.get(place).equals(key)) {
            place = previous[place];
        }
        return place;
    }

    /** The key's place, which is at the end if the key is new. */
    int add(Object key) {
        int known = find(key);
        if (known != ABSENT) {
            return known;
        }
        int place = keys.size();
        if (place == last.length) {
            grow();
        }
        keys.add(key);
        chain(place);
        return place;
    }

    private void grow() {
        last = new int[4 * last.length];
        previous = new int[last.length];
        Arrays.fill(last, ABSENT);
        for (int place = 0; place < keys.size(); place++) {
            chain(place);
        }
    }

    private void chain(int place) {
        int bucket = bucketOf(keys.get(place));
        previous[place] = last[bucket];
        last[bucket] = place;
    }

    private int bucketOf(Object key) {
        int hash = key.hashCode();
        return (hash ^ (hash >>> 16)) & (last.length - 1);
    }
}
