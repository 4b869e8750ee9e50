package io.modelstore.repository.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * The columns that a {@code @Query} selects, when it is wrapped as the subquery {@code q}.
 *
 * @param names as the database gives them
 */
record SelectedColumns(List<String> names) {

    /** Case and underscores do not matter, so that {@code track_count} is found as {@code trackCount}. */
    Optional<Integer> indexOf(String wanted) {
        String bare = wanted.replace("_", "");
        return IntStream.range(0, names.size())
                .boxed()
                .filter(i -> names.get(i).replace("_", "").equalsIgnoreCase(bare))
                .min(Comparator.comparing(i -> !names.get(i).equals(wanted)));
    }

    int require(String wanted, String purpose) {
        return indexOf(wanted)
                .orElseThrow(() -> new InvalidDataAccessApiUsageException("The @Query must select a column '" + wanted
                        + "' " + purpose + ", but has only " + names + ". Add it, or name one so with AS."));
    }

    /** The name is the database's own, so one from a web request cannot carry SQL. */
    String sql(int index) {
        return "q." + quote(names.get(index));
    }
}
