package io.modelstore.store.internal.sql;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A value that the engine keeps in a type of its own, and not in its stored form. It may take several columns, its
 * parts. The arguments of these methods are in stored form all the same.
 */
public interface TypedValue {

    /** The unquoted name of each part. */
    List<String> names();

    /** What to set each part to. */
    List<BoundSql> partsOf(@Nullable Object stored);

    /** The expressions that order the values as Java does, most significant first. */
    List<String> sortKeys();

    /** What each of those is for one value. */
    List<BoundSql> sortKeysOf(Object stored);

    /** The operator is one of {@code = < <= > >=}. */
    BoundSql compare(String operator, @Nullable Object stored);

    BoundSql isIn(List<@Nullable Object> stored);

    /** An expression for the stored form. No index serves it. */
    String stored();

    /** The same value where each expression for it has to be wrapped, as in a subquery. */
    TypedValue wrappedIn(UnaryOperator<String> wrapper);
}
