package io.modelstore.internal;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which property of a type is its id. */
public final class IdRule {

    private IdRule() {}

    /** The property marked {@code @Id}, else the one named {@code id}, else {@code uuid}, else null. */
    public static <P> @Nullable P pick(List<P> properties, Predicate<P> marked, BiPredicate<P, String> named) {
        return Stream.<Predicate<P>>of(marked, p -> named.test(p, "id"), p -> named.test(p, "uuid"))
                .flatMap(rule -> properties.stream().filter(rule))
                .findFirst()
                .orElse(null);
    }
}
