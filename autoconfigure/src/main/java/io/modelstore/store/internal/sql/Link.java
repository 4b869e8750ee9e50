package io.modelstore.store.internal.sql;

import java.util.LinkedHashSet;
import java.util.List;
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
}
