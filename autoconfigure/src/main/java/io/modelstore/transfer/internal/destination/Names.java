package io.modelstore.transfer.internal.destination;

import io.modelstore.connection.internal.text.SqlText;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Finds the column or property that a header means. */
public final class Names {

    private final Map<String, String> exact = new HashMap<>();
    private final Map<String, Set<String>> loose = new HashMap<>();

    /** Lets a spelling stand for a name. */
    public void add(String spelling, String name) {
        exact.putIfAbsent(SqlText.fold(spelling), name);
        loose.computeIfAbsent(lettersOf(spelling), unseen -> new HashSet<>()).add(name);
    }

    /** The name for each header that has one. A loose match gives way to an exact one, and is made only if it is sure. */
    public Map<String, String> match(Collection<String> headers) {
        Map<String, String> matched = new HashMap<>();
        for (String header : headers) {
            String name = exact.get(SqlText.fold(header));
            if (name != null && !matched.containsValue(name)) {
                matched.put(header, name);
            }
        }
        for (String header : headers) {
            String letters = lettersOf(header);
            Set<String> names = loose.getOrDefault(letters, Set.of());
            if (!letters.isEmpty()
                    && names.size() == 1
                    && !matched.containsValue(names.iterator().next())) {
                matched.putIfAbsent(header, names.iterator().next());
            }
        }
        return matched;
    }

    boolean has(String header) {
        return !match(Set.of(header)).isEmpty();
    }

    private static String lettersOf(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_.-]", "");
    }
}
