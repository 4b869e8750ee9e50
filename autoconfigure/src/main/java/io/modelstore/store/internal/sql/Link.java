package io.modelstore.store.internal.sql;

import io.modelstore.mapping.internal.Relation;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One element of a relation, in stored form.
 *
 * @param target the element's key, or null for a null element
 * @param mapKey its key in a map
 */
public record Link(@Nullable Object target, @Nullable Object mapKey) {

    public Link {
        // The driver gives small integers as Integer.
        mapKey = mapKey instanceof Integer small ? (Object) small.longValue() : mapKey;
    }

    public static Set<Object> targetsOf(List<Link> links) {
        Set<Object> keys = new LinkedHashSet<>();
        for (Link link : links) {
            if (link.target != null) {
                keys.add(link.target);
            }
        }
        return keys;
    }

    /** Whether the file would hold the same for both. A join table keeps no order without a column for it. */
    public static boolean same(Relation relation, List<Link> these, List<Link> those) {
        if (relation.hasJoinTable() && relation.orderColumn() == null) {
            return counts(these).equals(counts(those));
        }
        return these.equals(those);
    }

    /** How often each link occurs. */
    public static Map<Link, Integer> counts(List<Link> links) {
        Map<Link, Integer> counts = new LinkedHashMap<>();
        links.forEach(link -> counts.merge(link, 1, Integer::sum));
        return counts;
    }
}
