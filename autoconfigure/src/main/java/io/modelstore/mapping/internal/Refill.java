package io.modelstore.mapping.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Changes what a collection, map or array holds, and keeps the object itself, which its holder may have views of. */
public final class Refill {

    private Refill() {}

    /** Gives it the content of another of its kind. False, with nothing changed, if it is unmodifiable. */
    @SuppressWarnings("unchecked")
    public static boolean with(@Nullable Object container, @Nullable Object content) {
        try {
            if (container instanceof Object[] array
                    && content instanceof Object[] elements
                    && array.length == elements.length) {
                System.arraycopy(elements, 0, array, 0, array.length);
            } else if (container instanceof Map<?, ?> map && content instanceof Map<?, ?> entries) {
                ((Map<Object, Object>) map).putAll(entries);
            } else if (container instanceof Collection<?> collection && content instanceof Collection<?> elements) {
                replace((Collection<Object>) collection, new ArrayList<>(elements));
            } else {
                return false;
            }
            return true;
        } catch (UnsupportedOperationException unmodifiable) {
            return false;
        }
    }

    private static void replace(Collection<Object> collection, List<Object> elements) {
        if (collection instanceof List<Object> list && list.size() == elements.size()) {
            // Setting, unlike clearing, suits a list of fixed size and one that the caller is iterating.
            Collections.copy(list, elements);
        } else {
            collection.clear();
            collection.addAll(elements);
        }
    }

    /** A copy of what it holds, to put back later. */
    static @Nullable Object contentOf(@Nullable Object container) {
        if (container instanceof Object[] array) {
            return array.clone();
        }
        if (container instanceof Map<?, ?> map) {
            return new LinkedHashMap<>(map);
        }
        if (container instanceof Collection<?> collection) {
            return new ArrayList<>(collection);
        }
        return null;
    }

    /** Files a set's elements anew if their hash codes or order have changed. False if it needs that, and cannot. */
    public static boolean rehash(@Nullable Object container) {
        if (!(container instanceof Set<?> set) || set.stream().allMatch(set::contains)) {
            return true;
        }
        return with(set, set);
    }
}
